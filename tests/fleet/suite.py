"""Which wings the tests fly. Each material has a file, since pytest shares out whole files."""

import pytest

from tests.fleet.questions import asked_of
from tests.fleet.trials import run_trial
from tests.fleet.wings import describe, layout_of, material_of, wing

SEEDS = [*range(30), *range(30, 200, 3), 50, 110, 266, 302]
"""Each sort of wing once, many more sections, and more frames."""
QUICK_SEEDS = (*(0, 12, 15, 63, 84, 96, 108, 111, 117, 129), *(2, 4, 5, 8, 10, 11, 14, 16, 22, 28))
"""Cheap sections and finite wings of each sort. `make test-all` flies all the others."""
SERVICE_SEEDS = (0, 5, 10)
_COSTLY = ("simulator", "stability", "first manoeuvre", "second manoeuvre")
"""`make test` asks these of one section, and `make test-all` asks one of each finite wing."""
_RINGS = "It is refused: a sudden input rings more modes of this skin than any size resolves."
_UNANSWERED = {(7, name): _RINGS for name in ("wagner", "kussner", "second manoeuvre")}
"""The known faults, which docs/limits.md states."""


def _is_quick(seed, name, quick):
    if layout_of(seed) != "section":
        return seed in quick and name == "static"
    if name in _COSTLY or name == "pitch through the stall":
        return seed == quick[0]
    return seed in quick


def _tested_of(seed):
    if layout_of(seed) == "section" or "frame" in wing(seed):
        return asked_of(seed)
    kept = _COSTLY[seed % len(_COSTLY)]
    return [name for name in asked_of(seed) if name == kept or name not in _COSTLY]


def _marks(seed, name, quick):
    if not _is_quick(seed, name, quick):
        yield from (pytest.mark.slow, pytest.mark.timeout(900))
    if fault := _UNANSWERED.get((seed, name)):
        yield pytest.mark.xfail(reason=fault, raises=AssertionError)


def every_question(seeds, quick=QUICK_SEEDS):
    """Parametrises a test by `seed` and `name`."""
    cases = [
        pytest.param(seed, name, id=f"{describe(seed)}, {name}", marks=[*_marks(seed, name, quick)])
        for seed in seeds
        for name in _tested_of(seed)
    ]
    return pytest.mark.parametrize(("seed", "name"), cases)


def seeds_of(material):
    return [seed for seed in sorted({*SEEDS, *QUICK_SEEDS}) if material_of(seed) == material]


def assert_answered(seed, name, send):
    trial = run_trial(seed, name, send)
    assert not trial.failure, trial.report()
