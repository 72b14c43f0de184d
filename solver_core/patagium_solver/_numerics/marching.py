"""ζ' = pole ζ + u' over steps of any lengths, exactly and with no loop over the steps.

States are (node, mode). The work is arranged as matrix products and passes over contiguous memory,
which cost a third of what broadcasting does.
"""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property, lru_cache

import numpy as np

from .arrays import FloatArray, NumberArray, blocks
from .exponentials import DEAD, fewer_decays, relative_sizes

NODES_AT_ONCE = 1023
_REACH = 0.25
_TERMS = 12
"""Of a Taylor series in z = pole × step, which is then exact to rounding for |z| < `_REACH`."""
_FACTORIALS = np.array([math.factorial(n) for n in range(32)], float)


@dataclass(frozen=True)
class Drive:
    """A signal that is a polynomial from each node to the next. The last axis counts the nodes."""

    steps: FloatArray
    """The step that leads to each node."""
    coefficients: FloatArray
    """Of τ, τ², … over that step."""
    jumps: FloatArray
    """In u, u', u'', … at the node."""

    def at(self, nodes: slice | NumberArray) -> "Drive":
        parts = self.steps, self.coefficients, self.jumps
        if isinstance(nodes, slice):
            return Drive(*(part[..., nodes] for part in parts))
        return Drive(*(part.take(nodes, axis=-1) for part in parts))

    @cached_property
    def steepness(self) -> FloatArray:
        """The greatest |u'|, |u''|, … over the greatest change in u during a step."""
        sizes = np.abs(self.coefficients)
        change = (sizes * _powers(self.steps, len(sizes) + 1)[1:]).max(initial=0)
        change = max(change, 1e-100 * sizes.max(initial=0), 1e-300)
        steepness: FloatArray = _FACTORIALS[1 : len(sizes) + 1] * sizes.max(axis=1) / change
        return steepness


@dataclass(frozen=True)
class Band:
    """Modes whose poles are all real or all complex, by rising modulus."""

    poles: NumberArray
    weights: NumberArray
    """As (output, mode). The outputs are the real part of weights × ζ."""
    free: bool = False
    """Whether the state is ζ less its forced part, −Σ u⁽ⁿ⁾ / poleⁿ. That only decays between nodes,
    which is cheap, but it loses digits where the forced part is large."""

    def only(self, modes: NumberArray) -> "Band":
        return Band(self.poles[modes], self.weights[:, modes], self.free)

    def split(self, drive: Drive, tolerated_loss: float) -> list["Band"]:
        """Into the modes that must be marched whole, and those that can be `free`."""
        inverses = _powers(1 / np.abs(self.poles), len(drive.jumps))[1:]
        free = relative_sizes(self.weights) * (drive.steepness @ inverses) < tolerated_loss
        return [
            Band(self.poles[modes], self.weights[:, modes], is_free)
            for is_free, modes in ((False, ~free), (True, free))
            if modes.any()
        ]

    def reduced(self, duration: float, tolerance: float) -> "Band":
        """A real band with fewer modes, and the same outputs over the duration."""
        return Band(*fewer_decays(self.poles, self.weights, duration, tolerance))

    def lags(self, count: int) -> FloatArray:
        """The outputs of the forced part per unit of u, u', u'', …"""
        lags: FloatArray = -(self.weights @ _powers(1 / self.poles, count).T).real
        lags[:, 0] = 0
        return lags

    def march(self, drive: Drive, start: NumberArray) -> Iterator[NumberArray]:
        """The state just after each node, block by block, from that before the first step."""
        kicks = _powers(1 / self.poles, len(drive.jumps))
        for block in blocks(len(drive.steps), NODES_AT_ONCE):
            order, back = _paired_order(block.stop - block.start)
            now = drive.at(block).at(order)
            decay = self.decays(now.steps)
            if self.free:
                gain = now.jumps.T @ kicks
            else:
                gain = self.gained(now.steps, now.coefficients, decay)
                jumping = np.flatnonzero(now.jumps[0])
                gain[jumping] += now.jumps[0, jumping, None]
            before = np.empty_like(gain)
            _scan(decay, gain, start, before)
            states = before.take(back, axis=0)
            start = states[-1]
            yield states

    def decays(self, steps: FloatArray) -> NumberArray:
        """e^{pole step}."""
        if not (np.iscomplexobj(self.poles) and self.poles.size and len(steps) > 2 * _TERMS):
            return self._exponentials(steps)
        # Complex exponentials are slow, so take them at a few steps and go on by Taylor's series.
        unit = 2.0 ** np.floor(np.log2(2 * _REACH / abs(self.poles[-1])))
        rounded = np.rint(steps / unit) * unit
        distinct = np.unique(rounded)
        series: NumberArray = _powers(steps - rounded).T @ self._series
        series *= self._exponentials(distinct).take(np.searchsorted(distinct, rounded), axis=0)
        return series

    def gained(
        self, steps: FloatArray, coefficients: FloatArray, decay: NumberArray
    ) -> NumberArray:
        """What ζ gains from zero over each step: Σ cₙ n! hⁿ φₙ(z), with φₙ = Σ zʲ / (j + n)!."""
        moduli, n = np.abs(self.poles), np.arange(1, len(coefficients) + 1)
        j = np.arange(_TERMS)[:, None]
        powers = _powers(np.minimum(steps, _REACH / moduli[0]))
        ratios = _FACTORIALS[n] * _FACTORIALS[j] / _FACTORIALS[n + j]
        moments = np.dot(ratios, coefficients * powers[n]) * powers
        with np.errstate(over="ignore", invalid="ignore"):  # Only where the closed form is taken.
            gain: NumberArray = moments.T @ self._series
        if (slow := np.searchsorted(moduli * steps.max(), _REACH)) < len(moduli):
            # This cancels for small z.
            inverses = _powers(1 / self.poles[slow:], len(n) + 1)[1:]
            closed = (coefficients.T * _FACTORIALS[n]) @ inverses * decay[:, slow:]
            closed -= _derivatives_at_end(coefficients, steps).T @ inverses
            np.copyto(gain[:, slow:], closed, where=steps[:, None] >= _REACH / moduli[slow:])
        return gain

    @cached_property
    def _series(self) -> NumberArray:
        series: NumberArray = _powers(self.poles) / _FACTORIALS[:_TERMS, None]
        return series

    def _exponentials(self, steps: FloatArray) -> NumberArray:
        exponents = np.outer(steps, self.poles)
        if self.poles.real.min(initial=0) * steps.max(initial=0) < 10 * DEAD:
            # The floor keeps arithmetic off its slow path for underflow.
            np.maximum(exponents.real, 2 * DEAD, out=exponents.real)
        np.exp(exponents, out=exponents)
        return exponents


