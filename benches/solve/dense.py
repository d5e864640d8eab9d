"""Two equations in dense K×K matrices, for the command and for SciPy."""

import time
from typing import Any

import numpy as np
from scipy.integrate import solve_ivp

from problems import COMMAND, HERE, Result, Run, launch

# The equations, and the relations that they keep.
EQUATIONS = {
    "Riccati": ("P' = A^T P + PA - PGP + Q cos(t)^2", "P^T = P, G^T = G, Q^T = Q"),
    "Yang–Mills": ("X'' = -[Y, [Y, X]]; Y'' = -[X, [X, Y]]", "X^† = X, Y^† = Y"),
}
ROWS = 11


class Dense:
    """The Riccati equation is real and driven, so that it never settles. Yang–Mills is Hermitian."""

    def __init__(self, name: str, k: int, end: float) -> None:
        self.name, self.k, self.end = name, k, end
        a, b, c, d = np.random.default_rng(1).normal(size=(4, 2, k, k)) / np.sqrt(4 * k)
        self.start: dict[str, Any]
        self.constants: dict[str, Any] = {}
        if name == "Riccati":
            self.start = {"P": np.eye(k)}
            self.constants = {"A": a[0] - a[0].T + a[1] / 4, "G": b[0] @ b[0].T, "Q": c[0] @ c[0].T}
        else:
            halves = (x[0] + 1j * x[1] for x in (a, b, c, d))
            names = ("X", "dX", "Y", "dY")
            self.start = {x: (y + y.conj().T) / 2 for x, y in zip(names, halves, strict=True)}

    def __str__(self) -> str:
        return f"{self.name} | {self.k} | {self.end:g}"

    def command(self, tolerance: float, form: str = "dense", is_reduced: bool = True) -> Result:
        path, (equations, relations) = HERE / "target/values.toml", EQUATIONS[self.name]
        values = self.start | self.constants
        path.write_text("".join(f"{name} = {x.tolist()}\n" for name, x in values.items()))
        shape = self.k if form == "dense" else self.k // 2
        flags = f"solve --form {form} --shape {shape} --to {self.end} --tolerance {tolerance}"
        arguments = [str(COMMAND), *flags.split(), "--points", str(ROWS), "--values", str(path)]
        seconds, lines = launch([*arguments, *["--where", relations] * is_reduced, equations], "")
        return Result(seconds, np.loadtxt(lines[1:], delimiter=",")[:, 1:])

    def truth(self) -> Any:
        return self.command(1e-15).rows

    def slope(self, t: float, y: Any) -> Any:
        if self.name == "Riccati":
            p, (a, g, q) = y.reshape(self.k, self.k), self.constants.values()
            return (a.T @ p + p @ a - p @ g @ p + q * np.cos(t) ** 2).ravel()
        x, dx, y, dy = y.reshape(4, self.k, self.k)
        c = x @ y - y @ x
        return np.concatenate([dx, y @ c - c @ y, dy, c @ x - x @ c], axis=None)

    def scipy(self, tolerance: float) -> Run:
        start, times = np.ravel(list(self.start.values())), np.linspace(0, self.end, ROWS)

        def run() -> Result:
            started = time.perf_counter()
            span = (0.0, self.end)
            rows = solve_ivp(
                self.slope, span, start, "DOP853", times, rtol=tolerance, atol=tolerance
            ).y
            return Result(time.perf_counter() - started, rows.T.copy().view(float))

        return run
