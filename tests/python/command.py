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
    ("--form p2 --reduce symmetric", r"\ddot U + (a - 2q\cos 2t)U = \varepsilon U^3"),
    ("--form p1 --shape 2,2,2", "U' = U^3"),
    ("--form p2", r"U' = 2*3^a \omega_c R_v + T_{rel} U + \gamma_\phi U R_v U"),
    ("--form p1", "X' = A + BX + XC + XDX"),
    ("--form p1 --general", r"i\hbar\dot\Psi = \mathbf{h}\Psi + g\Psi\Psi^\dagger\Psi"),
    ("--form p1", "W' = (I - WW^T) C W + W^{-T} + tr(C) W / tr(W^T W)"),
    ("--form p2 --shape 2,1", "u_{zz} = zu + tr(u^2) u/(1 + a) + u^{-†}"),
    ("--form pauli --sites 3", r"\frac{dT_i}{ds} = \frac12 \epsilon_{ijk} [T_j, T_k]"),
    ("--form pauli", r"i\hbar\dot\rho = [H + e^{i\omega t} V, \rho] + (c\rho^{-1})^\dagger"),
    ("--form pauli", r"M' = \sqrt[3]{t} M + \sqrt{2} \ln(t) t^{1/4} \omega^2(t) tr(M^2)^2"),
    ("--form block-pauli", "M' = 1 + M N M^† + tr(M N^2) M^-1"),
    ("--form block-pauli --shape 2 --where ρ^†=ρ,H^†=H", "ρ' = i[H, ρ] + tr(ρ) (1 - ρ^-1)"),
    ("--form dense", "P' = A^T P + PA - P B (R + B^T P B)^-1 B^† P + tr(P^2) Q - 1; R' = 0"),
    ("--form dense --shape 3 --reduce antisymmetric", "X'' = -[Y, [Y, X]]; Y'' = -{X^2, Y}"),
    ("--form p2 --shape 2,1 --where U_r_1_0=0,U^T=U", "U'' = cU^3"),
]


def vecparam(flags: str, equation: str, output: str) -> str:
    command = [os.environ["VECPARAM"], *flags.split(), "--format", output, equation]
    result = subprocess.run(command, check=False, capture_output=True, encoding="utf-8")
    assert result.returncode == 0, result.stderr
    return result.stdout