def ringing_and_decaying(poles: NumberArray, amplitudes: NumberArray) -> tuple[Band, Band]:
    """One-sided modes as a complex band and a real one, whose poles are all negative."""
    order = np.argsort(np.abs(poles))
    poles, amplitudes = poles[order], amplitudes[:, order]
    real = (poles.imag == 0) & (poles.real < 0)
    ringing = Band(poles[~real], amplitudes[:, ~real])
    return ringing, Band(poles.real[real], amplitudes.real[:, real])


def derivatives(coefficients: FloatArray) -> FloatArray:
    """u, u', u'', … from Taylor's coefficients as (power, node)."""
    values: FloatArray = coefficients * _FACTORIALS[: len(coefficients), None]
    return values


def _derivatives_at_end(coefficients: FloatArray, steps: FloatArray) -> FloatArray:
    """u', u'', … at the end of each step."""
    found = np.zeros_like(coefficients)
    for order, row in enumerate(found, start=1):
        for power in range(len(coefficients), order - 1, -1):
            row *= steps
            row += _FACTORIALS[power] / _FACTORIALS[power - order] * coefficients[power - 1]
    return found


@lru_cache(maxsize=32)
def _paired_order(count: int) -> tuple[NumberArray, NumberArray]:
    """The steps in the order that `_scan` takes, and where it leaves the state after each.

    It needs a power of two of them, and one to spare, so the last is repeated.
    """
    order = np.zeros(1, int)
    while len(order) <= count:
        order = np.concatenate([2 * order, 2 * order + 1])
    return np.minimum(order, count - 1), order[1 : count + 1]


def _scan(decay: NumberArray, gain: NumberArray, start: NumberArray, before: NumberArray) -> None:
    """Fill in the state before each step, by joining the steps in pairs. It spoils its inputs.

    The steps are in bit-reversed order: the first of every pair, and then the second.
    """
    if not (half := len(gain) // 2):
        before[0] = start
        return
    first_decay = decay[:half]
    pair_decay = decay[half:]
    first_gain = gain[:half]
    pair_gain = gain[half:]
    before_first, before_second = before[:half], before[half:]
    pair_gain += np.multiply(pair_decay, first_gain, out=before_second)
    pair_decay *= first_decay
    _scan(pair_decay, pair_gain, start, before_first)
    np.multiply(first_decay, before_first, out=before_second)
    before_second += first_gain


def _powers(values: NumberArray, count: int = _TERMS) -> NumberArray:
    """valuesⁿ as (n, value), from n = 0."""
    powers: NumberArray = np.empty((count, len(values)), values.dtype)
    powers[0] = 1
    for n in range(1, count):
        np.multiply(powers[n - 1], values, out=powers[n])
    return powers
