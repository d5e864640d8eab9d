"""Transposes, traces, constant odd matrices, functions and indices against dense matrices."""

import ast
import inspect
import itertools
import random
import unittest
from collections.abc import Callable

import numpy as np
from command import SAMPLES, vecparam
from numpy.linalg import inv
from test_numpy import Space, draw, load, named, spaces

EVERY_SPACE = [*spaces((2, 2, 2), (3, 1)), *spaces((2, 1, 3), (2, 2)), Space("pauli")]


def can_invert(space):
    return space.form == "pauli" or space.shape[1] == (space.shape[2] if space.form == "p1" else 1)


class Generator:
    """Makes a random expression's text and its dense value together."""

    def __init__(self, seed, space, values):
        self.random, self.space, self.values = random.Random(seed), space, values
        self.identity = np.eye(space.size)

    def leaf(self, names):
        name = self.random.choice(names)
        return name, self.values[name]

    def flipped(self, text, value):
        if self.space.form == "pauli" or self.random.random() < 0.4:
            return f"({text})^†", value.conj().T
        return f"({text})^T", value.T

    def scalar(self, depth):
        if depth == 0:
            return self.leaf("ct")
        (x, a), (y, b) = self.scalar(depth - 1), self.leaf("ct")
        even, matrix = self.even(depth - 1)
        return self.random.choice(
            [
                (f"tr({even})", np.trace(matrix)),
                (f"tr({even})", np.trace(matrix)),
                (f"(1/({x} + 2i))", 1 / (a + 2j)),
                (f"({x} - {y})^2", (a - b) ** 2),
                (f"tanh({x})", np.tanh(a)),
                (f"e^(i {y})", np.exp(1j * b)),
            ]
        )

    def even(self, depth):
        if depth == 0:
            return self.leaf("ABI")
        (x, a), (y, b) = self.odd(depth - 1), self.odd(0)
        (z, c), (w, d) = self.even(depth - 1), self.even(0)
        return self.random.choice(
            [
                (f"{x} * {y}", a @ b),
                (f"{x} * {w} * {y}", a @ d @ b),
                (f"({z} + {w})", c + d),
                (f"{z} * {w}", c @ d),
                self.flipped(z, c),
            ]
        )

    def odd(self, depth):
        if depth == 0:
            name, value = self.leaf("UUN")
            if can_invert(self.space) and self.random.random() < 0.2:
                return f"{name}^-1", inv(value)
            return name, value
        (x, a), (y, b) = self.odd(depth - 1), self.even(depth - 1)
        (z, k), (w, c) = self.scalar(depth), self.odd(0)
        return self.random.choice(
            [
                (f"{z} * {x}", k * a),
                (f"{z} * {x}", k * a),
                (f"{x} * {y}", a @ b),
                (f"[{y}, {x}]", b @ a - a @ b),
                (f"({x} - {w})", a - c),
                self.flipped(x, a),
            ]
        )


