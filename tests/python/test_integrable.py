"""Certificates and symmetries, checked by NumPy derivatives of the printed Python."""

import itertools
import re
import unittest
from collections.abc import Callable
from typing import Any

import numpy as np
from command import NAHM, TODA, vecparam
from test_integrals import GARNIER, KONTSEVICH, OSCILLATORS, YANG_MILLS
from test_numpy import Arrays, Space, draw, named

VOLTERRA = "; ".join(f"u{n}' = u{(n + 1) % 3} u{n} - u{n} u{(n - 1) % 3}" for n in range(3))
Function = Callable[[Any], Any]


def derivative(function: Function, point: Any, direction: Any) -> Any:
    """By Cauchy's formula on four points, whose error is of the fourth order."""
    step = 1e-3 / np.linalg.norm(direction)
    turns = [1, 1j, -1, -1j]
    return sum(function(point + step * z * direction) / z for z in turns) / (4 * step)


def rank(vectors: list[Any]) -> int:
    rows = [row / np.linalg.norm(row) for row in vectors if np.linalg.norm(row) > 1e-7]
    return int(np.linalg.matrix_rank(np.array(rows), 1e-8)) if rows else 0


class Printed:
    """A module's functions, on the state as one flat array.

    `names` are the state, then `|` and the constants. A name that ends in + or - is symmetric or
    antisymmetric.
    """

    def __init__(self, verb: str, space: Space, flags: str, equation: str, names: str) -> None:
        self.space, self.module = space, {}
        self.moving, _, fixed = (part.split() for part in names.partition("|"))
        shape = "" if space.form == "pauli" else " --shape " + ",".join(map(str, space.shape))
        self.arguments = (f"{verb} {space.flags}{shape} {flags}", equation)
        exec(vecparam(*self.arguments, "python"), self.module)  # noqa: S102
        self.constants: Arrays = {"c": 0.7} if "c" in equation else {}
        for name in fixed:
            is_even = name == "A" and space.is_graded
            self.constants |= named(name, space.coefficient()[1]) if is_even else self.drawn(name)
        self.shapes = {k: np.shape(v) for name in self.moving for k, v in self.drawn(name).items()}
        self.point = self.state()

    def drawn(self, name: str) -> Arrays:
        matrix = self.space.unknown()
        matrix = matrix + {"+": 1, "-": -1}.get(name[-1], 0) * matrix.T
        return named(name.rstrip("+-"), self.space.vectors(matrix))

    def state(self) -> Any:
        arrays = (array for name in self.moving for array in self.drawn(name).values())
        return np.concatenate([np.ravel(array) for array in arrays]) / 2

    def given(self, flat: Any) -> Arrays:
        ends = np.cumsum([np.prod(shape, dtype=int) for shape in self.shapes.values()])
        parts = zip(self.shapes.items(), np.split(flat, ends[:-1]), strict=True)
        return {key: part.reshape(shape) for (key, shape), part in parts}

    def call(self, function: str, flat: Any) -> Arrays:
        return self.module[function](**self.given(flat), **self.constants)

    def integrals(self, flat: Any) -> Any:
        return np.concatenate([np.ravel(x) for x in self.call("integrals", flat).values()])

    def flows(self, flat: Any) -> Any:
        """A row for the equation's own flow, and then one for each symmetry."""
        state, highest = self.given(flat), self.call("right_hand_side", flat)
        own = [state.get("d" + key, highest.get(key.lstrip("d"))) for key in self.shapes]
        rates = self.call("symmetries", flat)
        names = dict.fromkeys(key.split("_")[0] for key in rates)
        assert len(rates) == len(names) * len(self.shapes)
        rows = [own] + [[rates[f"{name}_{key}"] for key in self.shapes] for name in names]
        return np.array([np.concatenate([np.ravel(x) for x in row]) for row in rows])

    def orbit(self) -> list[Any]:
        """Conjugation turns the vectors of Pauli matrices."""
        parts = self.given(self.point).values()
        return [
            np.concatenate([np.cross(axis, x) if x.ndim else [0] for x in parts])
            for axis in np.eye(3)
        ]


