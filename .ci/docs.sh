#!/usr/bin/env bash
# Runs the `sh` blocks of each page in order, in an empty folder. A block marked `sh long` is not
# run from its page: a test or another step runs a short form of it.
set -euo pipefail

scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
PATH=$(dirname "$ZIGAUDIT"):$PATH

for page in README.md docs/*.md; do
    echo "--- $page"
    folder=$scratch/$(basename "$page")
    mkdir "$folder"
    ln -s "$PWD/crates/zigaudit/examples" "$folder/examples"
    awk '/^```/ { inside = ($0 == "```sh"); next } inside' "$page" >"$folder.sh"
    if ! (cd "$folder" && bash -ex "$folder.sh") >"$folder.log" 2>&1; then
        tail -n 40 "$folder.log"
        exit 1
    fi
    # A block shows a failing audit by printing its exit code, which must not hide an error.
    if grep -a -e '^error: ' -e '^exit 2$' "$folder.log"; then
        exit 1
    fi
done
