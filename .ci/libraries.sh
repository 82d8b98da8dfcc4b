#!/usr/bin/env bash
# Audits real libraries: each faulty sampler must be caught in time, and no sound one failed.
set -euo pipefail

libraries=(quantlib-1.41 gsl)
((!${FULL:-0})) || libraries+=(numpy quantlib-1.44 r)
cargo xtask libraries --zigaudit "$ZIGAUDIT" "${libraries[@]}"
