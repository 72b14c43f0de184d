"""Balanced reduction of a system given by its poles, exact in the steady state.

In z = 1/s, H(s) − H(0) = Σ left ⊗ right · s / (s − pole) is strictly proper and stable, with poles
1 / pole. Truncating its balanced form leaves H(0) alone. Weighting the balance towards a band
of frequencies saves states, but may cost stability, which the caller must check.
"""

from dataclasses import dataclass

import numpy as np

from .arrays import ComplexArray, FloatArray


@dataclass(frozen=True)
class Modes:
    """Re Σ left ⊗ right · s / (s − pole) in time: one pole stands for each conjugate pair."""

    poles: ComplexArray
    left: ComplexArray
    """(output, mode)"""
    right: ComplexArray
    """(mode, input)"""

    @classmethod
    def from_amplitudes(cls, poles: ComplexArray, amplitudes: ComplexArray) -> "Modes":
        """From amplitudes as (mode, output, input). Each mode's matrix has rank one."""
        amplitudes = np.where(poles.imag[:, None, None] > 0, amplitudes, amplitudes.real)
        # Its largest row and column span it, and stay real for a real pole.
        each = np.arange(len(poles))
        flat = np.abs(amplitudes).reshape(len(poles), -1).argmax(axis=1)
        row, column = np.unravel_index(flat, amplitudes.shape[1:])
        pivot = amplitudes[each, row, column][:, None]
        size = np.sqrt(np.abs(pivot))
        return cls(
            poles, (amplitudes[each, :, column] / size).T, amplitudes[each, row] * size / pivot
        )

    @property
    def order(self) -> int:
        return len(self.poles) + int((self.poles.imag > 0).sum())

    def at(self, k: FloatArray) -> ComplexArray:
        """The transfer matrix as (frequency, output, input)."""
        s = 1j * k[:, None]
        amplitudes = (self.left.T[:, :, None] * self.right[:, None]).reshape(len(self.poles), -1)
        total = (s / (s - self.poles)) @ amplitudes + (
            s / (s - self.poles.conj())
        ) @ amplitudes.conj()
        values: ComplexArray = total.reshape(len(k), len(self.left), -1) / 2
        return values

    def real_form(self) -> tuple[FloatArray, FloatArray, FloatArray, FloatArray]:
        """A, B, C and D, with A block diagonal: [σ], or [[σ, ω], [−ω, σ]]."""
        split = _split(self.poles)
        a = ((split * self.poles) @ split.conj().T).real
        b = (split @ (self.poles[:, None] * self.right)).real
        c = (self.left @ split.conj().T).real
        return a, b, c, (self.left @ self.right).real


class Balanced:
    """The balanced form in z, from which a model of any order is cut."""

    def __init__(self, modes: Modes, k: FloatArray, weight: FloatArray) -> None:
        inverse = 1 / modes.poles
        root = np.sqrt(np.abs(inverse))
        # left ⊗ right · s / (s − pole) = −(left ⊗ right / pole) / (z − 1 / pole)
        left, right = modes.left * (-inverse / root), modes.right * root[:, None]
        split = _split(modes.poles)
        reach = _gramian_factor(inverse, right, split, k, weight)
        sight = _gramian_factor(inverse.conj(), left.conj().T, split, k, weight)
        u, hankel, vt = np.linalg.svd(sight.T @ reach)
        self.highest_order = int((hankel > 1e-12 * hankel[0]).sum())
        kept = slice(self.highest_order)
        scale = 1 / np.sqrt(hankel[kept])
        project = (sight @ u[:, kept] * scale).T @ split
        embed = split.conj().T @ reach @ vt[kept].T * scale
        self._a = (project * inverse @ embed).real
        self._b = (project @ right).real
        self._c = (left @ embed).real

    def cut(self, order: int) -> Modes:
        inverse, vectors = np.linalg.eig(self._a[:order, :order])
        poles = 1 / inverse.astype(np.complex128)
        right = np.linalg.solve(vectors, self._b[:order]).astype(np.complex128)
        left = self._c[:, :order] @ vectors * -poles * np.where(poles.imag > 0, 2, 1)
        kept = np.flatnonzero(poles.imag >= 0)
        kept = kept[np.argsort(np.abs(poles[kept]))]
        return Modes(poles[kept], left[:, kept], right[kept])


def _split(poles: ComplexArray) -> ComplexArray:
    """T such that the real state is Re(T ξ): Re ξ for every mode, and −Im ξ where it rings."""
    mode = np.repeat(np.arange(len(poles)), np.where(poles.imag > 0, 2, 1))
    second = np.append(False, mode[1:] == mode[:-1])
    split = np.zeros((len(mode), len(poles)), np.complex128)
    split[np.arange(len(mode)), mode] = np.where(second, 1j, 1)
    return split


def _gramian_factor(
    poles: ComplexArray, gains: ComplexArray, split: ComplexArray, k: FloatArray, weight: FloatArray
) -> FloatArray:
    """R with R Rᵀ = ∫ weight² x xᴴ |dz|, for the real states x at z = 1/ik, by quadrature."""
    z, scale = 1 / (1j * k), weight * np.sqrt(np.gradient(k)) / k
    direct, mirrored = scale / (z - poles[:, None]), scale / (z - poles.conj()[:, None])
    hermitian = direct @ direct.conj().T + mirrored.conj() @ mirrored.T
    symmetric = direct @ mirrored.conj().T
    gramian = split @ (hermitian * (gains @ gains.conj().T)) @ split.conj().T
    gramian += split @ ((symmetric + symmetric.T) * (gains @ gains.T)) @ split.T
    values, vectors = np.linalg.eigh(gramian.real)
    factor: FloatArray = vectors * np.sqrt(np.maximum(values, 0))
    return factor
