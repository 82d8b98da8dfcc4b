"""Prints reference.txt, the values that the tests compare with. Needs mpmath.

A line is a function's name, its arguments, `=`, and its results. Tails are
natural logarithms, the lower one first. No continued fraction is used here.
"""

import math
from collections.abc import Callable
from typing import Any

import mpmath as mp

mp.mp.dps = 40
Real = Any
SIGMAS = (-150, -6, -0.5, 0, 1, 7, 150)


def emit(name: str, arguments: list[float], results: list[Real]) -> None:
    print(name, *map(repr, arguments), "=", *(repr(float(r)) for r in results))


def ln_area(ln_density: Callable[[Real], Real], start: Real, end: Real) -> Real:
    """The logarithm of the area from start to end, under a density that falls that way."""
    top = ln_density(start)
    step = end - start
    while ln_density(start + step / 2) < top - 90:
        step /= 2
    area = mp.quad(
        lambda t: mp.exp(ln_density(start + t * step) - top), mp.linspace(0, 1, 5)
    )
    return top + mp.log(abs(area * step))


def both(ln_tail: Real, is_lower: bool) -> list[Real]:
    other = mp.log1p(-mp.exp(ln_tail))
    return [ln_tail, other] if is_lower else [other, ln_tail]


def gamma(shape: Real, point: Real) -> list[Real]:
    a, x = mp.mpf(shape), mp.mpf(point)
    if a < 1000:
        ends = (0, x) if x < a else (x, mp.inf)
        return both(mp.log(mp.gammainc(a, *ends, regularized=True)), x < a)
    scale = mp.loggamma(a)
    end = 0 if x < a else 2 * x
    return both(ln_area(lambda t: (a - 1) * mp.log(t) - t - scale, x, end), x < a)


def beta(first: Real, second: Real, point: Real) -> list[Real]:
    a, b, x = mp.mpf(first), mp.mpf(second), mp.mpf(point)
    if x > a / (a + b):
        return both(beta_lower(b, a, 1 - x), False)
    return both(beta_lower(a, b, x), True)


def beta_lower(a: Real, b: Real, x: Real) -> Real:
    if max(a, b) < 1000:
        return mp.log(mp.betainc(a, b, 0, x, regularized=True))
    scale = mp.log(mp.beta(a, b))
    # Over ln t, which removes the pole at 0 of a small shape.
    return ln_area(
        lambda s: a * s + (b - 1) * mp.log(-mp.expm1(s)) - scale, mp.log(x), -1e5
    )


def binomial(k: int, n: int, p: float) -> list[Real]:
    if n > 1000:
        return [beta(k + 1, n - k, p)[1], beta(k, n - k + 1, p)[0] if k else 0]
    odds, none = p / (1 - mp.mpf(p)), (1 - mp.mpf(p)) ** n
    terms = [mp.binomial(n, j) * odds**j * none for j in range(n + 1)]
    return [mp.log(sum(terms[: k + 1])), mp.log(sum(terms[k:]))]


def power(df: int, shift: float, level: float) -> Real:
    """From the Bessel form of the non-central density."""
    guess = df + 2 * math.sqrt(-df * math.log(level)) - math.log(level)
    critical = mp.findroot(lambda x: gamma(df / 2, x / 2)[1] - mp.log(level), guess)

    def density(x: Real) -> Real:
        bessel = mp.besseli(df / 2 - 1, mp.sqrt(shift * x))
        return mp.exp(-(x + shift) / 2) * (x / shift) ** (df / 4 - 0.5) * bessel / 2

    return mp.quad(density, [critical + 20 * j * j for j in range(9)])


def main() -> None:
    for a in (0.001, 0.5, 1.0, 2.5, 14.9, 15.0, 99.5, 32767.5, 1e8, 1e12):
        near = [a + z * math.sqrt(a) for z in SIGMAS]
        for x in [1e-300, a / 3, a + 0.98, a + 1, 3 * a + 12000, *near]:
            if x > 0:
                emit("gamma", [a, x], gamma(a, x))
    pairs = [(0.001, 0.01), (0.5, 0.5), (0.5, 50.0), (2.0, 3.0), (300.0, 14.0)]
    for a, b in [*pairs, (0.5, 1e6), (3.0, 1e12), (1e4, 1e12), (1e7, 3e7)]:
        mean = a / (a + b)
        sd = math.sqrt(mean * (1 - mean) / (a + b + 1))
        for x in [1e-200, 0.3, 1 - 2**-40, *(mean + z * sd for z in SIGMAS)]:
            if 0 < x < 1:
                emit("beta", [a, b, x], beta(a, b, x))
    for odds in (1e-30, 0.4, 1e20):
        emit("odds", [0.5, 2.5, odds], beta(0.5, 2.5, odds / (1 + mp.mpf(odds))))
    for k, n, p in [
        *((k, 200, 0.1) for k in (0, 1, 20, 21, 199, 200)),
        *((k, 2**40, 2.0**-33) for k in (0, 1, 41, 128, 5000)),
        (1, 256, 1e-300),
        (2**36 + 2**21, 2**40, 2.0**-4),
    ]:
        emit("binomial", [k, n, p], binomial(k, n, p))
    for k, mean in [(0, 3.0), (1, 1e-200), (7, 7.0), (2590, 2047.0), (3, 1e5)]:
        upper = gamma(k, mean)[0] if k else 0
        emit("poisson", [k, mean], [gamma(k + 1, mean)[1], upper])
    for x in (-1e4, -38.0, -30.0, -29.9, -7.0, 0.0, 1e-9, 0.5, 5.5, 151.7):
        emit("normal", [x], both(mp.log(mp.ncdf(-abs(x))), x < 0))
    for low in (-36.0, -7.0, -1e-3, 0.0, 2.1443, 6.93, 30.0):
        for high in (low + 1e-12, low + 2.5e-4, low + 0.003, low + 0.07, math.inf):
            ends = (low, high) if high < 0 else (-high, -low)
            emit("between", [low, high], [mp.ncdf(ends[1]) - mp.ncdf(ends[0])])
    for df, shift, level in [(1, 8, 0.05), (7, 4, 0.05), (127, 16, 0.05)]:
        emit("power", [df, shift, level], [power(df, shift, level)])
    for df, shift, level in [(15, 90, 1e-9), (199, 150, 1e-6), (199, 1, 1e-6)]:
        emit("power", [df, shift, level], [power(df, shift, level)])


if __name__ == "__main__":
    main()
