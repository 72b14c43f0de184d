"""The part of a `simulator` result that its `jsbsim` format is written from."""

from dataclasses import fields
from typing import Annotated

import numpy as np
from pydantic import Field

import patagium_solver as solver
from patagium_jobs.models.base import Document, Output
from patagium_jobs.models.fields import RealRows, Reals, quantity

JSBSIM_FORMAT = 2
"""Stored results keep exporting, so any change to what `JsbsimModel` means needs a new number."""
SHORTEST_STEP = 0.002
"""In seconds. A step of the wing costs JSBSim three of its own frames, so shorter ones share it."""
REFUSED = "jsbsim_refused"
"""The code of the result's warning, and of the download's problem."""


class JsbsimModel(Output):
    """Tables of steady flight, and one equation for the angle β at which they are read.

    mass b'' + damping u b' = u s (w − u β − unfelt gust) − u f wake + drive · (u r, w', a), in the
    reduced units of `flight`. b is the bulge, w and a the normal velocity and the acceleration at
    mid-chord, r the pitch rate, and f the attached fraction, with which s falls from 1.
    """

    format: Annotated[
        int, Field(description="The version of this form, which is 2. Format 1 had other fields.")
    ]
    span: Annotated[float | None, quantity("Of a finite wing.", "m")] = None
    reference_chord: Annotated[float, quantity("The mean aerodynamic chord, in mean chords.")]
    neutral_angle: Annotated[float, quantity("At which the mean incidence is zero.", "rad")]
    speeds: Annotated[Reals, Field(description="Equivalent airspeeds, over the flight's.")]
    keys: Annotated[Reals, Field(description="Places along the branch of steady states.")]
    key_reach: Annotated[float, quantity("What a key has beyond its angle, past 0.1 rad.", "rad")]
    table_names: Annotated[list[str], Field(description="What each of `tables` gives.")]
    tables: Annotated[RealRows, Field(description="Each is speeds by keys, one under another.")]
    lift_slope: Annotated[float, quantity("Of the flat wing.")]
    camber_angle: Annotated[float, quantity("What the circulation gains per unit of b.", "rad")]
    stalled_slope: Annotated[float, quantity("s in separated flow.")]
    mass: Annotated[float, quantity("Of the bulge.")]
    damping: Annotated[float, quantity("Of the bulge.")]
    drive: Annotated[Reals, Field(description="Of u r, w' and a.")]
    wake_rates: Annotated[Reals, Field(description="Of the circulation's lags, per semichord.")]
    wake_gains: Annotated[Reals, Field(description="Of each of those.")]
    gust_rates: Annotated[Reals, Field(description="Of the gust's lags, per semichord.")]
    gust_gains: Annotated[Reals, Field(description="Of each of those.")]
    separation_gains: Annotated[Reals, Field(description="Of b' and a gust's lag, on the stall.")]
    ringing_per_tension: Annotated[float, quantity("A second mode's ω², per unit of tension.")]
    ringing_per_pressure: Annotated[float, quantity("Likewise, per unit of u².")]
    ringing_damping_ratio: Annotated[float, quantity("Of that mode.")]
    loads: Annotated[list[str], Field(description="The rows of `gains`.")]
    gains: Annotated[RealRows, Field(description="Of each load, on the terms of the equation.")]
    roll_gains: Annotated[Reals, Field(description="The lagging share of damping, and inertia.")]


class JsbsimTrial(Output):
    """One of the result's `trials`, flown by the JSBSim model. A snap ends before its fold."""

    manoeuvre: Annotated[solver.ManoeuvreName, Field(description="What is flown.")]
    airspeed: Annotated[float, quantity("At the start.", "m/s")]
    angle_of_attack: Annotated[float, quantity("At the start.", "rad")]
    lift_error: Annotated[float, quantity("The greatest against `response`, over its peak.")]
    moment_error: Annotated[float, quantity("Likewise, of the moment.")]
    membrane_error: Annotated[float, quantity("Likewise, of the deflection or the tension.")]
    rolling_moment_error: Annotated[float | None, quantity("Likewise, in a roll.")] = None


class Jsbsim(Output):
    """The model in the `jsbsim` format, and its own errors. It is coarser than the FMU's."""

    error: Annotated[float, quantity("The greatest in lift or moment in any trial, over its peak.")]
    steady_error: Annotated[
        float, quantity("The greatest in lift or moment against `static`, over its value.")
    ]
    trials: Annotated[list[JsbsimTrial], Field(description="The flights that measured the error.")]
    model: Annotated[
        JsbsimModel | None, Field(description="The model itself, unless its file is refused.")
    ] = None


def stored_model(wing: solver.ScheduledWing, span: float | None) -> JsbsimModel:
    stacked = {
        "tables": np.vstack(list(wing.tables.values())),
        "table_names": list(wing.tables),
        "gains": np.array(list(wing.gains.values())),
        "loads": list(wing.gains),
    }
    return JsbsimModel.model_validate(
        vars(wing) | stacked | {"format": JSBSIM_FORMAT, "span": span}
    )


def scheduled_wing(model: Document) -> solver.ScheduledWing:
    """Of a stored `JsbsimModel`."""
    found = {each.name: model[each.name] for each in fields(solver.ScheduledWing)}
    names = model["table_names"]
    found["tables"] = dict(zip(names, np.vsplit(model["tables"], len(names)), strict=True))
    found["gains"] = dict(zip(model["loads"], model["gains"], strict=True))
    return solver.ScheduledWing(**found)
