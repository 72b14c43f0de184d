"""Figures of loads: steady, over time, and as spectra."""

import numpy as np
from matplotlib.figure import Figure

from patagium_api.formats.plots import marks, references
from patagium_api.formats.plots.labels import View, amount, name_of
from patagium_api.formats.plots.marks import RIGID

_INPUTS = {"gust_angle": "Gust, up", "heave_angle": "Heave, down", "pitch_angle": "Pitch, nose up"}


def draw_static(figure: Figure, view: View) -> None:
    shape, pressure = marks.panels(figure, 1, 2, height=3.8)
    style = view.style
    marks.curve(shape, view["shape.chord_fraction"], view["shape.deflection"], **style)
    x, fractions = view["pressure.chord_fraction"], view.result["pressure"]["chord_fraction"]
    slope = f"{style['label']}: lift slope {view['lift_slope']:.4g}"
    marks.curve(pressure, x, view["pressure.coefficient"], **style | {"label": slope})
    if view.has_membrane:
        flight = references.scales(view)
        plate = 4 * np.sqrt(1 / fractions - 1) * (flight.dynamic_pressure if flight else 1)
        marks.curve(pressure, x, plate, **RIGID | {"label": "Rigid plate: lift slope 2π"})
        shape.axhline(0, **RIGID)
        place = view["greatest_camber_at"]
        shape.plot(
            place * (flight.chord if flight else 1),
            view["shape.greatest_displacement" if flight else "shape.greatest_deflection"],
            "o",
            color=marks.RESONANCE["color"],
            label=f"Greatest, at {place:.1%} of the chord",
            zorder=4,
        )
    for axes, path in ((shape, "shape.deflection"), (pressure, "pressure.coefficient")):
        axes.set(xlabel=view.label("shape.chord_fraction"), ylabel=view.label(path))
    marks.legend(shape, loc="lower center", bbox_to_anchor=(0.5, 0.08))
    marks.legend(pressure)


def draw_response(figure: Figure, view: View) -> None:
    loads = ["lift", "moment", "mid_deflection"] if view.has_membrane else ["lift", "moment"]
    inputs, *others = marks.panels(figure, 1 + len(loads), 1, height=1.9)
    x = view["reduced_time"]
    given = [name for name in _INPUTS if name in view.result["inputs"]]
    # Velocities and a pitch angle can share an axis only as angles.
    as_angles = "pitch_angle" in given or not view.in_si
    for index, name in enumerate(given):
        values = np.degrees(view.result["inputs"][name]) if as_angles else view[f"inputs.{name}"]
        marks.curve(inputs, x, values, color=f"C{index + 1}", label=_INPUTS[name])
    inputs.set_ylabel("Input angle\n(degrees)" if as_angles else "Input velocity\n(m/s)")
    marks.along(inputs, x, "")
    marks.legend(inputs, loc="upper left", bbox_to_anchor=(1, 1))
    for axes, load in zip(others, loads, strict=True):
        for name, style in view.compared(load, f"rigid_{load}"):
            if name in view.result:
                peak, rms = view[f"peaks.{name}"], view[f"rms.{name}"]
                label = f"{style['label']}\npeak {peak:.3g}, RMS {rms:.3g}"
                marks.curve(axes, x, view[name], **style | {"label": label})
        axes.set_ylabel(view.label(load).replace(" (", "\n("))
        marks.along(axes, x, view.label("reduced_time") if axes is others[-1] else "")
        marks.legend(axes, loc="upper left", bbox_to_anchor=(1, 1))
    for axes in (inputs, *others[:-1]):
        axes.tick_params(labelbottom=False)
    figure.align_ylabels()


def draw_turbulence(figure: Figure, view: View) -> None:
    loads = ["lift", "moment", "mid_deflection"] if view.has_membrane else ["lift"]
    gust, *others = marks.panels(figure, (1 + len(loads)) // 2, 2)
    x, resonances = view["reduced_frequency"], references.resonances(view)
    marks.curve(gust, x, view["spectra.gust_angle"], color="C1")
    for axes, load in zip(others, loads, strict=True):
        for name, style in view.compared(load, "rigid_lift" if load == "lift" else None):
            rms = amount(view[f"rms.{name}"], view.unit(f"rms.{name}"))
            label = f"{style['label']}: RMS {rms}"
            marks.curve(axes, x, view[f"spectra.{name}"], **style | {"label": label})
        marks.verticals(axes, x, resonances)
    for axes, name in zip((gust, *others), ("gust_angle", *loads), strict=True):
        path = f"spectra.{name}"
        marks.along(axes, x, view.label("reduced_frequency"))
        axes.set_title(name_of(view.path(path)))
        axes.set_ylabel(view.label(path, "Spectrum" if view.in_si else "Spectrum per unit of $k$"))
        marks.log_values(axes, view[path])
        marks.legend(axes)
