"""The air's loads in time, in one form for every wing, at any airspeed.

With u = U/U₀, shape coordinates q and a gust velocity g, the wash as a velocity is

    w = u shape_wash q + velocity_wash q' + chord_wash (u α + h' − a α', −α')

for heave h and pitch α about x = a. A flat wake is the same at every airspeed when measured in
distance travelled, so each rate below is u times its value at U₀:

    z'    = u (poles z + wash_to_lags w + gust_to_lags g)
    loads = u (Re(from_lags z) + from_wash w + from_gust g) + apparent_mass w'

The loads are the forces on q, followed by the outputs that `outputs` names.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from .._errors import AccuracyError
from .._numerics.arrays import ComplexArray, FloatArray, NumberArray, require_within
from .._numerics.fitting import fitted_lags
from .equations import (
    Output,
    force_of_load,
    load_of_wash,
    outputs_of_load,
    slope_and_shape,
)
from .rigid_plate import Lags, from_leading_edge, theodorsen_and_sears

FINEST_ACCURACY = 1e-7
_MOST_LAGS = 80


@dataclass(frozen=True, kw_only=True, eq=False)
class Airloads:
    """The matrices above. One complex pole may stand for its conjugate too, with twice the load."""

    outputs: tuple[str, ...]
    """The loads after the forces, by their names in results."""
    shape_wash: FloatArray
    """(wash, coordinate)"""
    velocity_wash: FloatArray
    """(wash, coordinate)"""
    chord_wash: FloatArray
    """(wash, 2): of a uniform wash, and of one like cos θ = −x."""
    poles: NumberArray
    """(lag,)"""
    wash_to_lags: NumberArray
    """(lag, wash)"""
    gust_to_lags: NumberArray
    """(lag,)"""
    from_lags: NumberArray
    """(load, lag)"""
    from_wash: FloatArray
    """(load, wash)"""
    from_gust: FloatArray
    """(load,)"""
    apparent_mass: FloatArray
    """(load, wash)"""

    def transfer(self, s: complex) -> tuple[ComplexArray, ComplexArray]:
        """The loads at U₀ of a wash like eˢᵗ, as (load, wash), and those of such a gust."""
        into = np.column_stack([self.wash_to_lags, self.gust_to_lags])
        lagged = (self.from_lags / (s - self.poles)) @ into
        mirrored = (self.from_lags.conj() / (s - self.poles.conj())) @ into.conj()
        loads = (lagged + mirrored) / 2 + 0j
        direct = self.from_wash + s * self.apparent_mass
        return loads[:, :-1] + direct, loads[:, -1] + self.from_gust


@lru_cache(maxsize=8)
def section_airloads(terms: int, accuracy: float = 1e-5, bandwidth: float = 1e3) -> Airloads:
    """The section, with q = F₁…F_N and w = w₀…w_{N+1}. A rigid plate has no terms.

    It has the fewest lags that give Theodorsen's and Sears's functions within `accuracy` up to
    the reduced frequency `bandwidth`. Steady loads are exact.
    """
    require_within("accuracy", accuracy, FINEST_ACCURACY, 0.1)
    wake, gust = _fewest_lags(accuracy, bandwidth)
    size = terms + 2
    slope, shape = slope_and_shape(terms)
    to_loads = np.vstack(
        [force_of_load(terms), outputs_of_load(terms)[[Output.LIFT, Output.MOMENT]]]
    )
    steady, apparent_mass = to_loads @ load_of_wash(size)
    # γ = Q/2 + Σ weight z adds to a₀. The wake's lags follow Q = w₀ − w₁/2, and the others g.
    circulation, q = to_loads[:, 0], np.append([1, -0.5], np.zeros(terms))
    return Airloads(
        outputs=("lift", "moment"),
        shape_wash=-slope,
        velocity_wash=-shape,
        chord_wash=np.eye(size, 2),
        poles=-np.append(wake.rates, gust.rates),
        wash_to_lags=np.outer(np.append(wake.rates, 0 * gust.rates), q),
        gust_to_lags=np.append(0 * wake.rates, gust.rates),
        from_lags=np.outer(circulation, np.append(wake.weights, gust.weights)),
        from_wash=steady + np.outer(circulation, q / 2),
        from_gust=np.zeros(len(to_loads)),
        apparent_mass=apparent_mass,
    )


@lru_cache(maxsize=8)
def _fewest_lags(accuracy: float, bandwidth: float) -> tuple[Lags, Lags]:
    """C(s) − ½ and S(s), each as Σ weight · rate / (s + rate)."""
    k = np.geomspace(accuracy / 100, bandwidth, 300)
    theodorsen, sears = theodorsen_and_sears(k)

    def fewest(exact: ComplexArray, steady: float, fastest: Sequence[float]) -> Lags:
        for count in range(2, _MOST_LAGS):
            # Both functions leave their steady values like k ln k, which sets the slowest rate.
            choices = (np.geomspace(3 * accuracy, rate, count) for rate in fastest)
            fits = [_fitted(rates, k, exact, steady) for rates in choices]
            error, lags = min(fits, key=lambda fit: fit[0])
            if error <= accuracy:
                return lags
        raise AccuracyError(
            f"No lags are within {accuracy:g} up to k = {bandwidth:g}. Ask for less."
        )

    return (
        fewest(theodorsen - 0.5, 0.5, (0.4, 1, 3)),
        fewest(sears * from_leading_edge(k), 1, (4 * bandwidth, 10 * bandwidth)),
    )


def _fitted(
    rates: FloatArray, k: FloatArray, exact: ComplexArray, steady: float
) -> tuple[float, Lags]:
    """The greatest error of the least-squares weights that sum to `steady`, and those lags."""
    weights = fitted_lags(-rates, k, exact[:, None], np.array([steady]), np.ones(len(k)))[:, 0]
    each = rates / (1j * k[:, None] + rates)
    return float(np.abs(each @ weights - exact).max()), Lags(rates, weights)
