#!/usr/bin/env bash
# `zigaudit exact`: shards, and a run of full size that is killed and resumed. The long form adds
# the memory cap and the other examples.
set -euo pipefail

full=${FULL:-0}
root=$PWD
examples=$root/crates/zigaudit/examples
cd "$(mktemp -d)"
trap 'rm -rf "$PWD"' EXIT

# Fails unless the JSON object on standard input, called `r`, satisfies each Python expression.
holds() {
    python3 -c 'import json, sys
r = json.load(sys.stdin)
for claim in sys.argv[1:]:
    assert eval(claim), claim' "$@"
}

# Shards from different instruction sets and thread counts make up the unsharded result.
bits=$((full ? 28 : 24))
bins=("$ZIGAUDIT" exact bins --c "$examples/box_muller_lcg.c" --dist normal)
ZIGAUDIT_ISA=scalar "${bins[@]}" --bits "$bits" --shard 0/2 -o 0.shard --threads 1
"${bins[@]}" --bits "$bits" --shard 1/2 -o 1.shard --threads 3
"$ZIGAUDIT" merge 1.shard 0.shard --json | diff - <("${bins[@]}" --bits "$bits" --json)

# Table 1, which the reproduction finds by another method, from a run that is killed twice.
census=("$ZIGAUDIT" exact preimages --c "$examples/shr3.c" --skip-zero --csv --checkpoint shr3.checkpoint)
for _ in 1 2; do
    before=$(grep -so '"start":[0-9]*' shr3.checkpoint || echo '"start":0')
    "${census[@]}" >/dev/null &
    until grep -so '"start":[0-9]*' shr3.checkpoint | grep -qvx "$before"; do
        kill -0 $!
        sleep 0.05
    done
    kill -KILL $!
    wait $! || [ $? -eq 137 ]
done
"${census[@]}" --memory 256M | diff - <(cut -d, -f1,2 "$root/data/table1.csv" | grep -v ',0$')

((full)) || exit 0

# No counter overflows, and the cap holds.
echo 'uint32_t map(uint32_t x) { return 0xffffffff; }' >constant.c
python3 -c 'import resource, subprocess, sys
subprocess.run(sys.argv[1:], check=True)
assert resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss <= 256 << 10' \
    "$ZIGAUDIT" exact preimages --c constant.c --memory 256M --csv |
    diff - <(printf 'sources,outputs\n0,4294967295\n4294967296,1\n')

"$ZIGAUDIT" exact orbits --c "$examples/shift_register_1999.c" --json | holds \
    'r["longest_cycle"] == 306706140 and r["cycle_count"] == 64 and r["transient_states"] == 0' \
    'all(306706140 % cycles["length"] == 0 for cycles in r["cycles"])'

# Table 4: the top bits of MWC's output are the top of the low half of its z register.
cat >mwc.c <<'END'
uint32_t next(uint32_t z) { return 36969 * (z & 65535) + (z >> 16); }
uint32_t output(uint32_t z) { return z << 16; }
END
"$ZIGAUDIT" exact orbits --c mwc.c --json | holds \
    '[cycle["length"] for cycle in r["long_cycles"]] == [1211400191] * 2' \
    '9470897 in [cycle["top_bits"]["counts"][106] for cycle in r["long_cycles"]]'

"${bins[@]}" --bits 31 --json | holds 'r["divergence"] > 100 * r["flawless"]["divergence"]'
