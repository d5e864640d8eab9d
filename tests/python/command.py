"""Runs the command, and holds the equations that both kinds of output are tried on."""

import os
import subprocess

ISOCHRONOUS = "Ẅ − 3iωẆ − 2ω²W = cW³"
TODA = "; ".join(
    f"U{n}'' = U{n}' U{n}^-1 U{n}' + U{(n + 1) % 3} - U{n} U{(n - 1) % 3}^-1 U{n}" for n in range(3)
)
NAHM = "Ṁ₀ = [M₁, M₂]; Ṁ₁ = [M₂, M₀]; Ṁ₂ = [M₀, M₁]"
GREEK = (
    "alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi pi rho sigma tau "
    "upsilon phi chi psi omega"
)
LATIN = "a b c d e f g h j k l m n o p q r s t u v w x y z"
EVERY_NAME = f"N' = {GREEK} {LATIN} s1 μ_1 (L N^3 + N^3 L) + O N O"

# Flags and an equation.
SAMPLES = [
    *(
        (f"--form {form}", equation)
        for equation in (ISOCHRONOUS, TODA, "Ü = 2U³ + tU", "Ü = 2U³", "Ü = −2U³")
        for form in ("p1", "p2", "pauli")
    ),
    ("--form pauli", NAHM),
    ("--form pauli", "X = M1 M^-1 M2; M' = 0; M1' = 1/2 - M^-2 M1^-1; M2''' = X M2''^-1"),
    ("--form p2 --shape 3,1", TODA),
    ("--form p2 --shape 2,2 --reduce symmetric", "U'' = AU + UA + cU^3"),
    ("--form p1 --shape 2,1,1 --general", "U'' = AU + U U'^-1 U/c; B' = 0"),
    ("--form p1 --reduce antisymmetric", "U'''' = U'''^-1 + U^15"),
    ("--form p1", EVERY_NAME),
]


def vecparam(flags: str, equation: str, output: str) -> str:
    command = [os.environ["VECPARAM"], *flags.split(), "--format", output, equation]
    return subprocess.run(command, check=True, stdout=subprocess.PIPE, encoding="utf-8").stdout
