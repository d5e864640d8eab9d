"""Writes problems.json: initial value problems, their answers, and how SciPy's DOP853 fares on them.

The first 25 are the non-stiff DETEST set of Hull, Enright, Fellen and Sedgwick, "Comparing numerical
methods for ordinary differential equations". An answer comes from a formula, or else from mpmath's
Taylor series method at 20 digits. tests/suite/problems.rs has the same right-hand sides.

It needs scipy and mpmath, and takes about a minute.
"""

import json
import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import mpmath  # type: ignore[import-untyped]
import numpy as np
from scipy.integrate import solve_ivp

# A float or one of mpmath's numbers.
Number = Any
Slope = Callable[[Number, Sequence[Number]], list[Number]]

TOLERANCES = [(1e-3, 1e-6), (1e-6, 1e-9), (1e-9, 1e-12), (1e-10, 1e-10), (1e-12, 1e-14)]
ROOT_PI = math.sqrt(math.pi)


@dataclass
class Problem:
    name: str
    slope: Slope
    values: list[float]
    answer: list[float] | None = None
    span: tuple[float, float] = (0.0, 20.0)


def cos(x: Number) -> Number:
    return math.cos(x) if isinstance(x, float) else mpmath.cos(x)


def sin(x: Number) -> Number:
    return math.sin(x) if isinstance(x, float) else mpmath.sin(x)


def decay_chain(rate: Callable[[int], int]) -> Slope:
    def slope(_: Number, y: Sequence[Number]) -> list[Number]:
        flows = [0, *(rate(i) * y[i] for i in range(len(y) - 1)), 0]
        return [flows[i] - flows[i + 1] for i in range(len(y))]

    return slope


def heat(_: Number, y: Sequence[Number]) -> list[Number]:
    padded = [0, *y, 0]
    return [padded[i] - 2 * padded[i + 1] + padded[i + 2] for i in range(len(y))]


def spiral(_: Number, y: Sequence[Number]) -> list[Number]:
    r = (y[0] ** 2 + y[1] ** 2) ** 0.5
    return [-y[1] - y[0] * y[2] / r, y[0] - y[1] * y[2] / r, y[0] / r]


MASSES = [
    0.000954786104043,
    0.000285583733151,
    0.0000437273164546,
    0.0000517759138449,
    2.77777777778e-6,
]
PLANETS = [
    *(3.42947415189, 3.35386959711, 1.35494901715, 6.64145542550, 5.97156957878, 2.18231499728),
    *(11.2630437207, 14.6952576794, 6.27960525067, -30.1552268759, 1.65699966404, 1.43785752721),
    *(-21.1238353380, 28.4465098142, 15.3882659679),
    *(-0.557160570446, 0.505696783289, 0.230578543901, -0.415570776342, 0.365682722812),
    *(0.169143213293, -0.325325669158, 0.189706021964, 0.0877265322780, -0.0240476254170),
    *(-0.287659532608, -0.117219543175, -0.176860753121, -0.216393453025, -0.0148647893090),
]


def planets(_: Number, y: Sequence[Number]) -> list[Number]:
    def pull(to: Sequence[Number], on: Sequence[Number]) -> Any:
        offset = np.array([a - b for a, b in zip(to, on)])
        return offset / sum(offset * offset) ** 1.5

    places, sun, slope = [y[3 * j : 3 * j + 3] for j in range(5)], [0, 0, 0], list(y[15:])
    for j, place in enumerate(places):
        total = pull(sun, place) * (1.00000597682 + MASSES[j])
        for k, other in enumerate(places):
            if k != j:
                total = total + (pull(other, place) + pull(sun, other)) * MASSES[k]
        slope.extend(total * 2.95912208286)
    return slope


def kepler(_: Number, y: Sequence[Number]) -> list[Number]:
    cube = (y[0] ** 2 + y[1] ** 2) ** 1.5
    return [y[2], y[3], -y[0] / cube, -y[1] / cube]


def orbit(e: float, t: float) -> list[float]:
    u = mpmath.findroot(lambda u: u - e * sin(u) - t, (t - 1, t + 1), solver="anderson")
    minor, rate = mpmath.sqrt(1 - mpmath.mpf(e) ** 2), 1 / (1 - e * cos(u))
    return [float(x) for x in (cos(u) - e, minor * sin(u), -sin(u) * rate, minor * cos(u) * rate)]


def unit(length: int) -> list[float]:
    return [1.0] + [0.0] * (length - 1)


