"""A linearised system in its eigenvectors, which gives each transfer function in partial fractions.

Some lags are driven by the inputs alone, such as those that carry a gust along the chord. They only
filter an input and are no roots of the wing, so they are diagonalised apart. Coordinates on which
no force depends, such as a free aircraft's height, are left out with their neutral roots.
"""

from functools import cached_property

import numpy as np
from numpy.typing import NDArray
from scipy import linalg
from scipy.sparse import csgraph

from .._aerodynamics.thin_aerofoil import Outputs
from .._errors import AccuracyError
from .._numerics.arrays import ComplexArray, FloatArray
from .._numerics.transfer import Transfer
from .._system.layout import GUST
from .._system.linearisation import Linearisation

_RESIDUAL_LIMIT = 1e-6
_SHIFT = 3.0


class ModalForm:
    """ξ' = poles ξ + B₀ i + B₁ i' and y = C ξ + D₀ i + D₁ i', for the inputs i."""

    def __init__(self, linearisation: Linearisation, of_shape: FloatArray) -> None:
        """The outputs are the air's, plus `of_shape` q."""
        tangent = linearisation.tangent()
        at, outputs = tangent.layout, tangent.layout.air_output_rows
        # Both of these are per unit of (x, i, i').
        terms = np.hstack([tangent.jacobian, -tangent.mass[:, at.size :]])
        rates = np.linalg.solve(tangent.mass[: at.size, : at.size], terms[: at.size])
        seen = terms[outputs] - tangent.mass[outputs, : at.size] @ rates
        seen = np.pad(seen, ((0, len(of_shape) - len(seen)), (0, 0)))
        seen[:, at.coordinates] += of_shape
        self._kept = kept = ~_ignorable(tangent)
        (a, b), (c, direct) = np.hsplit(rates[kept], [at.size]), np.hsplit(seen, [at.size])
        a, self._c = a[:, kept], c[:, kept]
        self._b, self._d = np.array(np.hsplit(b, 2)), np.array(np.hsplit(direct, 2))
        filters = _filters(tangent)[kept]
        self._poles, self._vectors, entries = _diagonalised(a, b, filters)
        self._roots = int((~filters).sum())
        self._entries = np.array(np.hsplit(entries, 2))

    def free_motions(self) -> tuple[ComplexArray, ComplexArray]:
        """The roots, and the outputs as (output, root) to an arbitrary scale."""
        return self._poles[: self._roots], self._c @ self._vectors[:, : self._roots]

    def shares(self, states: NDArray[np.intp]) -> FloatArray:
        """The participation factor of these states in each root. That of all the states is 1."""
        places = (np.cumsum(self._kept) - 1)[states[self._kept[states]]]
        left = linalg.lu_solve(self._factors, np.eye(len(self._vectors))[:, places])
        shares: FloatArray = (self._vectors[places].T * left).sum(axis=1).real
        return shares[: self._roots]

    def steady_gains(self) -> FloatArray:
        """As (output, input)."""
        states = self._vectors @ (self._entries[0] / -self._poles[:, None])
        gains: FloatArray = self._d[0] + self._c @ states.real
        return gains

    @cached_property
    def _factors(self) -> tuple[ComplexArray, NDArray[np.intc]]:
        return linalg.lu_factor(self._vectors)

    def transfer(
        self, inputs: FloatArray, outputs: Outputs, steady: FloatArray, *, impulse: bool
    ) -> Transfer:
        """To these outputs, whose steady values are known, from inputs[0] + s inputs[1].

        Without the `impulse`, the inputs' rates leave the state alone.
        """
        s, c = self._poles, self._c[outputs]
        value, rate = (self._entries @ inputs.T).transpose(0, 2, 1)
        driven = value[0] + s * value[1] + impulse * s * (rate[0] + s * rate[1])
        direct, of_rate = self._d[:, outputs]
        slope = direct @ inputs[1] + of_rate @ inputs[0] + impulse * c @ (self._b[1] @ inputs[1])
        return Transfer(s, c @ self._vectors * (driven / s), steady, slope, of_rate @ inputs[1])


