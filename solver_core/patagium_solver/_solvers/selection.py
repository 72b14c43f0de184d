"""Which method answers for a wing's small motions."""

from dataclasses import replace
from functools import lru_cache, partial

from .._geometry.chord_series import require_terms
from .._system.assembly import assemble, discretised
from .._system.wing import AnyWing, Wing, as_wing
from .exact_wake.model import ExactWakeModel, has_exact_wake
from .free_model import FreeModel
from .linear_model import LinearModel
from .rational_model import RationalModel
from .skin_model import SkinModel


def linear_model(wing: AnyWing, terms: int, *, rolls: bool = False) -> LinearModel:
    """Of the held wing. With `rolls`, a finite wing has its antisymmetric motions too."""
    require_terms(terms)
    flown = as_wing(wing)
    return _cached(flown.held(), terms, rolls and flown.planform is not None)


def flying_model(wing: AnyWing, terms: int, *, rolls: bool = False) -> LinearModel:
    """The same, but free if the wing carries an aircraft."""
    flown, held = as_wing(wing), linear_model(wing, terms, rolls=rolls)
    return _free(flown, held, rolls) if flown.aircraft else held


@lru_cache(maxsize=8)
def _free(wing: Wing, held: LinearModel, rolls: bool) -> FreeModel:
    return FreeModel(wing, held, partial(flying_model, rolls=rolls))


@lru_cache(maxsize=12)
def _cached(wing: Wing, terms: int, rolls: bool) -> LinearModel:
    discretisation = discretised(wing, terms, rolls=rolls)
    system = assemble(wing, discretisation)
    method: type[LinearModel] = SkinModel if wing.has_skin else RationalModel
    if has_exact_wake(discretisation, system):
        method = ExactWakeModel
    model = method(wing, terms, discretisation, system)
    if system.stall and model.diverges:  # It has no state in which to stall.
        return _cached(replace(wing, stall=False), terms, rolls)
    return model
