#!/usr/bin/env bash
# The README's test command.
set -euo pipefail

# With the original programs' outputs at hand, every row of them is compared too.
if [ -d ../shared/vectors ]; then
    export ZIGAUDIT_VECTORS=${ZIGAUDIT_VECTORS:-$PWD/../shared/vectors}
fi
cargo test --workspace --no-fail-fast
