#!/usr/bin/env bash
# Installs the committed project from Git and from its packages, and depends on each library alone.
set -euo pipefail

repository=$PWD
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
# Third-party crates are compiled once, for all of these builds.
export CARGO_TARGET_DIR=$repository/target/ci/install
# Speed is not what is tested here, and this halves the time of each build.
export CARGO_PROFILE_RELEASE_OPT_LEVEL=1

works_in_an_empty_folder() (
    cd "$(mktemp -d -p "$scratch")"
    "$1" reproduce --only table3,table4 --check >/dev/null
    "$1" reproduce --only table3 >/dev/null
    cmp data/table3.csv "$repository/data/table3.csv"
    "$1" draw normal --seed 1 -n 1e5 | "$1" check
    "$1" completions bash | bash -n
)

# Cargo cannot fetch from a shallow clone, so the commit is copied into a repository of its own.
git init --quiet "$scratch/origin"
git archive HEAD | tar -x -C "$scratch/origin"
git -C "$scratch/origin" add --all
git -C "$scratch/origin" -c user.name=ci -c user.email=ci@example.invalid commit --quiet --message copy

cargo install --quiet --locked --git "file://$scratch/origin" --root "$scratch/git" zigaudit
works_in_an_empty_folder "$scratch/git/bin/zigaudit"

rm -rf "$CARGO_TARGET_DIR/package"
cargo package --quiet --workspace --exclude xtask
mkdir -p "$scratch/packages/.cargo"
cd "$scratch/packages"
echo '[patch.crates-io]' >.cargo/config.toml
for package in "$CARGO_TARGET_DIR"/package/*.crate; do
    tar xf "$package"
    folder=$(basename "$package" .crate)
    [ "${folder%-*}" = zigaudit ] || echo "${folder%-*}.path = '$PWD/$folder'" >>.cargo/config.toml
done
cargo install --quiet --path zigaudit-[0-9]* --root "$scratch/packaged"
works_in_an_empty_folder "$scratch/packaged/bin/zigaudit"

cd "$scratch"
for library in prng-cores zigaudit-{vector,samplers,enumerate,stats,readers,audit,models}; do
    cargo new --quiet --lib --vcs none "uses-$library"
    (
        cd "uses-$library"
        cargo add --quiet --git "file://$scratch/origin" "$library"
        cargo check --quiet
        # Only the commands need these.
        if cargo tree --prefix none | grep -E '^(clap|anyhow|indicatif|plotters) '; then exit 1; fi
    )
done

# The Rust examples of the manual, as a user's own tests.
cargo new --quiet --lib --vcs none manual
cd manual
cargo add --quiet --git "file://$scratch/origin" prng-cores zigaudit-{audit,enumerate,exact,samplers,stats}
cargo add --quiet --git "file://$scratch/origin" zigaudit-samplers --features rayon
cargo add --quiet rand rand_distr rayon
for page in "$repository"/README.md "$repository"/docs/*.md; do
    echo "#[doc = include_str!(\"$page\")] pub mod $(basename "$page" .md | tr 'A-Z-' 'a-z_') {}"
done >src/lib.rs
cargo test --quiet --release --doc
