#!/usr/bin/env bash
# Audits real libraries: each faulty sampler must be caught in time, and no sound one failed.
set -euo pipefail

cargo xtask libraries --zigaudit "$ZIGAUDIT" numpy quantlib-1.41 quantlib-1.44 r gsl
