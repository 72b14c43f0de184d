"""The soak's jobs. Each has a membrane of its own, so no job's result can pass for another's."""

import random
from dataclasses import dataclass

import numpy as np

import patagium_solver as solver

_SHARES = {
    "theodorsen": 30,
    "sears": 20,
    "wagner": 15,
    "kussner": 15,
    "static": 13,
    "response": 4,
    "sweep": 3,
}
_TOLERANCE = 1e-9


@dataclass(frozen=True)
class Order:
    key: str
    analysis: str
    request: dict


def orders(count, seed):
    chance = random.Random(seed)
    analyses = chance.choices(list(_SHARES), list(_SHARES.values()), k=count)
    return [Order(f"soak-{n}", name, _request(name, chance)) for n, name in enumerate(analyses)]


def _request(analysis, chance):
    membrane = {"tension_coefficient": chance.uniform(2.5, 8), "mass_ratio": chance.uniform(0.2, 3)}
    request, points = {"membrane": membrane}, chance.randint(5, 300)
    if analysis in ("theodorsen", "sears"):
        request["reduced_frequency"] = {"start": 0, "stop": 3, "count": points}
    elif analysis in ("wagner", "kussner"):
        request["reduced_time"] = {"start": 0, "stop": 50, "count": points}
    elif analysis == "response":
        # Long enough for the request itself to be stored as a blob.
        angles = [chance.gauss(0, 0.01) for _ in range(1000)]
        request["gust"] = {"kind": "samples", "reduced_time": [*range(1000)], "angle": angles}
    elif analysis == "sweep":
        # The first case diverges, and has to keep its place.
        tensions = [1.0, *(chance.uniform(2.5, 8) for _ in range(chance.randint(10, 150)))]
        name = chance.choice(["theodorsen", "kussner"])
        vary = {"tension_coefficient": tensions}
        return {"analysis": name, "request": _request(name, chance), "vary": vary}
    return request


def is_right(analysis, request, result):
    """Compares a result, as JSON, with the solver's own, computed here with no service."""
    if analysis == "sweep":
        tensions, cases = request["vary"]["tension_coefficient"], result["cases"]
        if [case["values"]["tension_coefficient"] for case in cases] != tensions:
            return False
        inner = request["request"]
        return "error" in cases[0] and all(
            "result" in case
            and is_right(
                request["analysis"],
                inner | {"membrane": inner["membrane"] | case["values"]},
                case["result"],
            )
            for case in cases[1:]
        )
    solution, fields = _solve(analysis, request)
    return all(_agree(result.get(field), getattr(solution, field)) for field in fields)


def _solve(analysis, request):
    wing = solver.Membrane(**request["membrane"])
    if analysis == "static":
        return solver.static(wing), ("lift_slope", "moment_slope")
    if analysis == "response":
        t, angles = request["gust"]["reduced_time"], request["gust"]["angle"]
        solution = solver.response(wing, t, gust_angle=solver.samples(t, angles))
        return solution, ("lift", "moment", "mid_deflection")
    grid = request.get("reduced_frequency") or request["reduced_time"]
    points = np.linspace(grid["start"], grid["stop"], grid["count"])
    return getattr(solver, analysis)(wing, points), ("function", "rigid", "lift", "moment")


def _agree(served, expected):
    if isinstance(served, dict):
        served = np.array(served["real"]) + 1j * np.array(served["imag"])
    if served is None or np.shape(served) != np.shape(expected):
        return False
    return bool(np.abs(served - expected).max() <= _TOLERANCE * np.abs(expected).max())
