"""Stacks of complex matrices in real numbers, in which small products are much quicker.

The matrices come as (mode, cause, effect). The values that they act on are held in parts: each
mode's real part and then its imaginary part, as (mode and part and quantity, column).
"""

import numpy as np

from .arrays import ComplexArray, FloatArray

_ONE_AND_I = np.array([[[1]], [[1j]]])


def parts_to_parts(matrices: ComplexArray) -> FloatArray:
    """Each mode by itself, for `in_each_mode`."""
    modes, causes, effects = matrices.shape
    real = _in_parts(matrices[:, None] * _ONE_AND_I).transpose(0, 4, 3, 1, 2)
    return real.reshape(modes, 2 * effects, 2 * causes)


def in_each_mode(matrices: FloatArray, parts: FloatArray) -> FloatArray:
    modes, effects, causes = matrices.shape
    count = parts.shape[1]
    return (matrices @ parts.reshape(modes, causes, count)).reshape(modes * effects, count)


def real_to_parts(matrices: ComplexArray) -> FloatArray:
    """From a real cause to all the modes, as (effect, cause)."""
    modes, causes, effects = matrices.shape
    return _in_parts(matrices).transpose(0, 3, 2, 1).reshape(2 * modes * effects, causes)


def parts_to_real(matrices: ComplexArray) -> FloatArray:
    """From all the modes to the real part of their sum, as (effect, cause)."""
    modes, causes, effects = matrices.shape
    return _in_parts(matrices.conj()).transpose(2, 0, 3, 1).reshape(effects, 2 * modes * causes)


def _in_parts(values: ComplexArray) -> FloatArray:
    """Along a further axis."""
    return values[..., None].view(np.float64)
