"""The eigendecomposition of a quadratic pencil K + D s + M s²."""

import numpy as np
from scipy.linalg import lapack

from ._arrays import ComplexArray, FloatArray

_WIDE_SPECTRUM = 250
"""The ratio of the highest pole to the lowest at which the highest need refining."""


def diagonalise(
    pencil: FloatArray, compliance: FloatArray
) -> tuple[ComplexArray, ComplexArray, ComplexArray]:
    """Poles, shapes and participations: Z(s)⁻¹ = Σ shape ⊗ participation · pole / (s − pole).

    `compliance` is K⁻¹. The eigenvalues are 1/s, so that the low modes, which carry the answer,
    get the most digits. The state is (F, sF), the second half scaled to the size of the first.
    """
    terms = len(compliance)
    if not terms:
        return np.empty(0, complex), np.empty((0, 0), complex), np.empty((0, 0), complex)
    damping, mass = compliance @ pencil[1:]
    period = np.sqrt(np.abs(mass).max())
    companion = np.eye(2 * terms, k=-terms) * period
    companion[:terms, :terms] = -damping
    companion[:terms, terms:] = -mass / period
    real, imag, _, parts, _ = lapack.dgeev(companion, compute_vl=False, lwork=140 * terms)
    values = real + 1j * imag
    entry = np.eye(2 * terms, terms) @ -compliance
    # LAPACK gives a conjugate pair's real and imaginary parts as neighbouring columns. Solving
    # with those is four times less work than with complex vectors.
    side = np.sign(imag).astype(int)
    first = np.arange(2 * terms) - (side < 0)
    second = first + (side != 0)
    vectors = parts[:, first] + 1j * side * parts[:, second]
    if np.abs(values).max() > _WIDE_SPECTRUM * np.abs(values).min():
        values, vectors = _refined(companion, values, vectors)
        inverse = np.linalg.inv(vectors)
        participation = inverse @ entry
        participation += inverse @ (entry - vectors @ participation)
        return 1 / values, vectors[:terms], participation
    solved = np.linalg.solve(parts, entry)
    participation = solved[first] - 1j * side[:, None] * solved[second]
    return 1 / values, vectors[:terms], participation / (1 + np.abs(side))[:, None]


def _refined(
    matrix: FloatArray, values: ComplexArray, vectors: ComplexArray
) -> tuple[ComplexArray, ComplexArray]:
    """One Newton step. LAPACK's error is relative to the largest eigenvalue; this one is not."""
    error = np.linalg.solve(vectors, matrix @ vectors - vectors * values)
    gaps = values - values[:, None]
    np.fill_diagonal(gaps, np.inf)
    shifts = np.where(values.imag == 0, error.diagonal().real, error.diagonal())
    return values + shifts, vectors + vectors @ (error / gaps)
