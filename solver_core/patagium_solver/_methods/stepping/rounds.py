"""Putting back the forces that a link's frozen stiffness leaves out, round by round."""

import numpy as np

from ..._numerics.arrays import FloatArray
from .chain import Chain
from .link import Link


class Rounds:
    """Arrays are (quantity, stage, step). The shapes are the `linear` ones, plus those `added`."""

    def __init__(self, link: Link, linear: FloatArray, guess: FloatArray) -> None:
        (n, stages, steps), count = linear.shape, len(link.tensions)
        self._link, self._linear = link, linear
        self.known, self._change = np.empty((2, n + count, stages, steps))
        """The shapes, above their tensions."""
        self._shapes, flat = self.known[:n], self.known.reshape(n + count, -1)
        self._flat_shapes, self._tensions = flat[:n], flat[n:, None]
        # The forces are linear in each further tension times the shape, and in the frozen stretch.
        causes = np.empty((count * (n + 1), stages, steps))
        self._products = causes[: count * n].reshape(count, n, -1)
        self._stretch = causes[count * n :].reshape(count, -1)
        self.added = Chain(link, link.by_forces, link.reached_transition, causes)
        self._frozen, self._ones = link.tensions[:, None, None], np.ones((1, n))
        self._pretension = link.wing.law.pretension[:, None, None]
        self._steady_stretch = link.stretch.dot(link.steady[:n, None])
        self._shapes[:] = guess
        self._stretch_the_membrane()

    def again(self) -> FloatArray:
        """The squares of the changes that one more round makes."""
        np.multiply(self._tensions - self._frozen, self._flat_shapes, out=self._products)
        np.dot(self._link.stretch, self._flat_shapes, out=self._stretch)
        self._stretch -= self._steady_stretch
        self.added.push()
        self.added.follow()
        change: FloatArray = self._change
        change[:] = self.known
        self.added.shapes(self._linear, out=self._shapes)
        self._stretch_the_membrane()
        change -= self.known
        change *= change
        return change

    def over(self, steps: int) -> "Rounds":
        """The same over only the first steps."""
        return Rounds(self._link, self._linear[..., :steps].copy(), self._shapes[..., :steps])

    def _stretch_the_membrane(self) -> None:
        """`Dynamics.tensions`, at every stage."""
        terms = np.matmul(self._link.wing.stiffening, self._flat_shapes, out=self._products)
        terms *= self._flat_shapes
        np.maximum(self._ones @ terms + self._pretension, 0.0, out=self._tensions)
