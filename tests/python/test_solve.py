"""`vecparam solve` against SciPy on dense matrices, for generated equations in every form."""

import os
import random
import subprocess
import tempfile
import tomllib
import unittest
from collections.abc import Callable
from pathlib import Path
from typing import Any
from xml.etree import ElementTree

import numpy as np
from numpy.linalg import inv, matrix_power
from scipy.integrate import solve_ivp
from test_numpy import Arrays, Space, named, spaces

# An expression as text, and as a function of the dense matrices and scalars by name.
Formula = tuple[str, Callable[[Arrays], Any]]
ROUNDS = int(os.environ.get("ROUNDS", "3"))


def solve(flags: str, equation: str, *more: str) -> Arrays:
    """Each column by its name, with complex ones joined."""
    command = [os.environ["VECPARAM"], "solve", *flags.split(), *more, equation]
    done = subprocess.run(command, check=False, capture_output=True, encoding="utf-8")
    assert done.returncode == 0, done.stderr
    header, *rows = done.stdout.splitlines()
    columns = dict(zip(header.split(","), np.loadtxt(rows, delimiter=",").T, strict=True))
    return {
        name.removesuffix("_re"): column + 1j * columns[name[:-2] + "im"]
        if name.endswith("_re")
        else column
        for name, column in columns.items()
        if not name.endswith("_im")
    }


def spelled(value: Any) -> str:
    """As Python prints it, which is not quite TOML."""
    return str(np.asarray(value).tolist())


class Generator:
    """Random expressions in U, U', V, the constant N, the coefficients A and B, c and ω(t)."""

    def __init__(self, space: Space, seed: int, is_complex: bool) -> None:
        self.space, self.random, self.is_complex = space, random.Random(seed), is_complex
        self.is_pauli = not space.is_graded
        self.is_quaternion = "pauli" in space.form
        self.can_invert = self.is_pauli or space.shape[1] == (*space.shape, 1)[2]
        self.letters = ["U", "U'", "V", "N"]

    def scalar(self, depth: int) -> Formula:
        choices: list[Formula] = [
            ("c", lambda m: m["c"]),
            ("(3/4)", lambda m: 0.75),
            ("ω", lambda m: 1 + np.cos(2 * m["t"]) / 2),
            ("e^{-t}", lambda m: np.exp(-m["t"])),
            (r"\sqrt{2 + t}", lambda m: np.sqrt(2 + m["t"])),
            ("(1/(2 + c^2))", lambda m: 1 / (2 + m["c"] ** 2)),
        ]
        if self.is_complex:
            choices.append(("e^{it}", lambda m: np.exp(1j * m["t"])))
        if depth > 0 and self.random.random() < 0.4:
            text, f = self.matrix(False, depth - 1)
            return f"tanh(tr({text})/40)", lambda m: np.tanh(np.trace(f(m)) / 40)
        return self.random.choice(choices)

    def leaf(self, odd: bool) -> Formula:
        if odd or self.is_pauli:
            name = self.random.choice(self.letters)
            if self.can_invert and name in "UN" and self.random.random() < 0.4:
                return f"({name}^-1)", lambda m: inv(m[name])
        elif (name := self.random.choice("ABI")) == "I":
            return name, lambda m: np.eye(self.space.size)
        return name, lambda m: m[name]

    def matrix(self, odd: bool, depth: int) -> Formula:
        if depth == 0:
            return self.leaf(odd)
        kind = self.random.choice(
            ["product"] * 3 + ["sum"] * 2 + ["[", "{", "scaled", "power", "flip"]
        )
        first = odd if kind in ("sum", "scaled", "flip") else self.random.random() < 0.7
        a, f = self.matrix(first or (odd and kind == "power"), depth - 1)
        if kind == "scaled":
            s, g = self.scalar(depth - 1)
            return f"({s} * {a})", lambda m: g(m) * f(m)
        if kind == "power":
            n = self.random.choice([3, 5, 7] if odd else [2, 4, 6]) if depth == 1 else 2 + odd
            return f"(({a})^{n})", lambda m: matrix_power(f(m), n)
        if kind == "flip" and (self.is_quaternion or self.is_complex and not self.space.sign):
            return f"(({a})^†)", lambda m: f(m).conj().T
        if kind == "flip":
            return f"(({a})^T)", lambda m: f(m).T
        b, g = self.matrix(odd if kind == "sum" else odd != first, self.random.randrange(depth))
        return {
            "product": (f"({a} * {b})", lambda m: f(m) @ g(m)),
            "sum": (f"({a} - 2 * {b})", lambda m: f(m) - 2 * g(m)),
            "[": (f"[{a}, {b}]", lambda m: f(m) @ g(m) - g(m) @ f(m)),
            "{": (rf"\{{{a}, {b}\}}", lambda m: f(m) @ g(m) + g(m) @ f(m)),
        }[kind]

    def right_side(self) -> Formula:
        (a, f), sign = self.matrix(True, 3), self.space.sign
        if sign:
            return f"{a} {'+-'[sign < 0]} ({a})^T", lambda m: f(m) + sign * f(m).T
        return a, f


