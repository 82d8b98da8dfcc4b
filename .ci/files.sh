#!/usr/bin/env bash
# Has real programs write the same draws in each of their forms, and reads every one with no flags.
set -euo pipefail

full=${FULL:-0}
writers=$PWD/.ci/files
# With these flags the tests have built it already.
cargo build --locked --quiet --workspace --example values
values=$PWD/target/debug/examples/values

scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
cd "$scratch"
mkdir exact rounded seeds refused

python3 "$writers/write.py"
Rscript "$writers/write.R"
go run "$writers/write.go"

if ((full)); then
    java "$writers/Write.java"
    octave-cli "$writers/write.m"
    for flag in -frecord-marker=4 -frecord-marker=8 -fmax-subrecord-length=1001 -fconvert=big-endian; do
        gfortran "$flag" "$writers/write.f90" -o write
        ./write "fortran$flag"
    done
    octave-cli --eval 'randn("state", 1); fwrite(stdout, randn(6000, 1), "double");' | "$ZIGAUDIT" check >/dev/null
fi

python3 "$writers/verify.py" "$ZIGAUDIT" "$values"
