"""The SI twins of reduced values. Without `flight` there are none."""

from typing import Any

import patagium_solver as solver

_LOAD_TWINS = {
    "lift": ("lift_per_span", "force_scale"),
    "rigid_lift": ("rigid_lift_per_span", "force_scale"),
    "moment": ("moment_per_span", "moment_scale"),
    "rigid_moment": ("rigid_moment_per_span", "moment_scale"),
    "mid_deflection": ("mid_displacement", "semichord"),
}


def load_twins(scales: solver.Flight | None, power: int = 1, /, **loads: Any) -> dict[str, Any]:
    """The SI fields for these loads, or with `power` 2 for their squares."""
    if not scales:
        return {}
    return {
        _LOAD_TWINS[name][0]: value * getattr(scales, _LOAD_TWINS[name][1]) ** power
        for name, value in loads.items()
    }


def frequency_fields(scales: solver.Flight | None, k: float) -> dict[str, Any]:
    """The fields of a `Landmark`."""
    return {"reduced_frequency": k, "frequency": k * scales.frequency_scale if scales else None}