class Certificates(unittest.TestCase):
    def assert_commute(self, printed: Printed, pairs: Any, orbit: list[Any]) -> None:
        flows = printed.flows(printed.point)
        changes = [derivative(printed.flows, printed.point, flow) for flow in flows]
        for i, j in pairs:
            bracket = changes[i][j] - changes[j][i]
            if orbit:
                bracket -= np.linalg.lstsq(np.transpose(orbit), bracket)[0] @ np.array(orbit)
            scale = np.linalg.norm(flows[i]) * np.linalg.norm(flows[j])
            self.assertLess(np.linalg.norm(bracket), 1e-8 * scale, (i, j))

    def certify(self, space: Space, flags: str, equation: str, names: str) -> None:
        with self.subTest(flags=space.flags, equation=equation):
            printed = Printed("integrable", space, flags, equation, names)
            verdict = vecparam(*printed.arguments, "text").splitlines()[-1]
            self.assertTrue(verdict.startswith("Integrable"), verdict)
            k, s, *conjugations, n = map(int, re.findall(r"\d+", verdict))
            orbit = printed.orbit() if conjugations else []
            self.assertEqual(k + s + rank(orbit), n)

            directions = [printed.state() for _ in range(n + 2)]
            self.assertEqual(rank(directions), n)
            along = np.array([derivative(printed.integrals, printed.point, x) for x in directions])
            self.assertEqual(rank(list(along.T)), k)

            flows = printed.flows(printed.point)
            self.assertEqual(len(flows), s + 1)
            self.assertEqual(rank([*flows, *orbit]), n - k)
            self.assertEqual(rank([*flows, *orbit, *directions]), n)
            for flow in [*flows, *orbit]:
                change = derivative(printed.integrals, printed.point, flow / np.linalg.norm(flow))
                self.assertTrue(np.all(abs(change) < 1e-8 * (1 + abs(along).max(axis=0))))
            self.assert_commute(printed, itertools.combinations(range(s + 1), 2), orbit)

    def test_the_oscillators(self) -> None:
        central = Space("p1", 1, 1, 3, sign=1, general=True)
        for space in (central, Space("p2", 2, 1, sign=1), Space("p2", 2, 1), Space("p1", 1, 1, 2)):
            self.certify(space, "", OSCILLATORS, "U dU | A")
        self.certify(central, "", "U'' = AU + UA - 2U^3 - U^5", "U dU | A")
        self.certify(Space("p2", 2, 1), "--where U^T=U", "U'' = cU^3", "U+ dU+")
        self.certify(central, "", GARNIER, "U dU | A")

    def test_equations_of_first_order(self) -> None:
        pauli, four = Space("pauli"), Space("dense", 4)
        self.certify(four, "--where X^T=X,N^T=-N", "X' = [X^2, N]", "X+ | N-")
        self.certify(four, "--where X^T=-X,N^T=N", "X' = [X^2, N]", "X- | N+")
        self.certify(pauli, "", "u' = cv^2; v' = u^2", "u v")
        self.certify(pauli, "", VOLTERRA, "u0 u1 u2")
        self.certify(pauli, "", KONTSEVICH, "u v")
        self.certify(pauli, "--degree 2", NAHM, "M0 M1 M2")
        self.certify(pauli, "--where X^†=X,N^†=N", "X' = i[X^2, N]", "X | N")

    def test_symmetries_commute_with_their_equations(self) -> None:
        for space, flags, equation, names in [
            (Space("p1", 2, 2, 3), "", OSCILLATORS, "U dU | A"),
            (Space("p2", 3, 2, sign=-1), "--degree 5", OSCILLATORS, "U dU | A"),
            (Space("p2", 2, 2), "", GARNIER, "U dU | A"),
            (Space("p2", 2, 1), "--degree 3", TODA, "U0 dU0 U1 dU1 U2 dU2"),
            (Space("p1", 2, 1, 2), "", "U'' = U U^T U + A^T U", "U dU | A"),
            (Space("p2", 2, 2), "--degree 3", "d^3U/dt^3 = [U^2, U']; V' = V", "U dU ddU V"),
            (Space("block-pauli", 2), "--degree 3", KONTSEVICH, "u v"),
            (Space("block-pauli", 2), "--degree 2", "X' = Y; Y' = B", "X Y | B"),
            (Space("dense", 3), "--degree 3", YANG_MILLS, "X dX Y dY"),
        ]:
            with self.subTest(flags=space.flags, equation=equation):
                printed = Printed("symmetries", space, flags, equation, names)
                count = len(printed.flows(printed.point))
                self.assertGreater(count, 1)
                self.assert_commute(printed, [(0, j) for j in range(1, count)], [])

    def test_symmetries_keep_matrices_hermitian_or_skew(self) -> None:
        for equation, sign in [("X' = i[X^2, N]", 1), ("X' = [X^2, N]", -1)]:
            relations = f"--where X^†=X,N^†={'-' * (sign < 0)}N"
            printed = Printed("symmetries", Space("dense", 3), relations, equation, "X | N")
            x, n = draw(3, 3), draw(3, 3)
            rates = printed.module["symmetries"](X=x + x.conj().T, N=n + sign * n.conj().T)
            self.assertGreater(len(rates), 5)
            for key, rate in rates.items():
                np.testing.assert_allclose(rate, rate.conj().T, 0, 1e-9, err_msg=key)
