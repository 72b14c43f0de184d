"""Real sums of exponentials at many times."""

import numpy as np

from ._arrays import ComplexArray, FloatArray, blocks
from ._errors import FlutterError

DEAD = -45.0
"""An exponent below which a mode no longer shows in double precision."""
_OVERFLOW = 300.0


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


def exponential_sum(poles: ComplexArray, amplitudes: ComplexArray, t: FloatArray) -> FloatArray:
    """Σ amplitude e^{pole t} as (output, time), for poles in conjugate pairs and t ≥ 0."""
    poles, amplitudes = one_sided(poles, amplitudes)
    require_bounded(poles, t.max(initial=0))
    total = np.empty((len(amplitudes), len(t)))
    ringing = poles.imag > 0
    for block in blocks(len(t), 256):
        times = t[block]
        alive = poles.real * times.min() > DEAD
        real, oscillating = alive & ~ringing, alive & ringing
        # Clipping keeps `exp` off its slow path for numbers that underflow.
        decays = np.exp(np.maximum(np.outer(poles[real].real, times), 2 * DEAD))
        waves = np.exp(np.outer(poles[oscillating], times))
        total[:, block] = amplitudes[:, real].real @ decays
        total[:, block] += (amplitudes[:, oscillating] @ waves).real
    return total