class AgainstDenseMatrices(unittest.TestCase):
    def compare(self, space, flags, equation, arguments, expected):
        """`expected` has the dense right side of each unknown."""
        shape = " --shape " + ",".join(map(str, space.shape))
        for more in [""] + [shape] * (space.form != "pauli"):
            with self.subTest(flags=space.flags + flags + more, equation=equation):
                result = load(space.flags + flags + more, equation)(**arguments)
                wanted = {}
                for name, matrix in expected.items():
                    wanted |= named(name, space.vectors(matrix))
                self.assertEqual(result.keys(), wanted.keys())
                for key, array in wanted.items():
                    self.assertEqual(result[key].shape, array.shape)
                    np.testing.assert_allclose(result[key], array, 0, 1e-8 * (1 + abs(array).max()))

    def matrices(self, space, odd, even=""):
        """Random dense matrices, and the arguments that stand for them."""
        values, arguments = {}, {}
        for name in odd.split() + even.split():
            if name in odd.split() or space.form == "pauli":
                values[name] = space.unknown()
                arrays = space.vectors(values[name])
            else:
                values[name], arrays = space.coefficient()
            arguments |= named(name, arrays)
        return values, arguments

    def test_generated_equations(self):
        compared = 0
        for seed, space in enumerate(EVERY_SPACE * 8 + [Space("pauli")] * 30):
            values, arguments = self.matrices(space, "U N", "A B")
            scalars = {"c": complex(draw()), "t": 0.7}
            values |= scalars | {"I": np.eye(space.size)}
            text, value = Generator(seed, space, values).odd(2)
            if "†" in text and "^T" in text or space.sign and "†" in text:
                # Together they can make a bare conjugate, which is refused.
                continue
            if space.sign:
                text, value = f"{text} + ({space.sign}) * ({text})^T", value + space.sign * value.T
            u, n, a, b = (values[name] for name in "UNAB")
            # These terms name everything, and settle which constants are odd.
            equation = f"U' = {text} + c t N + {{A, U}} + {{B, U}}"
            value = value + scalars["c"] * 0.7 * n + (a + b) @ u + u @ (a + b)
            self.compare(space, "", equation, arguments | scalars, {"U": value})
            compared += 1
        self.assertGreater(compared, 130)

    def test_adjoints_under_a_reduction(self):
        for space in EVERY_SPACE:
            values, arguments = self.matrices(space, "U", "A")
            u, a = values.values()
            u_h, a_h = u.conj().T, a.conj().T
            dense = u @ u_h @ u + (a_h @ u_h + u_h @ a_h) * np.conj(2j + 1) + np.trace(u_h @ u) * u
            equation = "U' = U U^† U + (c{A, U})^† + tr(U^† U) U"
            self.compare(space, "", equation, arguments | {"c": 2j + 1}, {"U": dense})

    def test_traces_of_coefficients(self):
        for space in EVERY_SPACE:
            values, arguments = self.matrices(space, "U", "A B")
            u, a, b = values.values()
            dense = (np.trace(a) + np.trace(a @ b @ a) * space.size + np.trace(a @ u @ b @ u)) * u
            equation = "U' = (tr(A) + tr(ABA) tr(I) + tr(AUBU)) U"
            self.compare(space, "", equation, arguments, {"U": dense})

    def test_functions(self):
        space, z, a = Space("pauli"), -0.6, 0.4
        values, arguments = self.matrices(space, "u")
        functions: dict[str, Callable] = {
            "ln": np.emath.log,
            "sqrt": np.emath.sqrt,
            "sec": lambda x: 1 / np.cos(x),
            "csch": lambda x: 1 / np.sinh(x),
            "cot": lambda x: 1 / np.tan(x),
        }
        functions |= {f: getattr(np, f) for f in ("sin", "cos", "tan", "sinh", "cosh", "exp")}
        scalars = {f"{name}(a z)": function(a * z) for name, function in functions.items()}
        scalars |= {
            r"a \sqrt[3]{z}": a * np.cbrt(z),
            r"a \sqrt[4]{z}": a * complex(z) ** 0.25,
            r"(a - 2a\cos 2z)": a - 2 * a * np.cos(2 * z),
            r"a^z / (1 - z^2)^2": a**z / (1 - z**2) ** 2,
            r"\frac{a(z)}{1 - (z - 1/z)} z^{-3/2}": a / (1 - z + 1 / z) * complex(z) ** -1.5,
        }
        for text, value in scalars.items():
            given = arguments | {"a": a, "z": z}
            self.compare(space, "", f"u_z = {text} * u", given, {"u": value * values["u"]})

    def test_a_negative_zero_takes_no_other_branch(self):
        space = Space("pauli")
        values, arguments = self.matrices(space, "u")
        branches = {
            "sqrt(-c)": 2j,
            "ln(-c)": np.log(4) + np.pi * 1j,
            "(-c)^{3/2}": -8j,
            r"\sqrt[4]{-c}": 1 + 1j,
        }
        for text, value in branches.items():
            given = arguments | {"c": 4 + 0j}
            self.compare(space, "", f"u' = {text} * u", given, {"u": value * values["u"]})

    def test_riccati(self):
        for space in [space for space in EVERY_SPACE if not space.sign]:
            values, arguments = self.matrices(space, "X A D", "B C")
            x, a, d, b, c = values.values()
            dense = a + b @ x + x @ c + x @ d @ x
            self.compare(space, "", "X' = A + BX + XC + XDX", arguments, {"X": dense})

    def test_indices(self):
        for space in filter(can_invert, EVERY_SPACE):
            values, arguments = self.matrices(space, "X1 X2 X3 X4 dX1 dX2 dX3 dX4")
            x, dx = list(values.values())[:4], list(values.values())[4:]
            yang_mills, toda = {}, {}
            for i in range(4):
                terms = (2 * y @ x[i] @ y - y @ y @ x[i] - x[i] @ y @ y for y in x)
                yang_mills[f"X{i + 1}"] = sum(terms) - x[i]
                hopping = x[(i + 1) % 4] - x[i] @ inv(x[i - 1]) @ x[i]
                toda[f"X{i + 1}"] = dx[i] @ inv(x[i]) @ dx[i] + hopping
            equation = r"\ddot X_i = [X_j, [X_i, X_j]] - X_i"
            self.compare(space, " --sites 4", equation, arguments, yang_mills)
            equation = r"(\dot X_n X_n^{-1})_t = X_{n+1} X_n^{-1} - X_n X_{n-1}^{-1}"
            self.compare(space, " --sites 4", equation, arguments, toda)

    def test_the_levi_civita_symbol(self):
        values, arguments = self.matrices(Space("pauli"), "T1 T2 T3")
        t, expected = list(values.values()), dict.fromkeys(values, 0)
        for i, j, k in itertools.permutations(range(3)):
            sign = np.linalg.det(np.eye(3)[[i, j, k]])
            expected[f"T{i + 1}"] += sign * (j + 1) * t[j] @ t[k]
        equation = r"\dot T_i = \sum_j j\,\epsilon_{ijk} T_j T_k"
        self.compare(Space("pauli"), " --sites 3", equation, arguments, expected)


class TheModule(unittest.TestCase):
    def test_names(self):
        force = load("--form p2", r"\rho_{zz} = \hbar\omega(z) [\rho^2, N]")
        names = "ρ_r ρ_rt dρ_r dρ_rt N_r N_rt ħ ω z"
        self.assertEqual(" ".join(inspect.signature(force).parameters), names)

    def test_integer_scalars_do_not_wrap(self):
        force = load("--form pauli", "M' = c^20 t^-1 + cos(c^-1)")
        for ten in (10, np.int64(10), np.int8(10), np.array(10, np.uint8)):
            result = force(M_rho=0, M_r=[0, 0, 0], c=ten, t=np.int32(2))
            self.assertEqual(result["M_rho"], 5e19)

    def test_python_3_9_can_import_it(self):
        """Its grammar is that of 3.9, and no annotation such as `Array | None` is evaluated."""
        for sample in SAMPLES:
            source = vecparam(*sample, "python")
            ast.parse(source, feature_version=(3, 9))
            annotations = load(*sample).__annotations__.values()
            self.assertTrue(all(isinstance(annotation, str) for annotation in annotations))
