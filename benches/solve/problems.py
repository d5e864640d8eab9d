"""The two equations, their initial values, and each program that solves them."""

import subprocess
import time
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray
from scipy.integrate import solve_ivp

Array = NDArray[np.float64]
HERE = Path(__file__).parent
COMMAND = HERE / "../../target/release/vecparam"
TYPED = HERE / "target/release/typed"
EQUATIONS = {
    "oscillator": "U'' = -U - U^3 - U'/1000",
    "chain": "U_n'' = U_n' U_n^-1 U_n' + U_{n+1} - U_n U_{n-1}^-1 U_n",
}


@dataclass
class Result:
    seconds: float
    # At the 101 times. The other axes are those of `Problem.start`.
    rows: Array


Run = Callable[[], Result]


class Problem:
    """An equation in P2 (n,1). Its blocks are the arrays r and r̃, with a vector in each row."""

    def __init__(self, name: str, n: int, end: float) -> None:
        self.name, self.n, self.end = name, n, end
        self.sites = 3 if name == "chain" else 1
        self.times = np.linspace(0, end, 101)
        # With r̃ = r the oscillator stays bounded, and from positive blocks so does the chain.
        blocks = np.random.default_rng(1).uniform(-1, 1, (2, self.sites, 1, n, n)) / np.sqrt(n)
        if name == "chain":
            blocks = 0.2 * (blocks + blocks.mT)
            blocks[0] += np.eye(n)
            blocks[1] = 0
        # Derivative, site, r or r̃, vector, component.
        self.start: Array = np.repeat(blocks, 2, axis=2)

    def __str__(self) -> str:
        return f"{self.name.capitalize()} | {self.n} | {self.end:g}"

    def arguments(self, tolerance: float) -> list[str]:
        """Writes the values, and returns the command's line."""
        path = HERE / "target/values.toml"
        with path.open("w") as file:
            for order, site, half in np.ndindex(*self.start.shape[:3]):
                name = "d" * order + (f"U{site + 1}" if self.sites > 1 else "U")
                print(
                    f"{name}_{['r', 'rt'][half]} =",
                    self.start[order, site, half].tolist(),
                    file=file,
                )
        flags = (
            f"solve --form p2 --shape {self.n},1 --to {self.end} --tolerance {tolerance}".split()
        )
        sites = ["--sites", "3"] if self.sites > 1 else []
        return [str(COMMAND), *flags, *sites, "--values", str(path), EQUATIONS[self.name]]

    def command(self, tolerance: float) -> Result:
        seconds, lines = launch(self.arguments(tolerance), "")
        rows = np.loadtxt(lines[1:], delimiter=",")[:, 1:]
        return Result(seconds, rows.reshape(101, self.sites, 2, 2, self.n, self.n).swapaxes(1, 2))

    def typed(self, tolerance: float) -> Result:
        arguments = [str(x) for x in (TYPED, self.name, self.n, self.end, tolerance)]
        seconds, lines = launch(arguments, " ".join(map(str, self.start.ravel().tolist())))
        return Result(
            seconds, np.loadtxt(lines, delimiter=",")[:, 1:].reshape(101, *self.start.shape)
        )

    def truth(self) -> Array:
        return self.typed(1e-15).rows

    def force(self, u: Any, v: Any, inverse: Callable[[], Any]) -> Any:
        """The acceleration. Each array holds its block or the block's transpose: either will do."""
        if self.name == "oscillator":
            (x, y), force = u[0], -u - v / 1000
            gram = y.T @ x
            force[0, 0] -= x @ gram
            force[0, 1] -= y @ gram.T
            return force
        w = inverse()
        return v @ w @ v + u[[1, 2, 0]] - u @ w[[2, 0, 1]] @ u

    def scipy(self, tolerance: float) -> Run:
        def slope(_: float, y: Array) -> Array:
            u, v = y.reshape(self.start.shape)
            return np.concatenate([v, self.force(u, v, lambda: np.linalg.inv(u))], axis=None)

        def run() -> Result:
            started = time.perf_counter()
            span, start = (0.0, self.end), self.start.ravel()
            rows = solve_ivp(
                slope, span, start, "DOP853", self.times, rtol=tolerance, atol=tolerance
            ).y
            return Result(time.perf_counter() - started, rows.T.reshape(101, *self.start.shape))

        return run

    def heyoka(self, tolerance: float) -> Run:
        """Its run alone, with the compiling done.

        It has no matrix inverse, so the chain's inverses W are unknowns too, with Ẇ = −WU̇W.
        """
        import heyoka  # type: ignore[import-untyped]

        start = self.start
        if self.name == "chain":
            start = np.concatenate([start, np.linalg.inv(start[:1])])
        names = np.reshape(heyoka.make_vars(*(f"x{i}" for i in range(start.size))), start.shape)
        u, v, *inverses = names
        slopes = [v, self.force(u, v, lambda: inverses[0]), *(-(w @ v @ w) for w in inverses)]
        system = list(zip(names.ravel(), np.ravel(slopes), strict=True))
        # Its manual advises the compact mode for large systems, which are slow to compile.
        is_compact = start.size > 64
        solver = heyoka.taylor_adaptive(
            system, start.ravel(), tol=tolerance, compact_mode=is_compact
        )

        def run() -> Result:
            solver.time, solver.state[:] = 0.0, start.ravel()
            started = time.perf_counter()
            rows = solver.propagate_grid(self.times)[-1]
            return Result(time.perf_counter() - started, rows.reshape(101, *start.shape)[:, :2])

        return run


def launch(arguments: list[str], given: str) -> tuple[float, list[str]]:
    """The time of a whole process, and its lines, which go to a file."""
    path = HERE / "target/rows.csv"
    with path.open("w") as file:
        started = time.perf_counter()
        subprocess.run(
            arguments, input=given.encode(), stdout=file, stderr=subprocess.DEVNULL, check=True
        )
        seconds = time.perf_counter() - started
    return seconds, path.read_text().splitlines()
