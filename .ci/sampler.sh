#!/usr/bin/env bash
# The sound sampler gives one stream everywhere: in its Python port, with NEON, and without AVX.
set -euo pipefail

work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

if ! command -v qemu-aarch64 >/dev/null || ! command -v aarch64-linux-gnu-gcc >/dev/null; then
    apt-get update -q
    DEBIAN_FRONTEND=noninteractive apt-get install -qy --no-install-recommends \
        qemu-user gcc-aarch64-linux-gnu libc6-dev-arm64-cross
fi

python=python3
if ! $python -c 'import numpy' 2>/dev/null; then
    python3 -m venv "$work/python"
    python=$work/python/bin/python
    "$python" -m pip install -q numpy
fi
"$python" crates/samplers/tests/sound/port.py | diff - crates/samplers/tests/sound/known_answers.csv

cargo check --package zigaudit-samplers --no-default-features

# Emulated vector code is slow, so only the tests that compare back ends run.
back_ends=(test --package zigaudit-samplers --package zigaudit-vector --lib --test sound every_back_end)
CARGO_TARGET_X86_64_UNKNOWN_LINUX_GNU_RUNNER="qemu-x86_64 -cpu Nehalem" cargo "${back_ends[@]}"

# ARM_RUST may name a toolchain that already has the standard library for aarch64.
toolchain=${ARM_RUST:-$work/rust}
if [ ! -d "$toolchain" ]; then
    micromamba create -q -y -p "$toolchain" -c conda-forge \
        rust=1.94 rust-std-aarch64-unknown-linux-gnu=1.94
fi
PATH=$toolchain/bin:$PATH \
    CARGO_TARGET_DIR=target/arm \
    CARGO_TARGET_AARCH64_UNKNOWN_LINUX_GNU_LINKER=aarch64-linux-gnu-gcc \
    CARGO_TARGET_AARCH64_UNKNOWN_LINUX_GNU_RUNNER="qemu-aarch64 -L /usr/aarch64-linux-gnu" \
    cargo "${back_ends[@]}" --target aarch64-unknown-linux-gnu
