"""The processor time that one small job takes in the API, the worker and Redis together.

A job is `theodorsen` at 200 frequencies for a new membrane, sent with `Prefer: wait` and answered
with its result. The baseline is the solver's call for the same thing, in a loop on one thread.
Every process of each part is counted, with its system time and its housekeeping; clients are not.
"""

import time

import numpy as np
from threadpoolctl import threadpool_limits

import patagium_solver as solver
from benchmarks.load import POINTS, cpu_seconds, deployment, run_jobs
from benchmarks.timing import new_tension, print_header, print_row

_WARMING_JOBS, _TURNS, _JOBS = 1000, 20, 200


def solver_seconds():
    k = np.linspace(0, 3.5, POINTS)
    began = time.process_time()
    for _ in range(_JOBS):
        solver.theodorsen(solver.Membrane(tension_coefficient=new_tension(), mass_ratio=1), k)
    return (time.process_time() - began) / _JOBS


def job_seconds(parts, programs, clients):
    before = cpu_seconds(programs)
    run_jobs(parts, _JOBS, clients)
    return (cpu_seconds(programs) - before) / _JOBS


def cost():
    with deployment(workers=2) as (parts, programs):
        print_header("Clients", *programs, "In all", "Solver", "Ratio", "Target")
        run_jobs(parts, _WARMING_JOBS, 16)
        solver_seconds()
        for clients, target in ((16, "6× at most"), (1, "")):
            # They take turns, so that a busy spell slows both.
            turns = [
                [*job_seconds(parts, programs, clients), solver_seconds()] for _ in range(_TURNS)
            ]
            *shares, baseline = np.mean(turns, axis=0)
            times = (f"{each * 1e3:.2f} ms" for each in (*shares, sum(shares), baseline))
            print_row(clients, *times, f"{sum(shares) / baseline:.1f}×", target)


if __name__ == "__main__":
    with threadpool_limits(1):
        cost()
