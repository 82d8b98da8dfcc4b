"""A port of the sound sampler from docs/sampler.md, which prints known_answers.csv.

It shares only the tables with the Rust code: the generators are NumPy's, and it uses no squeeze.
"""

import math
import re
import struct
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from itertools import count, islice
from pathlib import Path

import numpy as np

Words = Callable[[], int]


def bits_of(x: float) -> int:
    return int.from_bytes(struct.pack("<d", x), "little")


def philox(seed: int, stream: int, counter: list[int]) -> list[int]:
    whole = sum(word << (64 * i) for i, word in enumerate(counter))
    # NumPy adds 1 to the counter before it uses it.
    generator = np.random.Philox(
        key=seed + (stream << 64), counter=(whole - 1) % 2**256
    )
    return [int(generator.random_raw()) for _ in range(4)]


def sfc64(a: int, b: int, c: int) -> Words:
    generator = np.random.SFC64()
    generator.state = {
        **generator.state,
        "state": {"state": np.array([a, b, c, 1], np.uint64)},
    }
    return lambda: int(generator.random_raw())


def unit(word: int) -> float:
    return (word % 2**52 + 0.5) / 2**52


@dataclass
class Region:
    x: float
    y: float
    gap: float
    threshold: int
    alias: int


class Ziggurat:
    def __init__(self, name: str, density: Callable[[float], float]) -> None:
        source = (Path(__file__).parents[2] / f"src/sound/tables/{name}.rs").read_text()
        rows = [row.split(", ") for row in re.findall(r"region\((.*)\)", source)]
        self.density = density
        self.regions = [
            Region(
                float(x), float(y), float(np.float32(gap)), int(threshold), int(alias)
            )
            for x, y, gap, threshold, alias in rows
        ]

    def fast(self, word: int) -> float | None:
        negative, row = divmod(word >> 53, len(self.regions))
        x = self.regions[row].x
        return unit(word) * (-x if negative else x) if x > 0 else None

    def finish(self, value: float | None, words: Words) -> float:
        if value is not None:
            return value
        word = words()
        negative, j = divmod(word >> 53, len(self.regions))
        if word % 2**53 >= self.regions[j].threshold:
            j = self.regions[j].alias
        x = (
            self.wedge(self.regions[j], self.regions[j - 1], words)
            if j
            else self.tail(words)
        )
        return -x if negative else x

    def draw(self, words: Words) -> float:
        return self.finish(self.fast(words()), words)

    def wedge(self, left: Region, right: Region, words: Words) -> float:
        while True:
            low, high = sorted([unit(words()), unit(words())])
            x = left.x + low * (1 + left.gap) * (right.x - left.x)
            if right.y + (1 - high) * (1 + left.gap) * (
                left.y - right.y
            ) < self.density(x):
                return x

    def tail(self, words: Words) -> float:
        edge = self.regions[0].x
        if self is EXPONENTIAL:
            return edge + self.draw(words)
        while True:
            excess = EXPONENTIAL.draw(words) / edge
            if 2 * EXPONENTIAL.draw(words) > excess * excess:
                return edge + excess


NORMAL = Ziggurat("normal", lambda x: math.exp(-0.5 * x * x))
EXPONENTIAL = Ziggurat("exponential", lambda x: math.exp(-x))


def shrink(value: float, power: float) -> float:
    power = max(power, -1000)
    k = round(power * 1.4426950408889634)
    r = power - k * 0.6931471803691238 - k * 1.9082149292705877e-10
    series = 0.0
    for n in range(13, -1, -1):
        series = series * r + 1 / math.factorial(n)
    return math.ldexp(value * series, k)


def gamma(shape: float, lane: Words, patches: Words) -> float:
    d = (shape + 1 if shape < 1 else shape) - 1 / 3
    c = 1 / (3 * math.sqrt(d))
    words = lane
    while True:
        x, u = NORMAL.fast(words()), unit(words())
        t = c * NORMAL.finish(x, patches)
        if t > -1 and -math.log1p(-u) > 3 * d * (
            t - t**2 / 2 + t**3 / 3 - math.log1p(t)
        ):
            break
        words = patches
    w = 1 + t
    value = d + d * (t * (3 + t * (3 + t))) if t > -0.25 else d * (w * w * w)
    if shape >= 1:
        return value
    return shrink(
        value, -1 / shape * EXPONENTIAL.finish(EXPONENTIAL.fast(lane()), patches)
    )


def standard_values(
    shape: float, seed: int, stream: int, first_block: int
) -> Iterator[float]:
    """A shape of 0 stands for the normal."""
    for block in count(first_block):
        counters = [[block % 2**51, j, bits_of(shape), 0] for j in range(7)]
        w = [word for counter in counters for word in philox(seed, stream, counter)]
        lanes = [sfc64(w[i], w[8 + i], w[16 + i]) for i in range(8)]
        patches = sfc64(w[24], w[25], w[26])
        for lane in lanes * 1024:
            if shape in (0, 1):
                ziggurat = EXPONENTIAL if shape else NORMAL
                yield ziggurat.finish(ziggurat.fast(lane()), patches)
            else:
                yield gamma(shape, lane, patches)


def print_answer(
    law: str, p: float, q: float, seed: int, stream: int, start: int
) -> None:
    shape, location, scale = (0.0, p, q) if law == "normal" else (p, 0.0, q)
    if law == "exponential":
        shape, scale = 1.0, 1 / p
    block, skip = divmod(start, 8192)
    standard = islice(standard_values(shape, seed, stream, block), skip, skip + 100_000)
    values = [location + scale * x for x in standard]
    checksum = sum(bits_of(x) * (2 * i + 1) for i, x in enumerate(values)) % 2**64
    print(law, p, q, seed, stream, start, values[0], values[1], checksum, sep=",")


def main() -> None:
    ones, pi = 2**64 - 1, (0x243F6A8885A308D3, 0x13198A2E03707344, 0xA4093822299F31D0)
    print("law,p,q,seed,stream,start,first,second,checksum")
    print_answer("normal", 0, 1, 0, 0, 0)
    print_answer("normal", 0, 1, ones, ones, ones)
    print_answer("normal", -3, 0.1, *pi)
    print_answer("exponential", 1, 0, 0, 0, 0)
    print_answer("exponential", 3, 0, *pi)
    print_answer("gamma", 2.5, 1, 0, 0, 0)
    for shape in (0.001, 0.05, 0.5, 1, 1.001, 1000, 1e12):
        print_answer("gamma", shape, 0.7, *pi)


if __name__ == "__main__":
    main()
