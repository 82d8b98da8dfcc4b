"""Writes the draws of a Python library as raw doubles, without end: draw.py CASE [ARGUMENT...]."""

import importlib
import itertools
import signal
import sys
from array import array
from collections.abc import Callable, Iterator
from typing import Any

SEED = 2024
BLOCK = 1 << 16


def one_by_one(draw: Callable[[], float]) -> Iterator[bytes]:
    while True:
        yield array("d", [draw() for _ in range(BLOCK)]).tobytes()


def quantlib(sampler: str, generator: str) -> Iterator[bytes]:
    ql = importlib.import_module("QuantLib")
    # The sampler refers to the generator, which has to stay alive.
    uniform = getattr(ql, generator)(SEED)
    normal = getattr(ql, sampler)(uniform)
    yield from one_by_one(lambda: normal.next().value())


def standard_library(method: str, *parameters: str) -> Iterator[bytes]:
    draw = getattr(importlib.import_module("random").Random(SEED), method)
    numbers = [float(parameter) for parameter in parameters]
    return one_by_one(lambda: draw(*numbers))


def numpy(expression: str) -> Iterator[bytes]:
    """`expression` draws `n` values from `rng`, or from `rngs`, whose seeds are 1 to 16."""
    np = importlib.import_module("numpy")
    names: dict[str, Any] = {
        "np": np,
        "n": BLOCK,
        "rng": np.random.default_rng(SEED),
        "rngs": [np.random.default_rng(seed) for seed in range(1, 17)],
    }
    while True:
        yield eval(expression, names).astype("<f8").tobytes()


def jax(dtype: str) -> Iterator[bytes]:
    random = importlib.import_module("jax.random")
    np = importlib.import_module("numpy")
    for block in itertools.count():
        key = random.fold_in(random.key(SEED), block)
        yield np.asarray(random.normal(key, (BLOCK,), dtype)).astype("<f8").tobytes()


def main() -> None:
    cases: dict[str, Callable[..., Iterator[bytes]]] = {
        "quantlib": quantlib,
        "random": standard_library,
        "numpy": numpy,
        "jax": jax,
    }
    signal.signal(signal.SIGPIPE, signal.SIG_DFL)
    for block in cases[sys.argv[1]](*sys.argv[2:]):
        sys.stdout.buffer.write(block)


if __name__ == "__main__":
    main()
