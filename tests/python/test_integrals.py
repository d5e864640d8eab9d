"""The printed integrals along SciPy's trajectories of dense matrices, and as Python and LaTeX."""

import json
import subprocess
import sys
import tempfile
import unittest
from collections.abc import Callable
from pathlib import Path
from typing import Any

import numpy as np
from command import NAHM, TODA, vecparam
from numpy.linalg import inv
from scipy.integrate import solve_ivp
from test_latex import KATEX
from test_numpy import Arrays, Space, named, spaces

OSCILLATORS = "U'' = AU + UA + cU^3"
GARNIER = "U'' = AU + UA - tr(U^2) U + tr(A) U"
KONTSEVICH = "u' = uv - uv^-1 - v^-1; v' = -vu + vu^-1 + u^-1"
YANG_MILLS = "X'' = -[Y, [Y, X]]; Y'' = -[X, [X, Y]]"
LARGER = [Space("block-pauli", 2), Space("dense", 3)]

SAMPLES = [
    ("--form p1 --degree 6", OSCILLATORS),
    ("--form p2 --degree 5 --shape 3,1 --reduce symmetric", OSCILLATORS),
    ("--form p2 --shape 2,2", GARNIER),
    ("--form p1", TODA),
    ("--form p2", "U' = UAU^2 - U^2AU"),
    ("--form p1 --degree 3", r"U''' = 0; \Psi' = \varepsilon U''/(1 + \sqrt[3]{a})"),
    ("--form p2", "U'' = U U^T U"),
    ("--form p2", "U'' = -U' - U^3"),
    ("--form pauli", KONTSEVICH),
    ("--form pauli --degree 2", r"i\hbar\dot\rho = [\mathbf{h}, \rho]; M' = i[\rho, M]"),
    ("--form block-pauli --degree 3", KONTSEVICH),
    ("--form block-pauli --shape 2 --where X^†=X,Y^†=Y", YANG_MILLS),
    ("--form dense", KONTSEVICH),
    ("--form dense --shape 4 --where X^T=X,N^T=-N", "X' = [X^2, N]"),
    ("--form p1 --where U^†=U,A^†=A", OSCILLATORS),
    ("symmetries --form p2", OSCILLATORS),
    ("symmetries --form p1 --degree 3", TODA),
    ("symmetries --form dense --degree 2", r"X1' = \tau; Y' = X1"),
    ("integrable --form p2 --shape 2,1 --vectors", OSCILLATORS),
    ("integrable --form pauli --degree 2", NAHM),
    ("integrable --form pauli --degree 2", "U'' = -U' - U^3/(1 + a)"),
    ("integrable --form dense --shape 4 --where X^T=X,N^T=-N", "X' = [X^2, N]"),
]


def search(flags: str, equation: str, output: str = "python") -> str:
    """The verb is `integrals`, unless the flags start with another."""
    return vecparam("integrals " * flags.startswith("-") + flags, equation, output)


def load(flags: str, equation: str) -> Arrays:
    module: Arrays = {}
    exec(search(flags, equation), module)  # noqa: S102
    return module


def commutator(a: Any, b: Any) -> Any:
    return a @ b - b @ a


