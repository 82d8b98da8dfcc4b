#!/usr/bin/env bash
# The sound sampler's stream is that of its Python port, with NEON too, and it passes the audits.
# The short form runs NEON only in the vector layer, and audits fewer draws.
set -euo pipefail

python3 crates/samplers/tests/sound/port.py | diff - crates/samplers/tests/sound/known_answers.csv

if ((${FULL:-0})); then
    bits=26 emulated=(--package zigaudit-samplers --test sound)
else
    bits=20 emulated=()
fi

# Emulated vector code is slow, so only the tests that compare back ends run.
PATH=$OLDEST_RUST/bin:$PATH \
    CARGO_TARGET_DIR=target/ci/oldest \
    CARGO_TARGET_AARCH64_UNKNOWN_LINUX_GNU_LINKER=aarch64-linux-gnu-gcc \
    CARGO_TARGET_AARCH64_UNKNOWN_LINUX_GNU_RUNNER="qemu-aarch64 -L /usr/aarch64-linux-gnu" \
    cargo test --locked --quiet --target aarch64-unknown-linux-gnu \
    --package zigaudit-vector --lib "${emulated[@]}" every_back_end

bash .ci/long/soundness.sh "$bits"
