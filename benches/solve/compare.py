"""Prints the tables of docs/solve.md. Each time is the least of several runs, taken in turns."""

import math
import statistics
import subprocess
import sys
import time
from collections.abc import Callable, Iterator
from functools import partial

from dense import Dense
from problems import HERE, Array, Problem, Result, Run

TOLERANCE = 1e-12


def problems(*sizes: int) -> Iterator[Problem]:
    for name, end in (("oscillator", 1000), ("chain", 100)):
        yield from (Problem(name, n, end) for n in sizes)


def heading(title: str, *columns: str) -> None:
    print(f"\n### {title}\n\n| {' | '.join(columns)} |\n|{' --- |' * len(columns)}", flush=True)


def race(rounds: int, *runs: Run) -> list[float]:
    times = [[run().seconds for run in runs] for _ in range(rounds)]
    return [min(column) for column in zip(*times, strict=True)]


def error(result: Result, truth: Array) -> float:
    return float(abs(result.rows - truth).max())


def typed() -> None:
    heading("Against a typed program", "Equation", "N", "To", "Command, ms", "Typed, ms", "Ratio")
    for problem in problems(3, 8, 24):
        typed_row(problem)


def typed_row(problem: Problem) -> None:
    runs = (lambda: problem.command(TOLERANCE), lambda: problem.typed(TOLERANCE))
    assert error(runs[0](), runs[1]().rows) < 1e-7
    ours, theirs = race(15 if problem.n < 24 else 4, *runs)
    print(
        f"| {problem} | {ours * 1e3:.1f} | {theirs * 1e3:.1f} | {ours / theirs:.2f}× |", flush=True
    )


def matched(
    problem: Problem | Dense, prepare: Callable[[float], Run], factor: float, rounds: int
) -> str:
    """Times a peer at the loosest tolerance, in steps of `factor`, that gives the command's error.

    A peer that misses that error at the command's own tolerance is timed there all the same.
    """
    truth = problem.truth()
    wanted, tolerance = error(problem.command(TOLERANCE), truth), TOLERANCE
    peer = prepare(tolerance)
    while error((looser := prepare(tolerance * factor))(), truth) <= wanted:
        peer, tolerance = looser, tolerance * factor
    ours, theirs = race(rounds, lambda: problem.command(TOLERANCE), peer)
    errors = f"{wanted:.0e} | {error(peer(), truth):.0e}"
    return f"{errors} | {ours * 1e3:.1f} | {theirs * 1e3:.1f} | {theirs / ours:.2f}×"


def against(name: str) -> None:
    errors, times = ("Command's error", f"{name}'s error"), ("Command, ms", f"{name}, ms")
    heading(f"Against {name}", "Equation", "N", "To", *errors, *times, "Ratio")


def scipy() -> None:
    against("SciPy")
    for problem in problems(3, 8):
        print(f"| {problem} | {matched(problem, problem.scipy, 2, 9)} |", flush=True)


def dense_problems(name: str) -> Iterator[Dense]:
    # Yang–Mills is chaotic, so a longer run would have no error to match.
    ends = (1000, 300, 30) if name == "Riccati" else (50, 50, 20)
    return (Dense(name, k, end) for k, end in zip((4, 16, 64), ends, strict=True))


def dense() -> None:
    against("SciPy")
    for problem in (*dense_problems("Riccati"), *dense_problems("Yang–Mills")):
        print(f"| {problem} | {matched(problem, problem.scipy, 2, 5)} |", flush=True)


def blocks() -> None:
    heading("Block Pauli against dense", "Equation", "K", "To", "Blocks, ms", "Dense, ms", "Ratio")
    for problem in dense_problems("Yang–Mills"):
        runs = (partial(problem.command, TOLERANCE, form) for form in ("block-pauli", "dense"))
        ours, theirs = race(9, *runs)
        times = f"{ours * 1e3:.1f} | {theirs * 1e3:.1f} | {ours / theirs:.2f}×"
        print(f"| {problem} | {times} |", flush=True)


def heyoka() -> None:
    against("heyoka")
    for problem in problems(3, 8):
        # Its order, and so its speed, changes with each factor of e².
        rounds = 25 if problem.n == 3 else 9
        print(f"| {problem} | {matched(problem, problem.heyoka, math.e**2, rounds)} |", flush=True)


def launch() -> None:
    heading("From launch to the first row", "Equation", "N", "To", "Median, ms")
    for problem in problems(3):
        arguments, times = problem.arguments(TOLERANCE), []
        for _ in range(31):
            started = time.perf_counter()
            with subprocess.Popen(
                arguments, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL
            ) as child:
                assert child.stdout and child.stdout.readline() and child.stdout.readline()
                times.append(time.perf_counter() - started)
        print(f"| {problem} | {statistics.median(times) * 1e3:.1f} |", flush=True)


def memory() -> None:
    heading(
        "Peak memory, MB", "Plot", "1,000 rows to 1,000", "Ten times the rows", "Ten times the span"
    )
    for plot in ([], ["--plot", str(HERE / "target/plot.svg")]):
        peaks = []
        for rows, end in ((1000, 1000), (10_000, 1000), (1000, 10_000)):
            arguments = [
                *Problem("oscillator", 3, end).arguments(TOLERANCE),
                "--points",
                str(rows),
                *plot,
            ]
            timed = subprocess.run(
                ["time", "-f", "%M", *arguments], capture_output=True, check=True
            )
            peaks.append(f"{int(timed.stderr.split()[-1]) / 1000:.1f}")
        print(f"| {'Yes' if plot else 'No'} | {' | '.join(peaks)} |", flush=True)


if __name__ == "__main__":
    every = (typed, scipy, dense, blocks, heyoka, launch, memory)
    sections = {section.__name__: section for section in every}
    for name in sys.argv[1:] or sections:
        sections[name]()
