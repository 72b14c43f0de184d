"""Membranes over the range that the solver's accuracy is promised for."""

import math

from hypothesis import settings
from hypothesis import strategies as st

from patagium_solver import Membrane

NOMINAL = Membrane(2.5, 1.0)


def seeded(examples):
    return settings(max_examples=examples, derandomize=True, deadline=None, database=None)


def log_uniform(low, high):
    exponents = st.floats(math.log(low), math.log(high))
    return exponents.map(lambda exponent: min(high, max(low, math.exp(exponent))))


membranes = st.builds(Membrane, log_uniform(1.73, 1e4), st.just(0.0) | log_uniform(1e-2, 100))
stable_membranes = st.builds(Membrane, log_uniform(1.8, 1e3), st.just(0.0) | log_uniform(0.1, 15))


def pair(membrane):
    return membrane.tension_coefficient, membrane.mass_ratio