def blocks(space: Space, even: Any) -> Arrays:
    """The diagonal blocks of a dense matrix, with the axes that the module gives them."""
    n, labels = space.shape[:2]
    split = even.reshape(n, space.size // n, n, -1)
    if space.form == "p2":
        return {"labels": split[:, 1:, :, 1:].swapaxes(1, 2), "components": split[:, 0, :, 0]}
    return {
        "labels": split[:, :labels, :, :labels].swapaxes(1, 2),
        "components": split[:, labels:, :, labels:].swapaxes(1, 2),
    }


def momentum(space: Space, even: Any) -> Any:
    block = blocks(space, even)["components"]
    return block if space.form == "p2" else np.einsum("jjst->st", block)


class AlongTrajectories(unittest.TestCase):
    def follow(
        self,
        space: Space,
        equation: str,
        names: str,
        rates: Callable[..., list[Any]],
        expected: Callable[..., Arrays] = lambda *_: {},
        degree: int = 4,
        **scalars: complex,
    ) -> None:
        """`names` are the state, then `|` and the constants. Both functions take those matrices."""
        moving, _, fixed = (part.split() for part in names.partition("|"))
        constants, arguments = [], dict(scalars)
        for name in fixed:
            matrix, arrays = space.coefficient() if name == "A" else (space.unknown(), {})
            constants.append(matrix / 4)
            arguments |= named(
                name, {k: v / 4 for k, v in (arrays or space.vectors(matrix)).items()}
            )
        start = np.array([space.unknown() / 4 for _ in moving])

        def slope(_: float, flat: Any) -> Any:
            return np.ravel(rates(*flat.reshape(start.shape), *constants))

        # Long enough to move the state by about a third.
        span = abs(start).max() / abs(slope(0, start)).max() / 3
        path = solve_ivp(slope, (0, span), start.ravel(), "DOP853", rtol=1e-12, atol=1e-12)
        self.assertTrue(path.success)
        integrals = load(f"{space.flags} --degree {degree}", equation)["integrals"]

        def at(state: Any) -> Arrays:
            given = dict(arguments)
            for name, matrix in zip(moving, state.reshape(start.shape), strict=True):
                given |= named(name, space.vectors(matrix))
            values: Arrays = integrals(**given)
            return values

        first, last = at(start), at(path.y[:, -1])
        elsewhere = at(np.array([space.unknown() / 4 for _ in moving]))
        with self.subTest(flags=space.flags, equation=equation):
            self.assertTrue(first)
            for key, value in first.items():
                scale = max(1, abs(value).max())
                self.assertLess(abs(last[key] - value).max(), 1e-9 * scale, key)
                self.assertGreater(abs(elsewhere[key] - value).max(), 1e-6 * scale, key)
            for key, value in expected(*start, *constants).items():
                np.testing.assert_allclose(first[key], value, 0, 1e-10, err_msg=key, strict=True)

    def test_oscillators(self) -> None:
        def rates(u: Any, du: Any, a: Any) -> list[Any]:
            return [du, a @ u + u @ a - 1.5 * u @ u @ u]

        for space in spaces((2, 2, 3), (3, 2)):

            def expected(u: Any, du: Any, _: Any, space: Space = space) -> Arrays:
                return {"I1_momentum": momentum(space, commutator(u, du))}

            self.follow(space, OSCILLATORS, "U dU | A", rates, expected, degree=6, c=-1.5)

    def test_an_even_matrix_and_an_energy(self) -> None:
        for space in spaces((2, 2, 3), (3, 2)):

            def expected(u: Any, du: Any, space: Space = space) -> Arrays:
                energy = np.trace(2 * du @ du - 0.5j * u @ u @ u @ u)
                return named("I1", blocks(space, commutator(u, du))) | {"I2": energy}

            self.follow(
                space, "U'' = cU^3", "U dU", lambda u, du: [du, 0.5j * u @ u @ u], expected, c=0.5j
            )

    def test_odd_matrices(self) -> None:
        def rates(x: Any, dx: Any, y: Any, dy: Any) -> list[Any]:
            force = (y - x) @ (y - x) @ (y - x)
            return [dx, force, dy, -force]

        for space in [*spaces((2, 2, 3), (3, 2)), Space("pauli")]:

            def expected(_x: Any, dx: Any, _y: Any, dy: Any, space: Space = space) -> Arrays:
                return named("I1", space.vectors(dx + dy))

            self.follow(space, "X'' = (Y - X)^3; Y'' = (X - Y)^3", "X dX Y dY", rates, expected)

    def test_an_odd_matrix_that_leaves_the_reduction(self) -> None:
        space, whole = Space("p1", 2, 2, 3, sign=-1), Space("p1", 2, 2, 3)
        self.follow(
            space,
            "X' = X; Y' = -2Y",
            "X Y",
            lambda x, y: [x, -2 * y],
            lambda x, y: named("I1", whole.vectors(x @ x @ y)),
            degree=3,
        )

    def test_lax_equations(self) -> None:
        def brockett(h: Any, n: Any) -> list[Any]:
            return [commutator(h, commutator(h, n))]

        def yang_mills(x: Any, dx: Any, y: Any, dy: Any) -> list[Any]:
            return [dx, -commutator(y, commutator(y, x)), dy, -commutator(x, commutator(x, y))]

        for space in (Space("p1", 2, 2, 3), Space("p2", 3, 2), Space("pauli"), *LARGER):
            self.follow(space, "X' = [X^2, N]", "X | N", lambda x, n: [commutator(x @ x, n)])
            self.follow(space, "H' = [H, [H, N]]", "H | N", brockett)
            self.follow(space, YANG_MILLS, "X dX Y dY", yang_mills)

    def test_inverses(self) -> None:
        def toda(*state: Any) -> list[Any]:
            u, du, rates = state[::2], state[1::2], []
            for n in range(3):
                force = du[n] @ inv(u[n]) @ du[n] + u[(n + 1) % 3] - u[n] @ inv(u[n - 1]) @ u[n]
                rates += [du[n], force]
            return rates

        def kontsevich(u: Any, v: Any) -> list[Any]:
            return [u @ v - u @ inv(v) - inv(v), -v @ u + v @ inv(u) + inv(u)]

        for space in (Space("p1", 2, 2, 2), Space("p2", 3, 1), Space("p2", 2, 1, sign=-1)):
            self.follow(space, TODA, "U0 dU0 U1 dU1 U2 dU2", toda)
        for space in (Space("pauli"), *LARGER):
            self.follow(space, KONTSEVICH, "u v", kontsevich)

    def test_nahm(self) -> None:
        def rates(*m: Any) -> list[Any]:
            return [commutator(m[i - 2], m[i - 1]) for i in range(3)]

        for space in (Space("pauli"), *LARGER):
            self.follow(space, NAHM, "M0 M1 M2", rates, degree=2)

    def test_traces_transposes_and_coefficients(self) -> None:
        def garnier(u: Any, du: Any, a: Any) -> list[Any]:
            return [du, a @ u + u @ a + (np.trace(a) - np.trace(u @ u)) * u]

        def transposes(u: Any, du: Any, a: Any) -> list[Any]:
            return [du, u @ u.T @ u + a @ u + a.T @ u]

        def twisted(u: Any, a: Any) -> list[Any]:
            return [u @ a @ u @ u - u @ u @ a @ u]

        for space in (Space("p1", 2, 2, 3), Space("p1", 2, 2, 3, general=True), Space("p2", 3, 2)):
            self.follow(space, GARNIER, "U dU | A", garnier, degree=5)
            self.follow(space, "U'' = UU^TU + AU + A^TU", "U dU | A", transposes)
            self.follow(space, "U' = UAU^2 - U^2AU", "U | A", twisted, degree=5)


class Printed(unittest.TestCase):
    def test_the_module_is_the_usual_one_with_one_more_function(self) -> None:
        flags = "--form p2 --shape 2,1 --reduce symmetric"
        usual, longer = vecparam(flags, OSCILLATORS, "python"), search(flags, OSCILLATORS)
        self.assertTrue(all(part in longer for part in usual.split("\n\n\n")))
        module = load(flags, OSCILLATORS)
        vectors = np.arange(4).reshape(2, 1, 2)
        given = {"U_r": vectors, "dU_r": vectors, "A_alpha": 1, "A_at": np.ones((2, 2, 1, 1))}
        self.assertEqual(module["right_hand_side"](**given, c=2, t=0).keys(), {"U_r"})
        self.assertEqual(module["integrals"](**given, c=2, t=0).keys(), {"I1_momentum", "I2"})

    def test_modules_pass_ruff_and_mypy(self) -> None:
        with tempfile.TemporaryDirectory() as folder:
            for i, sample in enumerate(SAMPLES):
                Path(folder, f"sample{i}.py").write_text(search(*sample), "utf-8")
            for tool in (["ruff", "check"], ["mypy", "--strict"]):
                subprocess.run([sys.executable, "-m", *tool, "."], cwd=folder, check=True)

    def test_latex_compiles_fits_and_renders(self) -> None:
        all_blocks = [search(*sample, "latex") for sample in SAMPLES]
        preamble = "\\documentclass{article}\n\\usepackage{amsmath}\n\\allowdisplaybreaks\n"
        document = preamble + "\n".join(["\\begin{document}", *all_blocks, "\\end{document}\n"])
        with tempfile.TemporaryDirectory() as folder:
            Path(folder, "samples.tex").write_text(document, encoding="ascii")
            command = ["pdflatex", "-interaction=nonstopmode", "-halt-on-error", "samples.tex"]
            result = subprocess.run(
                command, cwd=folder, capture_output=True, text=True, check=False
            )
        self.assertEqual(result.returncode, 0, result.stdout)
        self.assertNotIn("Overfull", result.stdout)
        command, given = ["node", "-e", KATEX], json.dumps(all_blocks)
        subprocess.run(command, input=given, stdout=subprocess.PIPE, encoding="utf-8", check=True)
