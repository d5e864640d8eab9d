"""Systems that `--where` reduces, against dense NumPy matrices that obey the same relations."""

import itertools
import os
import random
import re
import subprocess
import unittest
from collections.abc import Callable
from typing import Any

import numpy as np
from command import vecparam
from scipy.integrate import solve_ivp
from test_integrals import commutator, load
from test_numpy import Arrays, Space, named
from test_solve import Generator, solve, spelled

# A relation such as `X^T = -X`, as its flip and its sign.
Symmetry = tuple[str, int]


def flipped(matrix: Any, flip: str) -> Any:
    return matrix.T if flip == "T" else matrix.conj().T


def flags_of(space: Space, symmetries: dict[str, Symmetry]) -> str:
    shape = " --shape " + ",".join(map(str, space.shape)) if space.shape else ""
    each = (f"{x}^{flip}={'-' * (sign < 0)}{x}" for x, (flip, sign) in symmetries.items())
    return f"{space.flags}{shape} --where {','.join(each)}"


def within(space: Space, symmetry: Symmetry) -> Any:
    matrix = space.unknown()
    matrix = matrix + symmetry[1] * flipped(matrix, symmetry[0])
    return matrix / np.linalg.norm(matrix, 2)


def settings(matrices: Arrays) -> list[str]:
    return [word for name, x in matrices.items() for word in ("--set", f"{name}={spelled(x)}")]


def entries(space: Space, name: str, matrix: Any) -> Arrays:
    return {
        "_".join([key, *map(str, index)]): array[index]
        for key, array in named(name, space.vectors(matrix)).items()
        for index in np.ndindex(array.shape)
    }


def cases() -> list[tuple[Space, str]]:
    both = [Space("dense", 4), Space("p1", 2, 1, 2), Space("p2", 2, 2)]
    only_adjoints = [Space("pauli"), Space("block-pauli", 2), Space("block-pauli", 3)]
    return [*itertools.product(both, "T†"), *itertools.product(only_adjoints, "†")]


