#!/usr/bin/env bash
# The README's test command.
set -euo pipefail

# With the original programs' outputs at hand, every row of them is compared too.
if [ -d ../shared/vectors ]; then
    export ZIGAUDIT_VECTORS=${ZIGAUDIT_VECTORS:-$PWD/../shared/vectors}
fi
# Likewise every point of the figure of Leong et al.
if [ -f ../shared/cases/leong-figure1.csv ]; then
    export ZIGAUDIT_LEONG_FIGURE=${ZIGAUDIT_LEONG_FIGURE:-$PWD/../shared/cases/leong-figure1.csv}
fi
cargo test --workspace --no-fail-fast
