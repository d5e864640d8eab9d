"""What a printed module is built on. It takes the imports, and the functions that it calls."""

from __future__ import annotations

from typing import Any

import numpy as np
from numpy.typing import NDArray

Array = NDArray[Any]


def _checked(name: str, value: Array, axes: str, sizes: dict[str, int]) -> Array:
    """`value` as an array whose shape agrees with `sizes`, which learns from it."""
    array = np.asarray(value)
    for axis, size in zip(axes, array.shape):
        sizes.setdefault(axis, size)
    if array.shape != tuple(sizes.get(axis) for axis in axes):
        wanted = f"({', '.join(axes)}) with {sizes}"
        raise ValueError(f"{name} has shape {array.shape}, and needs {wanted}")
    # Integers would wrap around.
    return array.astype(float) if array.dtype.kind in "biu" else array


def _inexact(value: Any) -> Any:
    """A scalar that is no integer, since the powers of NumPy's integers would wrap around."""
    is_integer = isinstance(value, int) or np.asarray(value).dtype.kind in "biu"
    return value * 1.0 if is_integer else value


def _above(value: Any) -> Any:
    """With 0 for an imaginary part of -0, so that the root of -1 is 1j however the -1 came about."""
    return value + 0j if np.iscomplexobj(value) else value


def _root(value: Any, n: int) -> Any:
    """The principal root, except that an odd root of a negative number is real."""
    if n % 2 == 1 and np.imag(value) == 0 and np.real(value) < 0:
        return -((-value) ** (1 / n))
    return np.emath.power(value, 1 / n)


def _require_symmetric(name: str, a: Array) -> None:
    transpose = a.transpose([1, 0, 3, 2][: a.ndim])
    if np.abs(a - transpose).max() > 1e-6 * np.abs(a).max():
        raise ValueError(f"{name} must be symmetric, for the reduction to hold")


def _total(*terms: Any) -> Array:
    return np.asarray(sum(terms))


def _contract(result: str, *factors: tuple[Array, str]) -> Array:
    """As `np.einsum`, but for any number of indices, and two neighbours at a time."""
    rest = [(array, names.split()) for array, names in factors]
    total, held = rest.pop()
    while rest:
        shared = [len(set(held) & set(names)) for _, names in rest]
        array, names = rest.pop(shared.index(max(shared)))
        both = list(dict.fromkeys(held + names))
        needed = set(result.split()).union(*(later for _, later in rest))
        kept = [name for name in both if name in needed] if rest else result.split()
        a, b, c = ([both.index(name) for name in x] for x in (held, names, kept))
        total, held = np.einsum(total, a, array, b, c), kept
    return total


def _dual(r: Array) -> Array:
    """The vectors d for which the sum over m of r[j, m, l] · d[k, m, λ] is δ(j, k) δ(l, λ)."""
    rows = r.swapaxes(1, 2)
    square = rows.reshape(rows.shape[0] * rows.shape[1], -1)
    return np.linalg.inv(square).T.reshape(rows.shape).swapaxes(1, 2)


def _exterior_over_delta(r: Array) -> Array:
    """r{n} / Δ, where r{n} is the exterior product of all r but r(n), and Δ = r(n) · r{n}."""
    return np.linalg.inv(r[:, 0]).T[:, np.newaxis]


def _norm(rho: Array, r: Array) -> Array:
    norm = np.asarray(rho**2 + r @ r)
    if norm == 0:
        raise np.linalg.LinAlgError("Singular matrix")
    return norm


def _levi_civita() -> Array:
    return np.cross(np.eye(3)[:, np.newaxis], np.eye(3))


def _block_inverse(rho: Array, r: Array) -> tuple[Array, Array]:
    """The rho and r of the inverse of the matrix whose blocks are rho I + i r·σ."""
    basis = np.array([np.eye(2), [[0, 1j], [1j, 0]], [[0, 1], [-1, 0]], [[1j, 0], [0, -1j]]])
    given, n = np.dstack([rho, r]), len(rho)
    dense = np.einsum("jkc,cab->jakb", given, basis).reshape(2 * n, 2 * n)
    parts = np.einsum("jakb,cab->jkc", np.linalg.inv(dense).reshape(n, 2, n, 2), basis.conj()) / 2
    parts = parts if np.iscomplexobj(given) else parts.real
    return parts[..., 0], parts[..., 1:]


def _commutator(a: Array, b: Array) -> Array:
    return np.asarray(a @ b - b @ a)


def _anticommutator(a: Array, b: Array) -> Array:
    return np.asarray(a @ b + b @ a)
