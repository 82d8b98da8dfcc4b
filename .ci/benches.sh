#!/usr/bin/env bash
# Each criterion benchmark runs once, untimed, on the libraries that the tests have built.
set -euo pipefail

cargo test --locked --quiet --workspace --bench kernels
