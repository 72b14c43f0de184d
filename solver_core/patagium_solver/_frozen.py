"""The membrane with Theodorsen's function frozen at a constant, diagonalised.

The wake is a rank-one term. With γ = C₀ Q + e, everything but the scalar e is a quadratic pencil
Z(s) = M s² + D s + K, and one eigendecomposition gives all its transfer functions as partial
fractions. Closing the loop e = (C(s) − C₀) Q + S(s) α_g is then scalar arithmetic.
"""

from dataclasses import dataclass
from functools import cached_property, lru_cache

import numpy as np

from ._arrays import ComplexArray, FloatArray, NumberArray
from ._equations import Equations, Load, Motion, Output, equations_for
from ._errors import AccuracyError
from ._membrane import Membrane

FROZEN_VALUES = (0.5, 0.6, 0.75, 0.4)
"""Any C₀ is exact, so a pencil with a double root is cured by moving to the next."""
_RESIDUAL_LIMIT = 1e-10
_LEAST_DAMPING = 1e-7


@dataclass(frozen=True)
class Transfer:
    """H(s) = steady + Σ amplitude s / (s − pole) + rate s + acceleration s², for each output.

    In this form H(0) is exact, and the step response is steady + Σ amplitude e^{pole t}.
    """

    poles: ComplexArray
    amplitudes: ComplexArray
    steady: FloatArray
    rate: FloatArray
    acceleration: FloatArray

    def at(self, s: NumberArray, gaps: NumberArray | None = None) -> ComplexArray:
        """H as (output, point). `gaps` is s − pole, for a caller who knows it to more digits."""
        if gaps is None:
            gaps = s[:, None] - self.poles
        slope = self.amplitudes @ (1 / gaps).T + self.rate[:, None] + self.acceleration[:, None] * s
        values: ComplexArray = self.steady[:, None] + s * slope
        return values

    def select(self, outputs: slice | list[Output]) -> "Transfer":
        return Transfer(
            self.poles,
            self.amplitudes[outputs],
            self.steady[outputs],
            self.rate[outputs],
            self.acceleration[outputs],
        )


class FrozenPencil:
    """Z(s)⁻¹ = Σ shape ⊗ participation · pole / (s − pole), and what the outputs see of it."""

    def __init__(self, equations: Equations, membrane: Membrane | None, value: float) -> None:
        self.value = value
        self._equations = equations
        self._mass_ratio = membrane.mass_ratio if membrane else 0.0
        deformation = self._frozen(equations.deformation)
        self._readout = deformation.outputs
        self._pencil = -deformation.forces
        if membrane:
            self._pencil[0] += membrane.tension_coefficient * equations.tension
            self._pencil[2] += membrane.mass_ratio * equations.inertia
        self._compliance, self._mobility = np.linalg.inv(self._pencil[::2])
        self.poles, self._shapes, self._participation = self._diagonalise()
        self._powers = self.poles ** np.arange(3)[:, None]
        self._seen = ((self._readout @ self._shapes) * self._powers[:, None]).sum(axis=0)

    @cached_property
    def from_circulation(self) -> Transfer:
        """The outputs per unit of e."""
        constant = np.array([[1.0], [0.0], [0.0]])
        circulation = self._equations.circulation
        return self._transfer(Load(constant * circulation.forces, constant * circulation.outputs))

    def from_motion(self, motion: Motion) -> Transfer:
        """The outputs per unit of a motion of the chord, with e = 0."""
        return self._transfer(self._frozen(motion.load(self._equations, self._mass_ratio)))

    def is_trustworthy(self) -> bool:
        """Whether the partial fractions match a direct solve, and keep off the imaginary axis."""
        if not self.poles.size:
            return True
        s = np.abs(self.poles).min() * (0.3 + 1j)
        forces = self._equations.circulation.forces
        direct = np.linalg.solve(
            self._pencil[0] + s * (self._pencil[1] + s * self._pencil[2]), forces
        )
        summed = self._shapes @ (self._participation @ forces * self.poles / (s - self.poles))
        residual = np.abs(summed - direct).max() / np.abs(direct).max()
        return bool(residual < _RESIDUAL_LIMIT and np.abs(self.poles.real).min() > _LEAST_DAMPING)

    def _frozen(self, load: Load) -> Load:
        """The load with its share C₀ Q of the circulation."""
        wash = self.value * load.outputs[:, Output.WASH, None]
        column = (slice(None), *[None] * (load.forces.ndim - 2))
        circulation = self._equations.circulation
        return Load(
            load.forces + circulation.forces[column] * wash,
            load.outputs + circulation.outputs[column] * wash,
        )

    def _diagonalise(self) -> tuple[ComplexArray, ComplexArray, ComplexArray]:
        # The eigenvalues are 1/s, so that the low modes, which carry the answer, get the most
        # digits. The state is (F, s F / ω), with ω near the first frequency.
        terms = self._equations.terms
        if not terms:
            return np.empty(0, complex), np.empty((0, 0), complex), np.empty((0, 0), complex)
        damping, mass = self._compliance @ self._pencil[1:]
        period = np.sqrt(np.abs(mass).max())
        companion = np.eye(2 * terms, k=-terms) * period
        companion[:terms, :terms] = -damping
        companion[:terms, terms:] = -mass / period
        inverse_poles, vectors = np.linalg.eig(companion)
        vectors = vectors.astype(np.complex128, copy=False)
        participation = -np.linalg.solve(vectors, np.eye(2 * terms, terms) @ self._compliance)
        return 1 / inverse_poles.astype(np.complex128), vectors[:terms], participation

    def _transfer(self, load: Load) -> Transfer:
        excited = (self._participation @ load.forces.T * self._powers.T).sum(axis=1)
        # The terms that grow with s follow from Z⁻¹ = M⁻¹/s² − M⁻¹ D M⁻¹/s³ + …
        first = self._mobility @ load.forces[2]
        second = self._mobility @ (load.forces[1] - self._pencil[1] @ first)
        return Transfer(
            poles=self.poles,
            amplitudes=self._seen * excited,
            steady=load.outputs[0] + self._readout[0] @ (self._compliance @ load.forces[0]),
            rate=load.outputs[1] + self._readout[1] @ first + self._readout[2] @ second,
            acceleration=load.outputs[2] + self._readout[2] @ first,
        )


@lru_cache(maxsize=8)
def frozen_pencil(membrane: Membrane | None, terms: int) -> FrozenPencil:
    equations = equations_for(membrane, terms)
    for value in FROZEN_VALUES:
        pencil = FrozenPencil(equations, membrane, value)
        if pencil.is_trustworthy():
            return pencil
    raise AccuracyError(
        f"The modes of {membrane} cannot be separated with {terms} terms. Try fewer terms."
    )