class AgainstSciPy(unittest.TestCase):
    def compare(self, space: Space, seed: int) -> None:
        is_complex, is_whole = seed % 2 == 1, seed % 3 == 0
        generator = Generator(space, seed, is_complex)
        (x, defined), (v, dv) = generator.right_side(), generator.right_side()
        generator.letters += ["X", "V'"]
        (u, ddu), (watch, watched) = generator.right_side(), generator.matrix(False, 2)
        # The last terms bring in every name, and make N odd and A and B even.
        names = "N" if generator.is_pauli else "N + AU + UA + BV + VB"
        equation = f"U'' = {u}; V' = {v}; X = {x}; Y = cω * ({names})"

        given: Arrays = {"c": 0.5 + 0.25j if is_complex else 0.5}
        lines = [f"c = {given['c']}", "omega = 1 + cos(2t)/2"]
        for name in ["U", "U'", "V", "N"] + ["A", "B"] * (not generator.is_pauli):
            dense, arrays = space.coefficient() if name in "AB" else self.unknown(generator)
            if not is_complex:
                arrays = {part: np.real(array) for part, array in arrays.items()}
                dense = dense if generator.is_quaternion else dense.real
            scale = 1 / np.linalg.norm(dense, 2)
            given[name], key = dense * scale, name.replace("U'", "dU")
            values = {key: dense} if is_whole else named(key, arrays)
            lines += [f"{key} = {spelled(value * scale)}" for key, value in values.items()]

        def matrices(t: float, y: Any) -> Arrays:
            m = given | dict(zip(["U", "U'", "V"], y.reshape(3, space.size, -1), strict=True), t=t)
            return m | {"X": defined(m), "V'": dv(m)}

        def slope(t: float, y: Any) -> Any:
            m = matrices(t, y)
            return np.ravel([m["U'"], ddu(m), m["V'"]])

        # Short enough to meet no pole, and long enough for every term to show.
        start = np.ravel([given["U"], given["U'"], given["V"]]).astype(complex)
        end = 0.02 / np.linalg.norm(slope(0, start)) * (-1) ** (seed // 2)
        final = solve_ivp(slope, (0, end), start, "DOP853", rtol=1e-13, atol=1e-13).y[:, -1]
        m = matrices(end, final)

        shape = " --shape " + ",".join(map(str, space.shape)) if space.shape else ""
        with (
            self.subTest(flags=space.flags + shape, equation=equation),
            tempfile.TemporaryDirectory() as folder,
        ):
            path = Path(folder, "values.toml")
            path.write_text("\n".join(lines), encoding="utf-8")
            flags = f"{space.flags}{shape} --to {end} --points 2 --tolerance 1e-13"
            columns = solve(flags, equation, "--values", str(path), "--watch", f"tr({watch})")
            expected = {"watch_1": np.trace(watched(m))}
            for name in ("U", "U'", "V", "X"):
                for key, array in named(name.replace("U'", "dU"), space.vectors(m[name])).items():
                    expected |= {
                        "_".join([key, *map(str, i)]): array[i] for i in np.ndindex(array.shape)
                    }
            largest = max(1, abs(m["X"]).max())
            for key, value in expected.items():
                scale = largest if key[0] == "X" else max(1, abs(value)) * 100 ** (key == "watch_1")
                self.assertLess(abs(columns[key][-1] - value), 1e-10 * scale, key)

    def unknown(self, generator: Generator) -> tuple[Any, Arrays]:
        """One that is far from singular, if it can be inverted."""
        space = generator.space
        while True:
            dense = space.unknown()
            if generator.is_quaternion and not generator.is_complex:
                dense[1::2, ::2], dense[1::2, 1::2] = -dense[::2, 1::2].conj(), dense[::2, ::2].conj()
            used = dense if generator.is_complex or generator.is_quaternion else dense.real
            if not generator.can_invert or np.linalg.cond(used) < 12:
                return dense, space.vectors(dense)

    def test_generated_equations(self) -> None:
        shapes = [
            ((2, 2, 2), (3, 1)),
            ((2, 1, 3), (2, 4)),
            ((1, 7, 2), (1, 1)),
            ((3, 3, 2), (5, 1)),
        ]
        every = [space for p1, p2 in shapes for space in spaces(p1, p2)] + [Space("pauli")] * 5
        for seed, space in enumerate(every * ROUNDS):
            self.compare(space, seed)

    def test_generated_equations_in_matrices_of_any_size(self) -> None:
        every = [Space("block-pauli", n) for n in (1, 2, 3, 5)] + [Space("dense", 1)]
        every += [Space("dense", k) for k in (2, 4, 5, 9)] + [Space("block-pauli", 2)] * 2
        for seed, space in enumerate(every * 2 * ROUNDS):
            self.compare(space, seed)


class Files(unittest.TestCase):
    def test_saved_values_are_strict_toml_and_the_plot_is_xml(self) -> None:
        watch = "tr(M^2) % <b>&amp; \x01"
        with tempfile.TemporaryDirectory() as folder:
            values, plot = Path(folder, "values.toml"), Path(folder, "plot.svg")
            more = ["--save-values", str(values), "--plot", str(plot), "--watch", watch]
            flags = r"--form pauli --to 1 --random 1 --set omega=\cos{t} --set M_rho=1e-30-2j"
            solve(flags, "M' = ωM", *more)
            saved = tomllib.loads(values.read_text(encoding="utf-8"))
            texts = [(element.text or "").strip() for element in ElementTree.parse(plot).iter()]
        self.assertEqual(
            (saved["ω"], saved["M_rho"], len(saved["M_r"])), (r"\cos{t}", "1e-30-2.0i", 3)
        )
        self.assertIn("tr(M²) % <b>&amp;", texts)
