"""Checks the files that the writers left in the present folder. All hold the same 6000 draws.

exact/     gives those values, in their order
rounded/   the same, to two decimals or better
seeds/     gives 60 streams of 100, each in its order
refused/   is refused with the word that begins its name, and the message's line exports the draws

The arguments are the command, and the example of `readers` that prints a file's values.
"""

import json
import re
import shutil
import subprocess
import sys
import tempfile
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import numpy as np

ZIGAUDIT, VALUES = sys.argv[1:]
DRAWS = np.fromfile("exact/raw.f64")


def output(*command: str | Path, stdin: bytes = b"") -> bytes:
    done = subprocess.run(command, input=stdin, capture_output=True, check=False)
    assert done.returncode == 0 and b"warning" not in done.stderr, done.stderr.decode()
    return done.stdout


def has_draws(path: Path, tolerance: float) -> None:
    for source, stdin in [(path, b""), (Path("/dev/stdin"), path.read_bytes())]:
        values = np.array(output(VALUES, source, stdin=stdin).split(), dtype=float)
        assert values.shape == DRAWS.shape, f"{len(values)} values"
        assert np.abs(values - DRAWS).max() <= tolerance, "other values"
    assert json.loads(output(ZIGAUDIT, "check", "--json", path))["draws"] == len(DRAWS)


def has_streams(path: Path) -> None:
    def correlations(path: Path) -> list[float]:
        report = json.loads(output(ZIGAUDIT, "seeds", "--json", path))
        assert (report["streams"], report["draws_per_stream"]) == (60, 100), report[
            "source"
        ]
        return [distance["correlation"] for distance in report["distances"]]

    found, expected = correlations(path), correlations(Path("seeds/reference.npy"))
    assert expected and np.allclose(found, expected, rtol=0, atol=1e-6), "another order"


def is_refused(path: Path) -> None:
    done = subprocess.run(
        [ZIGAUDIT, "check", path], capture_output=True, text=True, check=False
    )
    message = " ".join(done.stderr.split()).removeprefix(f"error: {path}")
    assert done.returncode == 2 and path.name.split("--")[0] in message, message
    assert "--format" not in message, message
    lines = re.findall(r"with: ((?:python3|Rscript|tar) .*)", message)
    if shutil.which("octave-cli"):
        for code in re.findall(r"with: (save\(.*?\)|f = .*)", message):
            lines.append(f"octave-cli --eval \"load('FILE'); {code}\"")
    for line in lines:
        with tempfile.TemporaryDirectory() as folder:
            line = line.replace("FILE", str(path.resolve()))
            subprocess.run(
                line, shell=True, cwd=folder, check=True, capture_output=True
            )
            [exported] = Path(folder).iterdir()
            has_draws(exported, 0)


CHECKS: dict[str, Callable[[Path], None]] = {
    "exact": lambda path: has_draws(path, 0),
    "rounded": lambda path: has_draws(path, 0.005),
    "seeds": has_streams,
    "refused": is_refused,
}


def fault(path: Path) -> str | None:
    try:
        CHECKS[path.parent.name](path)
    except (AssertionError, subprocess.CalledProcessError) as error:
        return f"{path}: {error}"
    return None


paths = sorted(path for folder in CHECKS for path in Path(folder).iterdir())
with ThreadPoolExecutor(2) as pool:
    faults = [found for found in pool.map(fault, paths) if found]
print(*faults, f"{len(paths) - len(faults)} of {len(paths)} files are right", sep="\n")
sys.exit(bool(faults))
