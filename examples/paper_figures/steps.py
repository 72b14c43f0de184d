"""A step in angle of attack and a sharp-edged gust: the Wagner and Küssner functions."""

import numpy as np
from matplotlib import colormaps

from examples.paper_figures.layout import FAMILIES, NOMINAL, RIGID, SYMBOLS, family, panels

T = np.r_[np.arange(0, 3, 0.02), np.linspace(3, 100, 486)]
TITLES = {"wagner": "A step in angle of attack", "kussner": "A sharp-edged gust"}


def step_response(client, analysis):
    request = {"membrane": NOMINAL, "reduced_time": T, "include": ["shape", "features"]}
    result = client.run(analysis, request)
    figure, (top, bottom) = panels(f"{TITLES[analysis]}, about $C_T$ = 2.5 and μ = 1", 2, 3)

    for axis, until in (top[0], 60), (top[1], 3):
        shown = until >= T
        axis.plot(T[shown], result.rigid_lift[shown], **RIGID)
        axis.plot(T[shown], result.lift[shown], label="membrane")
        axis.plot(T[shown], result.circulatory_lift[shown], label="added: circulatory")
        axis.plot(T[shown], result.non_circulatory_lift[shown], label="added: non-circulatory")
        axis.set(xlabel="t", ylabel="lift coefficient / α₀")
    top[0].axhline(result.static_lift_slope, color="black", linestyle="--")
    top[0].set(title="Lift, and what the deformation adds", ylim=(None, 15))
    overtaking = result.features.overtaking_reduced_time
    top[1].axvline(overtaking, color="grey", linestyle=":")
    top[1].set_title(f"The lift overtakes the plate's at t = {overtaking:.2f}")
    top[1].legend(fontsize="x-small")

    shape = result.shape
    figure.colorbar(top[2].contourf(T, shape.chord_fraction, shape.deflection.T, 14))
    top[2].set(xlabel="t", ylabel="x / c", title="Deflection y / α₀", xlim=(0, 40))
    static = client.static(membrane=NOMINAL).shape
    for t in 1, 2, 4, 8, 30, 100:
        bottom[2].plot(
            shape.chord_fraction, shape.deflection[abs(T - t).argmin()], label=f"t = {t}"
        )
    bottom[2].plot(static.chord_fraction, static.deflection, "k--", label="static")
    bottom[2].set(xlabel="x / c", ylabel="y / α₀")
    bottom[2].legend(fontsize="x-small")

    for axis, varied in zip(bottom[:2], FAMILIES, strict=True):
        axis.plot(T, result.rigid, **RIGID)
        for label, each in family(client, analysis, varied, reduced_time=T).items():
            axis.plot(T, each.function, label=label)
        axis.set(xlabel="t", ylabel=SYMBOLS[analysis], ylim=(0, 1.05))
        axis.legend()
    return figure


def gust_passage(client):
    times = np.arange(1, 21) / 10
    request = {"reduced_time": times, "chord_fraction": np.linspace(0, 1, 201), "terms": 48}
    shape = client.kussner(membrane=NOMINAL, include=["shape"], **request).shape

    figure, axis = panels("As a sharp-edged gust crosses the chord", 1, 1)
    for t, deflection in zip(times, shape.deflection, strict=True):
        style = {"c": "magenta", "ls": "--", "label": "t = 1.7"} if t == 1.7 else {}
        axis.plot(shape.chord_fraction, deflection, **{"c": colormaps["viridis"](t / 2)} | style)
    axis.plot(shape.greatest_at, shape.greatest_deflection, "r.", label="greatest camber")
    axis.set(xlabel="x / c", ylabel="y / α₀", title="t = 0.1, 0.2, … 2", ylim=(None, 0.42))
    axis.legend(fontsize="small", ncols=2, loc="upper center")
    return figure