class Symmetries(unittest.TestCase):
    def generated(self, space: Space, flip: str, seed: int) -> tuple[str, Callable[..., Any], Any]:
        """An equation for U with the constant N, its right side, and the symmetries of both."""
        generator = Generator(space, seed, flip == "†")
        generator.letters, generator.can_invert = ["U", "U", "N"], False
        signs = random.Random(seed).choices([1, -1], k=2)
        while True:
            text, right = generator.matrix(True, 3)
            if not re.search("[ABω]", text) and ("†" if flip == "T" else "T") not in text:
                break
        return text, right, {x: (flip, sign) for x, sign in zip("UN", signs, strict=True)}

    def test_an_equation_is_taken_just_if_it_keeps_its_relations(self) -> None:
        verdicts = set()
        for seed, (space, flip) in enumerate(cases() * 12):
            text, right, symmetries = self.generated(space, flip, seed)
            m = {x: within(space, own) for x, own in symmetries.items()} | {"c": 0.7, "t": 0.4}
            rate = right(m)
            miss = abs(flipped(rate, flip) - symmetries["U"][1] * rate).max()
            command = [os.environ["VECPARAM"], "solve", *flags_of(space, symmetries).split()]
            command += ["--to", "0", "--random", "1", "--set", "c=1", f"U' = {text} + cU; N' = 0"]
            done = subprocess.run(command, check=False, capture_output=True, encoding="utf-8")
            with self.subTest(command=command, errors=done.stderr):
                self.assertEqual(done.returncode, int(miss > 1e-13))
                self.assertEqual("do not keep" in done.stderr, miss > 1e-13)
            verdicts.add(done.returncode)
        self.assertEqual(verdicts, {0, 1})

    def test_runs_agree_with_scipy(self) -> None:
        for seed, (space, flip) in enumerate(cases() * 4):
            text, right, symmetries = self.generated(space, flip, seed)
            sign, start = symmetries["U"][1], within(space, symmetries["U"])
            fixed = {"N": within(space, symmetries["N"]), "c": 0.7}
            equation = f"U' = {text} {'+-'[sign < 0]} ({text})^{flip} + cU; N' = 0"

            def slope(t: float, y: Any, case: Any = (right, fixed, flip, sign)) -> Any:
                u = y.reshape(len(case[1]["N"]), -1)
                rate = case[0](case[1] | {"U": u, "t": t})
                return np.ravel(rate + case[3] * flipped(rate, case[2]) + 0.7 * u)

            end = 0.05 / np.linalg.norm(slope(0, start))
            path = solve_ivp(slope, (0, end), start.ravel(), "DOP853", rtol=1e-13, atol=1e-13)
            flags = f"{flags_of(space, symmetries)} --to {end} --points 2 --tolerance 1e-13"
            with self.subTest(flags=flags, equation=equation):
                columns = solve(flags, equation, *settings(fixed | {"U": start}))
                for key, value in entries(space, "U", path.y[:, -1].reshape(start.shape)).items():
                    self.assertLess(abs(columns[key][-1] - value), 1e-11, key)

    def test_integrals_are_conserved_and_counted_within_the_relations(self) -> None:
        def flow(x: Any, n: Any) -> Any:
            return commutator(x @ x, n)

        for (space, flip), sign in itertools.product(cases(), (1, -1)):
            symmetries = {"X": (flip, sign), "N": (flip, -sign)}
            flags = flags_of(space, symmetries) + " --degree 4"
            equation = f"X' = [X X^{flip}, N]"
            n, start = within(space, symmetries["N"]), within(space, symmetries["X"])
            path = solve_ivp(
                lambda _, y, n=n: np.ravel(flow(y.reshape(n.shape), n)),
                (0, 1),
                start.ravel(),
                "DOP853",
                rtol=1e-12,
                atol=1e-12,
            )
            integrals = load(flags, equation)["integrals"]

            def at(x: Any, case: Any = (space, n, integrals)) -> Any:
                given = named("X", case[0].vectors(x)) | named("N", case[0].vectors(case[1]))
                return np.concatenate([np.ravel(value) for value in case[2](**given).values()])

            # Under a †, the tangent space is a real one.
            steps = [within(space, symmetries["X"]) for _ in range(80)]
            slopes = np.array([at(start + 1e-5 * step) - at(start - 1e-5 * step) for step in steps])
            rank, dimension = (
                np.linalg.matrix_rank(np.reshape(rows, (80, -1)), rtol=1e-7)
                for rows in (slopes, steps)
            )
            with self.subTest(flags=flags):
                np.testing.assert_allclose(at(path.y[:, -1].reshape(n.shape)), at(start), 0, 1e-9)
                count = vecparam(f"integrals {flags}", equation, "text").splitlines()[-1]
                self.assertEqual(re.findall(r"\d+", count), [str(rank), str(dimension)])


class Vectors(unittest.TestCase):
    def test_a_run_is_that_of_the_whole_matrices(self) -> None:
        space, equation = Space("p2", 3, 1), "U'' = -U - U U' U; V'' = -V U V"
        relations = "U_r_2_0 = 2 U_r_0_0 - U_r_1_0/3; V_rt_1_0 = 0, V_rt_2_0 + V_rt_0_0 = 0"
        flags = "--form p2 --shape 3,1 --to 1 --points 2 --tolerance 1e-13"
        columns = solve(flags, equation, "--where", relations, "--random", "3")

        def matrix(name: str, row: int) -> Any:
            dense = np.zeros((space.size, space.size))
            for n, s in np.ndindex(3, 3):
                dense[2 * s, 2 * n + 1] = columns[f"{name}_r_{n}_0_{s}"][row]
                dense[2 * n + 1, 2 * s] = columns[f"{name}_rt_{n}_0_{s}"][row]
            return dense

        def slope(_: float, y: Any) -> Any:
            u, du, v, dv = y.reshape(4, space.size, -1)
            return np.ravel([du, -u - u @ du @ u, dv, -v @ u @ v])

        start, end = (np.ravel([matrix(x, row) for x in ("U", "dU", "V", "dV")]) for row in (0, 1))
        self.assertEqual(np.count_nonzero(start), 4 * 18 - 2 * 3)
        path = solve_ivp(slope, (0, 1), start, "DOP853", rtol=1e-13, atol=1e-13)
        np.testing.assert_allclose(end, path.y[:, -1], 0, 1e-11)
