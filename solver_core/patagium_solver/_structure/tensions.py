"""The tension law: a few tensions Cⱼ follow the strains of the shape q.

    εⱼ = qᵀ Sⱼ q          C = pretension + axial_stiffness (ε + p)          force = Σ Cⱼ Gⱼ q

A membrane carries no compression. Where a tension would be negative it is zero, and the slack
pⱼ ≥ 0 takes up the rest. With one tension this is Kirchhoff's string. With more, it is a
non-negative least-squares problem.
"""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import scipy

from .._numerics.arrays import FloatArray


@dataclass(frozen=True, kw_only=True, eq=False)
class Tensions:
    """Matrices are stacked by tension. Methods take any number of shapes, along leading axes."""

    readouts: Mapping[str, FloatArray]
    """The rows that give results from C, by name. The first is the mean tension along the chord."""
    geometric_stiffness: FloatArray
    """G."""
    strain_forms: FloatArray
    """S, which is symmetric."""
    first_mode: FloatArray
    """μ k₁² of the flat membrane in a vacuum, per unit of each tension."""
    pretension: FloatArray
    """It is negative for a membrane that is longer than its frame."""
    axial_stiffness: FloatArray
    """The rise in each tension with each strain. It is zero for a constant tension."""
    viscosity: FloatArray
    """The damping is Σ viscosityⱼ Gⱼ."""
    reference: FloatArray
    """Any tensions under which the membrane is taut."""

    def __call__(self, shape: FloatArray) -> FloatArray:
        """C."""
        tensions = self.elastic(shape)
        if len(self.pretension) > 1 and self.stretch:
            root, each = self._compliance_root, tensions.reshape(-1, len(self.pretension))
            for index in np.flatnonzero(each.min(axis=1) < 0):
                each[index] = scipy.optimize.nnls(root, root @ each[index])[0]
        return np.maximum(tensions, 0)

    @property
    def stretch(self) -> bool:
        """Whether any tension follows the strain."""
        return bool(np.count_nonzero(self.axial_stiffness))

    def strains(self, shape: FloatArray) -> FloatArray:
        """ε."""
        strains: FloatArray = np.vecdot(_each(self.strain_forms, shape), shape[..., None, :])
        return strains

    def elastic(self, shape: FloatArray) -> FloatArray:
        """What Hooke's law alone gives, which is negative where the membrane is slack."""
        return self.pretension + self.strains(shape) @ self.axial_stiffness.T

    def imbalance(self, shape: FloatArray, tensions: FloatArray) -> FloatArray:
        """Minus the slack, as a tension. The law holds where it is zero, or negative at C = 0."""
        return (self.elastic(shape) - tensions) @ self.coupling.T

    @cached_property
    def coupling(self) -> FloatArray:
        """−∂`imbalance`/∂C: the compliance, with each row scaled to one on the diagonal."""
        if not self.stretch:
            return np.eye(len(self.pretension))
        compliance: FloatArray = self._compliance_root.T @ self._compliance_root
        return compliance / compliance.diagonal()[:, None]

    def gradient(self, shape: FloatArray) -> FloatArray:
        """∂`imbalance`/∂q, as (…, tension, coordinate)."""
        return (2 * self.coupling @ self.axial_stiffness) @ _each(self.strain_forms, shape)

    def unit_forces(self, shape: FloatArray) -> FloatArray:
        """∂force/∂C, as (…, tension, coordinate)."""
        return _each(self.geometric_stiffness, shape)

    def stiffness(self, tensions: FloatArray) -> FloatArray:
        """Σ Cⱼ Gⱼ."""
        count, n, _ = self.geometric_stiffness.shape
        return (tensions @ self.geometric_stiffness.reshape(count, n * n)).reshape(n, n)

    def mirrored(
        self, symmetric: int, odd_stiffness: FloatArray, odd_readouts: Mapping[str, FloatArray]
    ) -> "Tensions":
        """The right wing's tensions and then the left's, from the right wing's forms.

        So many coordinates are `symmetric`, and the mirror turns the rest. This law's stiffness and
        readouts are those of the wings' mean, and the `odd` ones those of half their difference.
        """
        count, size, _ = self.strain_forms.shape
        signs = np.where(np.arange(size) < symmetric, 1, -1)
        forms = np.concatenate([self.strain_forms, self.strain_forms * np.outer(signs, signs)]) / 2
        even, odd = self.axial_stiffness, self.axial_stiffness.copy()
        odd[: len(odd_stiffness), : len(odd_stiffness)] = odd_stiffness
        readouts = {name: np.tile(row, (2, 1)) for name, row in self.readouts.items()}
        for name, row in odd_readouts.items():
            readouts[name][:, : len(row)] += row, -row
        return Tensions(
            readouts={name: rows.ravel() / 2 for name, rows in readouts.items()},
            geometric_stiffness=forms,
            strain_forms=forms,
            first_mode=np.tile(self.first_mode, 2) / 2,
            pretension=np.tile(self.pretension, 2),
            axial_stiffness=np.block([[even + odd, even - odd], [even - odd, even + odd]]),
            viscosity=np.zeros(2 * count),
            reference=np.tile(self.reference, 2),
        )

    def on_each_wing(self, shared: FloatArray) -> FloatArray:
        """C, from the tensions that both wings have. A `mirrored` law takes them twice."""
        return np.resize(shared, len(self.pretension))

    @cached_property
    def _compliance_root(self) -> FloatArray:
        """R, such that RᵀR is the inverse of `axial_stiffness`."""
        return np.linalg.inv(np.linalg.cholesky(self.axial_stiffness)).astype(np.float64)


def _each(matrices: FloatArray, shape: FloatArray) -> FloatArray:
    """Each matrix times each shape."""
    count, n, _ = matrices.shape
    return (shape @ matrices.reshape(count * n, n).T).reshape(*shape.shape[:-1], count, n)
