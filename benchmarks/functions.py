"""The four functions against the paper's method: one thread, N = 24, a new membrane every call."""

import numpy as np
from threadpoolctl import threadpool_limits

import patagium_solver as solver
from benchmarks import paper_method
from benchmarks.timing import RATIO_COLUMNS, medians, new_tension, print_header, print_ratio


def compare(work, baseline, functions, grid, target):
    def ours():
        wing = solver.Membrane(new_tension(), 1)
        return [function(wing, grid).function for function in functions]

    times = medians(lambda: baseline((new_tension(), 1), grid), ours)
    print_ratio(work, times, target)


def family(baseline, first, second, grid, what, target):
    """Each function alone, both from one set-up, and the first on a grid with no even step."""
    (one, alone), (other, also) = first, second
    uneven = np.sort(np.random.default_rng(0).uniform(grid[0], grid[-1], len(grid)))
    size = f"{len(grid):,} {what}"
    compare(f"{one}, {size}", baseline, [alone], grid, target)
    compare(f"{other}, {size}", baseline, [also], grid, target)
    compare(f"Both, {size}", baseline, [alone, also], grid, target)
    compare(f"{one}, {size}, uneven", baseline, [alone], uneven, None)


def main():
    print_header(*RATIO_COLUMNS)
    harmonic = ("Theodorsen", solver.theodorsen), ("Sears", solver.sears)
    for count, target in ((2000, 20), (20_000, 50)):
        k = np.linspace(0, 3.5, count)
        family(paper_method.theodorsen_and_sears, *harmonic, k, "frequencies", target)
    steps = ("Wagner", solver.wagner), ("Küssner", solver.kussner)
    family(paper_method.wagner_and_kussner, *steps, np.linspace(0.1, 100, 1000), "times", 50)


if __name__ == "__main__":
    with threadpool_limits(1):
        main()
