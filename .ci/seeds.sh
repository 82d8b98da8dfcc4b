#!/usr/bin/env bash
# Audits the seeding of real libraries, as tabled in docs/seeds.md. The long form adds Java and
# Mono, and counts false alarms in ten times as many runs as the tests do.
set -euo pipefail

zigaudit=$(realpath "${ZIGAUDIT:?set ZIGAUDIT to the binary}")
root=$PWD
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
cd "$scratch"

# Takes a title, the exit code, a pattern for the report, and the arguments of `zigaudit seeds`.
expect() {
  local status=0
  "$zigaudit" seeds "${@:4}" >report || status=$?
  echo "== $1"
  grep -A1 -E '^(pass|coarse|fail):' report
  if ((status != $2)) || ! grep -qE "$3" report; then
    cat report
    echo "seeds: $1: expected exit code $2 and /$3/" >&2
    return 1
  fi
}

Rscript -e 'write.csv(t(sapply(1:16384, function(i) { set.seed(i); rnorm(20) })))' |
  expect "R, a seed for each stream" 1 "are dependent.*at draw" --seeds 1..16384
Rscript -e 'set.seed(1); write.csv(matrix(rnorm(16384 * 20), 16384))' |
  expect "R, one seed" 0 "^(pass|coarse)"

expect "Matlab, the grid" 1 "distance 64 in their first part" --model matlab-randn --seeds 1..256:1..256
expect "Matlab, 64 seeds" 1 "^fail" --model matlab-randn --seeds 1..64

((${FULL:-0})) || exit 0

cat >Seeds.java <<'EOF'
public class Seeds {
    public static void main(String[] args) {
        for (int seed = 0; seed < 256; seed++) System.out.println(new java.util.Random(seed).nextGaussian());
    }
}
EOF
java Seeds.java | expect "Java" 1 "Draw 1 has the wrong law" --seeds 0..255

cat >Seeds.cs <<'EOF'
class Seeds {
    static void Main() {
        for (int seed = 1; seed <= 16; seed++) {
            var random = new System.Random(seed);
            for (int draw = 0; draw < 64; draw++) System.Console.WriteLine(random.NextDouble());
        }
    }
}
EOF
mcs Seeds.cs
mono Seeds.exe | expect "Mono" 1 "tied by a sum" --seeds 1..16 --dist uniform

cd "$root"
# With --workspace, this is the binary that the tests have built.
SEEDS_RUNS=${SEEDS_RUNS:-1000} cargo test --locked --quiet --workspace --test seeds false_alarms -- --nocapture |
  tee "$scratch/alarms"
grep -q 'runs fail' "$scratch/alarms"
