"""Real sums of exponentials at many times."""

import math

import numpy as np
from scipy import linalg

from .._errors import FlutterError
from .arrays import ComplexArray, FloatArray, NumberArray, blocks, even_step

DEAD = -45.0
"""An exponent below which a mode no longer shows in double precision."""
_OVERFLOW = 300.0
_FEWEST_EVEN = 64


def one_sided(poles: ComplexArray, amplitudes: ComplexArray) -> tuple[ComplexArray, ComplexArray]:
    """Keep one pole of each conjugate pair, so that the full sum is the real part of the new."""
    upper = poles.imag >= 0
    return poles[upper], amplitudes[:, upper] * np.where(poles[upper].imag > 0, 2, 1)


def require_bounded(poles: ComplexArray, duration: float) -> None:
    growth = float(poles.real.max())
    if growth * duration > _OVERFLOW:
        raise FlutterError(
            f"The membrane flutters, and its response overflows after a reduced time of "
            f"{_OVERFLOW / growth:.4g}. Ask for earlier times, raise the tension or lower the mass."
        )


def relative_sizes(amplitudes: NumberArray) -> FloatArray:
    """Each mode's amplitude over an output's greatest, in the output where that is most."""
    sizes = np.abs(amplitudes)
    relative: FloatArray = (sizes / sizes.max(axis=1, initial=1e-300)[:, None]).max(axis=0)
    return relative


def fewer_decays(
    poles: FloatArray, amplitudes: FloatArray, duration: float, tolerance: float
) -> tuple[FloatArray, FloatArray]:
    """Some of these negative poles, with amplitudes that give the same sums over the duration.

    Real exponentials are nearly dependent, and a pivoted QR factorisation finds those that span the
    rest. The tolerance is relative to each output's greatest amplitude.
    """
    weights = relative_sizes(amplitudes)
    poles = poles[weights > 0]
    amplitudes = amplitudes[:, weights > 0]
    weights = weights[weights > 0]
    if not poles.size:
        return poles, amplitudes
    shortest = min(-1 / poles.min(), duration)
    spread = np.arange(0, np.arcsinh(duration / shortest) + 0.15, 0.15)
    t = np.append(shortest * np.sinh(spread), np.linspace(0, duration, 12))
    triangle, order = linalg.qr(_exp(poles, t).T * weights, mode="r", pivoting=True)
    rank = int((np.abs(np.diagonal(triangle)) > tolerance).sum())
    mixing = linalg.solve_triangular(triangle[:rank, :rank], triangle[:rank])
    kept = order[:rank]
    merged = (amplitudes / weights)[:, order] @ mixing.T * weights[kept]
    by_rate = np.argsort(-poles[kept])
    return poles[kept][by_rate], merged[:, by_rate]


def exponential_sum(poles: ComplexArray, amplitudes: ComplexArray, t: FloatArray) -> FloatArray:
    """Σ amplitude e^{pole t} as (output, time), for poles in conjugate pairs and t ≥ 0."""
    poles, amplitudes = one_sided(poles, amplitudes)
    require_bounded(poles, t.max(initial=0))
    step = even_step(t) if len(t) >= _FEWEST_EVEN else None
    total = np.zeros((len(amplitudes), len(t)))
    ringing = poles.imag > 0
    real: NumberArray = poles.real[~ringing]
    for rates, weights in (
        (real, amplitudes.real[:, ~ringing]),
        (poles[ringing], amplitudes[:, ringing]),
    ):
        if step:
            _add_on_even_grid(total, rates, weights, t, step)
        else:
            _add_on_any_grid(total, rates, weights, t)
    return total


def _add_on_any_grid(
    total: FloatArray, poles: NumberArray, amplitudes: NumberArray, t: FloatArray
) -> None:
    for block in blocks(len(t), 256):
        alive = poles.real * t[block].min() > DEAD
        total[:, block] += (amplitudes[:, alive] @ _exp(poles[alive], t[block])).real


def _add_on_even_grid(
    total: FloatArray, poles: NumberArray, amplitudes: NumberArray, t: FloatArray, step: float
) -> None:
    """e^{p(t₀ + jh)} = e^{pt₀} e^{pjh}, so n times need only 2√n exponentials of each pole."""
    total[:, 0] += (amplitudes @ np.exp(poles * t[0])).real
    alive = poles.real * t[1] > DEAD
    width = math.isqrt(len(t))
    within = _exp(poles[alive], step * np.arange(width))
    starts = _exp(poles[alive], t[1::width]).T
    for row, weights in zip(total, amplitudes[:, alive], strict=True):
        row[1:] += ((starts * weights) @ within).real.ravel()[: len(t) - 1]


def _exp(poles: NumberArray, t: NumberArray) -> NumberArray:
    """e^{pole t} as (pole, time). The floor keeps arithmetic off its slow path for underflow."""
    exponents: NumberArray = poles[:, None] * t
    np.maximum(exponents.real, 2 * DEAD, out=exponents.real)
    np.exp(exponents, out=exponents)
    return exponents
