"""The printed Python against dense NumPy matrices, which are built here from the paper's layouts."""

import itertools
import re
import subprocess
import sys
import tempfile
import unittest
from collections.abc import Callable
from pathlib import Path
from typing import Any

import numpy as np
from command import EVERY_NAME, ISOCHRONOUS, LATIN, NAHM, SAMPLES, TODA, vecparam
from numpy.linalg import inv, matrix_power
from scipy.integrate import solve_ivp
from scipy.spatial.transform import Rotation

Arrays = dict[str, Any]
RNG = np.random.default_rng(1)
SIGMA = np.array([[[0, 1], [1, 0]], [[0, -1j], [1j, 0]], [[1, 0], [0, -1]]])


def load(flags: str, equation: str) -> Callable[..., Arrays]:
    module: Arrays = {}
    exec(vecparam(flags, equation, "python"), module)  # noqa: S102
    return module["right_hand_side"]


def draw(*shape: int) -> Any:
    return RNG.normal(size=shape) + 1j * RNG.normal(size=shape)


class Space:
    """One form at one shape: where each entry of each array lies in the dense matrix."""

    def __init__(self, form: str, *shape: int, sign: int = 0, general: bool = False) -> None:
        self.form, self.shape, self.sign, self.general = form, shape, sign, general
        self.flags = f"--form {form}" + " --general" * general
        self.flags += {0: "", 1: " --reduce symmetric", -1: " --reduce antisymmetric"}[sign]
        self.is_graded = form in ("p1", "p2")
        rows = {"p1": sum(shape[1:]), "p2": sum(shape[1:]) + 1, "dense": 1}.get(form, 2)
        self.size = rows * (*shape, 1)[0]

    def vectors(self, dense: Any) -> Arrays:
        if self.form == "dense":
            return {"": dense}
        if self.form == "block-pauli":
            split = dense.reshape(self.shape[0], 2, -1, 2)
            rho, r = np.einsum("jaka->jk", split), np.einsum("sab,jbka->jks", SIGMA, split)
            return {"rho": rho / 2, "r": r / 2j}
        if self.form == "pauli":
            return {"rho": np.trace(dense) / 2, "r": np.einsum("sab,ba->s", SIGMA, dense) / 2j}
        n, labels = self.shape[:2]
        blocks = dense.reshape(n, self.size // n, n, -1)
        if self.form == "p1":
            r = np.einsum("jlks->jkls", blocks[:, :labels, :, labels:])
            rt = np.einsum("jskl->jkls", blocks[:, labels:, :, :labels])
        else:
            r, rt = np.einsum("snl->nls", blocks[:, 0, :, 1:]), blocks[:, 1:, :, 0]
        return {"r": r} if self.sign else {"r": r, "rt": rt}

    def unknown(self) -> Any:
        dense = draw(self.size, self.size)
        if not self.is_graded:
            return dense + self.sign * dense.T
        first = self.shape[1] if self.form == "p1" else 1
        side = np.arange(self.size) % (self.size // self.shape[0]) < first
        dense *= side[:, None] != side
        return dense + self.sign * dense.T

    def coefficient(self) -> tuple[Any, Arrays]:
        n, labels = self.shape[:2]
        small, large = draw(n, n), draw(n, n, labels, labels)
        if self.sign:
            small, large = small + small.T, large + large.transpose(1, 0, 3, 2)
        blocks = np.zeros((n, self.size // n) * 2, complex)
        if self.form == "p2":
            blocks[:, 0, :, 0] = small[0, 0] * np.eye(n)
            blocks[:, 1:, :, 1:] = large.transpose(0, 2, 1, 3)
            return blocks.reshape(self.size, -1), {"alpha": small[0, 0], "at": large}
        a = large if self.general else large[:, :, 0, 0]
        full = a if self.general else np.multiply.outer(a, np.eye(labels))
        blocks[:, :labels, :, :labels] = full.transpose(0, 2, 1, 3)
        blocks[:, labels:, :, labels:] = np.einsum("jk,st->jskt", small, np.eye(self.shape[2]))
        return blocks.reshape(self.size, -1), {"a": a, "at": small}


def named(name: str, arrays: Arrays) -> Arrays:
    return {f"{name}_{part}".removesuffix("_"): array for part, array in arrays.items()}


def spaces(p1: tuple[int, ...], p2: tuple[int, ...]) -> list[Space]:
    kinds = (("p1", p1, False), ("p1", p1, True), ("p2", p2, False))
    both = itertools.product(kinds, (0, 1, -1))
    return [Space(form, *shape, sign=sign, general=g) for (form, shape, g), sign in both]


# The forms that hold any matrix of their size.
WHOLE = [Space("block-pauli", 1), Space("block-pauli", 2), Space("dense", 1), Space("dense", 3)]


class AgainstDenseMatrices(unittest.TestCase):
    def compare(
        self,
        space: Space,
        equation: str,
        names: str,
        dense: Callable[..., Arrays],
        shaped: bool = True,
        **scalars: complex,
    ) -> None:
        """`names` are the arguments of `dense`, of which A, B, L and O are coefficients."""
        matrices, arguments = [], dict(scalars)
        for name in names.split():
            if name in "ABLO":
                matrix, arrays = space.coefficient()
            else:
                matrix = space.unknown()
                arrays = space.vectors(matrix)
            matrices.append(matrix)
            arguments |= named(name, arrays)
        expected: Arrays = {}
        for name, matrix in dense(*matrices).items():
            expected |= named(name, space.vectors(matrix))
        shape = " --shape " + ",".join(map(str, space.shape))
        for flags in [space.flags] + [space.flags + shape] * (shaped and space.form != "pauli"):
            with self.subTest(flags=flags, equation=equation):
                result = load(flags, equation)(**arguments)
                self.assertEqual(result.keys(), expected.keys())
                for key, array in expected.items():
                    self.assertEqual(result[key].shape, array.shape)
                    np.testing.assert_allclose(
                        result[key], array, 0, 1e-9 * abs(array).max() + 1e-12
                    )

    def test_polynomials(self) -> None:
        def dense(u: Any, du: Any, v: Any, a: Any, b: Any) -> Arrays:
            word = a @ u @ b @ du @ v + v @ du @ b @ u @ a
            return {"U": a @ u + u @ a + 0.75j * word / 4 - 3 * du, "V": 0 * v}

        equation = "U'' + tU' = {A, U} + 3/4 i (A U B U' V + V U' B U A)/c^2; V' = 0"
        for space in spaces((2, 3, 4), (3, 2)):
            self.compare(space, equation, "U dU V A B", dense, c=2, t=3)

    def test_inverses(self) -> None:
        def toda(*matrices: Any) -> Arrays:
            u, du = matrices[:3], matrices[3:]
            return {
                f"U{n}": du[n] @ inv(u[n]) @ du[n] + u[n - 2] - u[n] @ inv(u[n - 1]) @ u[n]
                for n in range(3)
            }

        def chained(u: Any, du: Any, _: Any) -> Arrays:
            dv = inv(du) + matrix_power(u, -3)
            return {"U": inv(dv), "V": dv}

        for space in [*spaces((2, 2, 2), (3, 1)), Space("p2", 1, 1), Space("pauli"), *WHOLE]:
            self.compare(space, TODA, "U0 U1 U2 dU0 dU1 dU2", toda)
            self.compare(space, "U'' = V'^-1; V' = U'^-1 + U^-3", "U dU V", chained)

    def test_pauli_products(self) -> None:
        def nahm(*m: Any) -> Arrays:
            return {f"M{n}": m[n - 2] @ m[n - 1] - m[n - 1] @ m[n - 2] for n in range(3)}

        def words(x: Any, y: Any, z: Any) -> Arrays:
            long = x @ y @ z @ inv(y) @ x @ z
            return {"X": long, "Y": 3 * np.eye(2), "Z": 0 * z, "W": long @ long}

        self.compare(Space("pauli"), NAHM, "M0 M1 M2", nahm)
        self.compare(
            Space("pauli"), "W = X'^2; X' = XYZY^-1XZ; Y' = c; Z' = 0", "X Y Z", words, c=3
        )

    def test_any_product_of_whole_matrices(self) -> None:
        def dense(x: Any, y: Any, n: Any) -> Arrays:
            one = np.eye(len(x))
            dx = x @ y @ n @ x.conj().T - 3 * inv(y).conj().T + np.trace(x @ n @ y + one) * one
            return {"X": dx, "Y": np.trace(y) * y.conj().T + 0.5j * one + n, "Z": 0 * x}

        equation = "X' = X Y N X^† - 3Y^{-†} + tr(X N Y + I); Y' = tr(Y) Y^† + i/2 + N; Z = 0 X"
        for space in [*WHOLE, Space("block-pauli", 3)]:
            self.compare(space, equation, "X Y N", dense)

    def test_block_pauli_equations_are_covariant(self) -> None:
        rotation = Rotation.from_rotvec([0.3, -1.1, 0.7]).as_matrix()
        given = {f"{x}_rho": draw(2, 2) for x in "XY"} | {f"{x}_r": draw(2, 2, 3) for x in "XY"}

        def turned(arrays: Arrays, turn: Any) -> Arrays:
            return {key: x @ turn.T if key.endswith("_r") else x for key, x in arrays.items()}

        for shape in ("", " --shape 2"):
            force = load(f"--form block-pauli{shape}", "X' = XYX^†Y + 1; Y' = tr(XY^2) X^-1 Y")
            for key, value in force(**turned(given, rotation)).items():
                np.testing.assert_allclose(value, turned(force(**given), rotation)[key], 1e-9)
            # A wedge makes them change under a reflection.
            mirrored = force(**turned(given, -np.eye(3)))["X_rho"]
            self.assertGreater(abs(mirrored - force(**given)["X_rho"]).max(), 0.1)

    def test_more_indices_than_einsum_takes(self) -> None:
        for space in (Space("p1", 3, 2, 3), Space("p2", 3, 2)):
            self.compare(
                space, "U' = U^61", "U", lambda u: {"U": matrix_power(u, 61)}, shaped=False
            )

    def test_names_stay_names(self) -> None:
        names = [*LATIN.split(), *"αβγδεζηθικλμνξπρστυφχψω", "s1", "μ1"]
        scalars = dict(zip(names, np.exp(draw(len(names)) / 9), strict=True))
        factor = np.prod(list(scalars.values()))

        def dense(n: Any, a: Any, b: Any) -> Arrays:
            return {"N": factor * (a @ n @ n @ n + n @ n @ n @ a) + b @ n @ b}

        for space in (Space("p1", 2, 1, 3), Space("p2", 2, 2)):
            self.compare(space, EVERY_NAME, "N L O", dense, **scalars)


class InUse(unittest.TestCase):
    def test_the_isochronous_period(self) -> None:
        force, omega = load("--form p2", ISOCHRONOUS), 1.5

        def rate(t: float, y: Any) -> Any:
            r, rt, dr, drt = y.reshape(4, 3, 2, 3)
            second = force(W_r=r, W_rt=rt, dW_r=dr, dW_rt=drt, ω=omega, c=1 + 0.5j, t=t)
            return np.ravel([dr, drt, second["W_r"], second["W_rt"]])

        start, times = 0.06 * draw(72), np.array([1, 2]) * np.pi / omega
        orbit = solve_ivp(rate, (0, times[1]), start, "DOP853", times, rtol=1e-12, atol=1e-12)
        self.assertGreater(abs(orbit.y[:, 0] - start).max(), 0.1)
        np.testing.assert_allclose(orbit.y[:, 1], start, atol=1e-9)

    def test_wrong_arguments_are_refused(self) -> None:
        r, square = np.ones((2, 1, 2)), np.ones((2, 2, 1, 1))
        force = load("--form p2 --reduce symmetric", "U'' = AU + UA")
        with self.assertRaisesRegex(ValueError, "A_at has shape"):
            force(U_r=r, A_alpha=1, A_at=np.ones((1, 1, 1, 1)))
        with self.assertRaisesRegex(ValueError, "A_at must be symmetric"):
            force(U_r=r, A_alpha=1, A_at=square.cumsum(axis=0))
        with self.assertRaisesRegex(ValueError, "U_r has shape"):
            load("--form p2 --reduce symmetric", "U' = U^-1")(U_r=np.ones((2, 2, 2)))
        with self.assertRaises(np.linalg.LinAlgError):
            load("--form pauli", "M' = M^-1")(M_rho=1, M_r=[1j, 0, 0])

    def test_integers_do_not_wrap(self) -> None:
        cube = load("--form p2 --reduce symmetric", "U' = U^3")(U_r=[[[2**30]]])
        self.assertEqual(cube["U_r"].item(), 2.0**90)

    def test_the_manual_runs(self) -> None:
        page = Path(__file__).parents[2].joinpath("docs/command.md").read_text(encoding="utf-8")
        [(flags, equation, name)] = re.findall(r'vecparam (.*) --format python "(.*)" > (.*)', page)
        [script] = re.findall(r"```python\n(.*?)```", page, re.DOTALL)
        with tempfile.TemporaryDirectory() as folder:
            Path(folder, name).write_text(vecparam(flags, equation, "python"), encoding="utf-8")
            subprocess.run([sys.executable, "-c", script], cwd=folder, check=True)

    def test_modules_pass_ruff_and_mypy(self) -> None:
        with tempfile.TemporaryDirectory() as folder:
            for i, sample in enumerate(SAMPLES):
                Path(folder, f"sample{i}.py").write_text(vecparam(*sample, "python"), "utf-8")
            for tool in (["ruff", "check"], ["mypy", "--strict"]):
                subprocess.run([sys.executable, "-m", *tool, "."], cwd=folder, check=True)
