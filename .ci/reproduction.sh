#!/usr/bin/env bash
# The samplers' constants and the paper's five tables are current; in the long form, all of data/.
set -euo pipefail

cargo xtask tables --check
if ((${FULL:-0})); then
    cargo xtask reproduce --check
else
    # The same program, already built, with a copy of data/ inside it.
    "$ZIGAUDIT" reproduce --only table1,table2,table3,table4,table5 --check
fi
