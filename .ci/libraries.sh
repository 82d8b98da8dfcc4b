#!/usr/bin/env bash
# Audits real libraries: each faulty sampler must be caught in time, and no sound one failed.
set -euo pipefail

if ! command -v Rscript >/dev/null || ! command -v gsl-config >/dev/null; then
    apt-get update -q
    DEBIAN_FRONTEND=noninteractive apt-get install -qy --no-install-recommends r-base-core libgsl-dev
fi
cargo xtask libraries --zigaudit "$ZIGAUDIT" numpy quantlib-1.41 quantlib-1.44 r gsl
