"""Fails if a library has lost or changed a public item that the release has.

Run it in the workspace. With --write, it makes that workspace's items the released ones.
"""

import argparse
import difflib
import json
import os
import subprocess
import sys
from pathlib import Path

from items import Workspace
from signatures import Json

HERE = Path(__file__).resolve().parent
RELEASED = HERE / "released"


def document() -> dict[str, tuple[Json, Json]]:
    """The package and rustdoc's JSON of each published library, by the library's name."""
    metadata = json.loads(
        subprocess.check_output(
            ["cargo", "metadata", "--no-deps", "--format-version=1"]
        )
    )
    flags = "-Zunstable-options --output-format=json"
    subprocess.run(
        [
            "cargo",
            "doc",
            "--locked",
            "--quiet",
            "--workspace",
            "--lib",
            "--no-deps",
            "--all-features",
        ],
        env=os.environ | {"RUSTDOC": str(HERE / "rustdoc"), "RUSTDOCFLAGS": flags},
        check=True,
    )
    folder = Path(metadata["target_directory"]) / "doc"
    return {
        target["name"]: (
            package,
            json.loads((folder / f"{target['name']}.json").read_text()),
        )
        for package in metadata["packages"]
        for target in package["targets"]
        if "lib" in target["kind"] and package["publish"] != []
    }


def promises(released_paths: set[str]) -> dict[str, set[str]]:
    libraries = document()
    workspace = Workspace(
        {name: crate for name, (_, crate) in libraries.items()}, released_paths
    )
    found = {}
    for name, (package, _) in libraries.items():
        features = package["features"]
        found[name] = {
            f"{name} is the package {package['name']}",
            *(f"{name} has the feature {feature}" for feature in features),
            *(
                f"{name} has by default {feature}"
                for feature in features.get("default", [])
            ),
            *workspace.promises(name),
        }
    return found


def compare() -> bool:
    released = {
        file.stem: set(file.read_text().splitlines()) for file in RELEASED.glob("*.txt")
    }
    if not released:
        sys.exit(f"{RELEASED} lists no library")
    today = promises({line.split()[0] for lines in released.values() for line in lines})
    broken = 0
    for name in sorted(released.keys() | today.keys()):
        old, new = released.get(name, set()), today.get(name, set())
        print(
            f"{name}: {len(old & new)} of {len(old)} released lines hold, {len(new - old)} are new"
        )
        for line in sorted(old - new):
            broken += 1
            print(f"  - {line}")
            rivals = [
                other for other in new - old if other.split()[0] == line.split()[0]
            ]
            for nearest in difflib.get_close_matches(line, rivals, n=1):
                print(f"  + {nearest}")
    if broken:
        print(
            f"{broken} lines of the release no longer hold. docs/ci.md says what to do."
        )
    return not broken


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--write", action="store_true")
    if not parser.parse_args().write:
        sys.exit(0 if compare() else 1)
    RELEASED.mkdir(exist_ok=True)
    for name, lines in promises(set()).items():
        (RELEASED / f"{name}.txt").write_text(
            "".join(f"{line}\n" for line in sorted(lines))
        )


if __name__ == "__main__":
    main()