def detest() -> list[Problem]:
    def bessel(t: Number, y: Sequence[Number]) -> list[Number]:
        return [y[1], -y[1] / (t + 1) - (1 - 0.25 / (t + 1) ** 2) * y[0]]

    return [
        Problem("A1", lambda _, y: [-y[0]], [1], [math.exp(-20)]),
        Problem("A2", lambda _, y: [-(y[0] ** 3) / 2], [1], [21**-0.5]),
        Problem("A3", lambda t, y: [y[0] * cos(t)], [1], [math.exp(math.sin(20))]),
        Problem(
            "A4", lambda _, y: [y[0] / 4 * (1 - y[0] / 20)], [1], [20 / (1 + 19 * math.exp(-5))]
        ),
        Problem("A5", lambda t, y: [(y[0] - t) / (y[0] + t)], [4]),
        Problem("B1", lambda _, y: [2 * (y[0] - y[0] * y[1]), y[0] * y[1] - y[1]], [1, 3]),
        Problem("B2", lambda _, y: [y[1] - y[0], y[0] - 2 * y[1] + y[2], y[1] - y[2]], [2, 0, 1]),
        Problem("B3", lambda _, y: [-y[0], y[0] - y[1] ** 2, y[1] ** 2], unit(3)),
        Problem("B4", spiral, [3, 0, 0]),
        Problem("B5", lambda _, y: [y[1] * y[2], -y[0] * y[2], -0.51 * y[0] * y[1]], [0, 1, 1]),
        Problem("C1", decay_chain(lambda _: 1), unit(10)),
        Problem("C2", decay_chain(lambda i: i + 1), unit(10)),
        Problem("C3", heat, unit(10)),
        Problem("C4", heat, unit(51)),
        Problem("C5", planets, PLANETS),
        *(
            Problem(f"D{i + 1}", kepler, orbit(e, 0.0), orbit(e, 20.0))
            for i, e in enumerate([0.1, 0.3, 0.5, 0.7, 0.9])
        ),
        Problem("E1", bessel, [0.6713967071418030, 0.09540051444747446]),
        Problem("E2", lambda _, y: [y[1], (1 - y[0] ** 2) * y[1] - y[0]], [2, 0]),
        Problem("E3", lambda t, y: [y[1], y[0] ** 3 / 6 - y[0] + 2 * sin(2.78535 * t)], [0, 0]),
        Problem("E4", lambda _, y: [y[1], 0.032 - 0.4 * y[1] ** 2], [30, 0]),
        Problem("E5", lambda t, y: [y[1], (1 + y[1] ** 2) ** 0.5 / (25 - t)], [0, 0]),
    ]


def pulse(name: str, centre: float, width: float) -> Problem:
    def slope(t: Number, _: Sequence[Number]) -> list[Number]:
        return [math.exp(-((t / width - centre) ** 2)) / width]

    answer = 1 + ROOT_PI * (1 + math.erf(centre)) / 2
    return Problem(name, slope, [1], [answer], (0, 10 * centre * width))


def spring(name: str, scale: float) -> Problem:
    answer = [math.cos(20), -math.sin(20)]
    return Problem(
        name, lambda _, y: [y[1] / scale, -y[0] / scale], [1, 0], answer, (0, 20 * scale)
    )


def others() -> list[Problem]:
    def square_wave(t: Number, y: Sequence[Number]) -> list[Number]:
        return [(1 if math.floor(t) % 2 == 0 else -1) - y[0]]

    pushed = [1 - math.cos(7), math.sin(7)]
    return [
        # Quiet starts
        pulse("pulse", 5, 1),
        pulse("late pulse", 30, 1),
        Problem("hump", lambda t, _: [t * math.exp(-t)], [1], [2], (0, 1e7)),
        Problem("almost flat", lambda t, _: [t * math.exp(-t * t)], [1], [1.5], (1e-9, 100)),
        Problem("ninth power", lambda t, _: [10 * t**9], [0], [1024], (0, 2)),
        # Huge and tiny time scales
        pulse("short pulse", 5, 1e-4),
        pulse("long pulse", 5, 1e6),
        spring("fast spring", 1e-15),
        spring("slow spring", 1e12),
        Problem("late start", lambda _, y: [-y[0]], [1], [math.exp(-5)], (1e9, 1e9 + 5)),
        # Discontinuous forcing
        Problem("switch", lambda t, y: [float(t > 1) - y[0]], [0], [1 - math.exp(-4)], (0, 5)),
        Problem("square wave", square_wave, [0], [math.tanh(0.5) * (math.exp(-6) - 1)], (0, 6)),
        Problem("push", lambda t, y: [y[1], float(t > 3) - y[0]], [0, 0], pushed, (0, 10)),
        Problem("kink", lambda t, _: [abs(t - 1)], [0], [2.5], (0, 3)),
        # Backward runs
        Problem("logarithm", lambda t, _: [1 / t], [0], [-18 * math.log(10)], (1e6, 1e-12)),
        Problem(
            "A3 backwards", lambda t, y: [y[0] * cos(t)], [1], [math.exp(-math.sin(20))], (0, -20)
        ),
        Problem("D3 backwards", kepler, orbit(0.5, 20.0), orbit(0.5, 0.0), (20, 0)),
        Problem("pulse backwards", pulse("", 5, 1).slope, [1], [1 - ROOT_PI], (15, -40)),
    ]


def record(problem: Problem) -> dict[str, Any]:
    (start, end), values = map(float, problem.span), [float(x) for x in problem.values]
    exact = problem.answer or mpmath.odefun(problem.slope, start, [mpmath.mpf(x) for x in values])(
        end
    )
    answer, runs = np.array([float(x) for x in exact]), []
    for relative, absolute in TOLERANCES:
        run = solve_ivp(
            lambda t, y: problem.slope(t, list(y)),
            (start, end),
            values,
            "DOP853",
            rtol=relative,
            atol=absolute,
        )
        error = np.max(np.abs(run.y[:, -1] - answer) / (absolute + relative * np.abs(answer)))
        runs.append([relative, absolute, run.nfev, float(f"{error:.3g}")])
    return {"span": [start, end], "values": values, "answer": answer.tolist(), "scipy": runs}


def main() -> None:
    """Each of SciPy's runs is: the two tolerances, the evaluations, and the error in tolerances."""
    mpmath.mp.dps = 20
    lines = [f"{json.dumps(p.name)}: {json.dumps(record(p))}" for p in detest() + others()]
    Path(__file__).with_suffix(".json").write_text("{\n" + ",\n".join(lines) + "\n}\n")


if __name__ == "__main__":
    main()
