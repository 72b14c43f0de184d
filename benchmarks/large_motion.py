"""The integrator against SciPy's Radau, on the fleet's gusts and records.

Both solve the same system, in linear air and with the default terms. Ours has its default
tolerance, and estimates its error. The baseline has dense precomputed matrices and the exact
Jacobian, and estimates nothing. It runs at the loosest tolerance that is found, with hindsight, to
be as accurate as ours.
"""

import argparse
import statistics
import time
import tracemalloc
from dataclasses import replace
from functools import partial

import numpy as np
from scipy.integrate import solve_ivp
from threadpoolctl import threadpool_limits

import patagium_solver as solver
from benchmarks.timing import print_header, print_row
from patagium_jobs.models.parsing import parse
from patagium_jobs.models.static import StaticRequest
from patagium_solver._solvers.selection import linear_model
from patagium_solver._system.layout import GUST, steady_flight
from patagium_solver.limits import DEFAULT_TERMS
from tests.fleet.wings import Draw, describe, wing

TIMES = np.linspace(0, 40, 201)
REFERENCE_TOLERANCE = 1e-5
"""A hundredth of the default."""
PATIENCE = 5
"""The baseline is stopped once it has taken this many times as long as ours."""


def gusts(seed):
    draw, knots = Draw(seed, "integrator"), np.linspace(0, TIMES[-1], 41)
    angle, noise = draw.between(0.02, 0.1), np.array([draw.gauss(0, 0.01) for _ in knots])
    turbulence = solver.Turbulence(
        spectrum="von_karman",
        reduced_intensity=angle / 2,
        reduced_length_scale=draw.log_between(20, 500),
    )
    return {
        "sharp gust": solver.sharp_edged(angle),
        "1 − cos gust": solver.one_minus_cosine(angle, reduced_length=draw.log_between(6, 30)),
        "turbulence record": turbulence.record(TIMES[-1], seed=seed),
        "sampled gust": solver.samples(knots, angle * (np.sin(knots / 13) ** 2 + noise)),
    }


class FirstOrder:
    """x' = rates (x, g, 1, the tensions' force) for x = (z, q, v), and the outputs likewise."""

    def __init__(self, flown, gust):
        model = linear_model(flown, DEFAULT_TERMS)
        system, inputs = model.system.named, steady_flight(1, flown.angle_of_attack)
        self.at, self.structure, self.gust = system.layout, system.structure, gust
        self.law, self.lead = system.structure.tensions, flown.gust_lead()
        size = self.at.velocities.stop
        loads = slice(self.at.size, self.at.size + self.at.air_outputs + 1)
        slack = system.linearised(np.zeros(self.at.size), inputs)
        terms = np.column_stack(
            [
                slack.jacobian[:, :size],
                slack.jacobian[:, self.at.size + GUST],
                slack.jacobian[:, self.at.size :] @ inputs[:-1],
                -np.eye(len(slack.jacobian))[:, self.at.velocities],
            ]
        )
        self.rates = np.linalg.solve(slack.mass[:size, :size], terms[:size])
        self.loads = terms[loads] - slack.mass[loads, :size] @ self.rates
        self.start, self.deadline = model.state[:size], np.inf

    def terms(self, t, x):
        q = x[..., self.at.coordinates]
        force = (self.law(q)[..., None, :] @ self.law.unit_forces(q))[..., 0, :]
        gust = self.gust(np.atleast_1d(t) + self.lead).reshape(*np.shape(t), 1)
        return np.concatenate([x, gust, np.ones_like(gust), force], axis=-1)

    def rate(self, t, x):
        if time.process_time() > self.deadline:
            raise TimeoutError
        return self.rates @ self.terms(t, x)

    def jacobian(self, _, x):
        q, law, matrix = x[self.at.coordinates], self.law, self.rates[:, : len(x)].copy()
        tangent = self.structure.tangent_stiffness(q, law(q)) - self.structure.stiffness
        matrix[:, self.at.coordinates] += self.rates[:, len(x) + 2 :] @ tangent
        return matrix

    def solve(self, tolerance):
        atol = tolerance * np.abs(self.start[self.at.coordinates]).max() / 10
        span = -self.lead, TIMES[-1]
        x = solve_ivp(
            self.rate,
            span,
            self.start,
            "Radau",
            TIMES,
            rtol=tolerance,
            atol=atol,
            jac=self.jacobian,
        ).y.T
        tension = self.law(x[:, self.at.coordinates]) @ self.law.readouts["tension_coefficient"]
        return np.vstack([self.loads @ self.terms(TIMES, x).T, tension])


def ours(flown, gust, **options):
    result = solver.response(flown, TIMES, gust_angle=gust, terms=DEFAULT_TERMS, **options)
    names = *linear_model(flown, DEFAULT_TERMS).forces, "mid_deflection", "tension_coefficient"
    return np.array([getattr(result, name) for name in names])


def timed(work):
    start = time.process_time()
    return work(), time.process_time() - start


def error(values, exact):
    """The greatest in any output, over its peak. A slack tension has none."""
    return (np.abs(values - exact).max(axis=1) / (np.abs(exact).max(axis=1) + 1e-9)).max()


def baseline_seconds(system, exact, accuracy, most):
    """Or `most`, if it takes longer."""
    for tolerance in 10 ** -np.arange(2, 9, 0.5):
        system.deadline = time.process_time() + most
        try:
            with np.errstate(all="ignore"):
                values, spent = timed(partial(system.solve, tolerance))
        except TimeoutError:
            break
        except ValueError:  # It blew up before the end.
            continue
        if error(values, exact) <= accuracy:
            return spent
    return most


def against_scipy(seeds):
    print_header("Wing", "Input", "Error", "Baseline", "Patagium", "Ratio")
    ratios = []
    for seed in seeds:
        flown = replace(parse(StaticRequest, wing(seed)).wing(), stall=False)
        if not flown.stretches or flown.frame:
            continue
        for name, gust in gusts(seed).items():
            exact = ours(flown, gust, tolerance=REFERENCE_TOLERANCE)
            values, spent = timed(partial(ours, flown, gust))
            found = error(values, exact)
            theirs = baseline_seconds(FirstOrder(flown, gust), exact, found, PATIENCE * spent)
            ratios.append(theirs / spent)
            over = "over " * (theirs == PATIENCE * spent)
            cells = (
                f"{found:.0e}",
                f"{over}{theirs:.2f} s",
                f"{spent:.2f} s",
                f"{over}{ratios[-1]:.1f}×",
            )
            print_row(describe(seed), name, *cells)
    print(f"\nThe median of {len(ratios)} ratios is {statistics.median(ratios):.1f}×.")


def growth():
    flown = solver.Wing(solver.Membrane(1.5, 1, stiffness_coefficient=50), angle_of_attack=0.05)
    gust = solver.sinusoid(0.08, reduced_frequency=0.5)
    print_header("Semichords in a sinusoidal gust", "Time", "Peak memory")
    for duration in (200, 2000):
        fly = partial(
            solver.response,
            flown,
            np.linspace(0, duration, 2001),
            gust_angle=gust,
            terms=DEFAULT_TERMS,
        )
        fly()
        spent = timed(fly)[1]
        tracemalloc.start()
        fly()
        print_row(
            f"{duration:,}", f"{spent:.2f} s", f"{tracemalloc.get_traced_memory()[1] / 1e6:.1f} MB"
        )
        tracemalloc.stop()


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--wings", type=int, default=12, help="of the fleet (default: %(default)s)")
    with threadpool_limits(1):
        against_scipy(range(parser.parse_args().wings))
        growth()