def feedback_poles(linearisation: Linearisation) -> ComplexArray:
    """The roots alone, which cost half as much as with their modes."""
    tangent = linearisation.tangent()
    fed = np.flatnonzero(~_filters(tangent))
    states, kept = np.ix_(fed, fed), ~_ignorable(tangent)[fed]
    matrix = np.linalg.solve(tangent.mass[states], tangent.jacobian[states])[np.ix_(kept, kept)]
    roots = [np.linalg.eigvals(matrix[np.ix_(part, part)]) for part in _uncoupled(matrix)]
    return np.concatenate(roots).astype(np.complex128)


def _uncoupled(matrix: NDArray[np.floating]) -> list[NDArray[np.bool_]]:
    """The groups of states that leave each other alone, as a wing's two symmetries do."""
    count, groups = csgraph.connected_components(matrix != 0, directed=False)
    return [groups == each for each in range(count)]


def _eigenvectors(matrix: NDArray[np.floating]) -> tuple[ComplexArray, ComplexArray]:
    """By shift and invert, or a stiff rod's roots would take the digits of the slow ones."""
    values, vectors = np.zeros(len(matrix), np.complex128), np.zeros(matrix.shape, np.complex128)
    for part in _uncoupled(matrix):
        block = np.ix_(part, part)
        inverse = np.linalg.inv(matrix[block] - _SHIFT * np.eye(part.sum()))
        values[part], vectors[block] = np.linalg.eig(inverse)
    return _SHIFT + 1 / values, vectors


def _filters(tangent: Linearisation) -> NDArray[np.bool_]:
    """Which states are lags that only the gust drives."""
    at = tangent.layout
    rows = tangent.jacobian[at.lags]
    driven = np.delete(rows, at.size + GUST, axis=1)[:, at.lags.stop :].any(axis=1)
    driven |= rows[:, at.lags][:, driven].any(axis=1)
    return np.append(~driven, np.zeros(2 * at.modes, bool))


def _ignorable(tangent: Linearisation) -> NDArray[np.bool_]:
    """Which states are coordinates that nothing depends on."""
    at, ignorable = tangent.layout, np.zeros(tangent.layout.size, bool)
    ignorable[at.coordinates] = ~tangent.jacobian[:, at.coordinates].any(axis=0)
    return ignorable


def _diagonalised(
    a: FloatArray, b: FloatArray, filters: NDArray[np.bool_]
) -> tuple[ComplexArray, ComplexArray, ComplexArray]:
    """The poles, with those of the filters last, the eigenvectors V, and V⁻¹ B."""
    fed, (scales, _) = linalg.matrix_balance(
        a[np.ix_(~filters, ~filters)], permute=False, separate=True
    )
    roots, modes = _eigenvectors(fed)
    lags, lag_modes = np.linalg.eig(a[np.ix_(filters, filters)])
    inputs = np.hstack([b[~filters], a[np.ix_(~filters, filters)] @ lag_modes]) / scales[:, None]
    entries = np.linalg.solve(modes, inputs)
    # Near a double root the modes have huge shares that cancel, and rounding shows here.
    s = 0.1 + 0.3j
    summed = modes @ (entries / (s - roots[:, None]))
    exact = np.linalg.solve(s * np.eye(len(roots)) - fed, inputs)
    if not np.abs(summed - exact).max() <= _RESIDUAL_LIMIT * np.abs(exact).max():
        raise AccuracyError(
            "The modes of this wing could not be told apart. Change the tension or the number "
            "of terms slightly."
        )
    modes = scales[:, None] * modes
    direct, through = np.hsplit(entries, [b.shape[1]])
    through, into_lags = through / (lags - roots[:, None]), np.linalg.solve(lag_modes, b[filters])
    vectors = np.zeros(a.shape, np.complex128)
    vectors[~filters] = np.hstack([modes, modes @ through])
    vectors[filters, len(roots) :] = lag_modes
    poles = np.append(roots, lags).astype(np.complex128)
    return (
        poles,
        vectors,
        np.vstack([direct - through @ into_lags, into_lags]).astype(np.complex128),
    )
