"""Which pretension best softens the gusts? Sweep the tension, in turbulence of several scales.

    python -m examples.best_pretension [PICTURE]

The service is the one at PATAGIUM_URL, or else on this machine. docs/gust-softening.md reads the
answer.
"""

import sys
from pathlib import Path

import numpy as np
from matplotlib.figure import Figure

import patagium

MASS_RATIO = 1
TENSIONS = np.geomspace(2, 200, 41)
"""From a little above divergence, at 1.73, to nearly rigid."""
LENGTH_SCALES = [0.1, 0.3, 1, 10, 100]
"""In semichords."""


def rms_lifts(client, length_scale):
    """At each tension: the RMS lift over the rigid plate's, and the same per static lift slope."""
    request = {
        "membrane": {"mass_ratio": MASS_RATIO},
        "spectrum": "von_karman",
        "reduced_length_scale": length_scale,
        # The ratios depend neither on the intensity nor on where the spectra are reported.
        "reduced_intensity": 0.001,
        "reduced_frequency": [1],
    }
    sweep = client.sweep("turbulence", request=request, vary={"tension_coefficient": TENSIONS})
    relative = sweep.stack("alleviation_factor") / sweep.stack("rigid_alleviation_factor")
    return sweep.stack("lift_ratio"), relative


def print_table(curves):
    print("| L / b | RMS lift: best C_T | There | At C_T = 2 | Per slope: best C_T | There |")
    print("| --- | --- | --- | --- | --- | --- |")
    for scale, (absolute, relative) in curves.items():
        print(
            f"| {scale:g} | {TENSIONS[absolute.argmin()]:.3g} | {absolute.min():.2f} "
            f"| {absolute[0]:.2f} | {TENSIONS[relative.argmin()]:.3g} | {relative.min():.2f} |"
        )


def draw(curves):
    figure = Figure(figsize=(9, 3.6), layout="constrained")
    axes = figure.subplots(1, 2)
    for scale, pair in curves.items():
        for axis, curve in zip(axes, pair, strict=True):
            axis.semilogx(TENSIONS, curve, label=f"L = {scale:g} b")
    for axis, title in zip(axes, ("RMS lift", "RMS lift per static lift slope"), strict=True):
        axis.axhline(1, color="black", linewidth=1, label="rigid plate")
        axis.set(title=title, xlabel="tension coefficient $C_T$", ylabel="membrane / rigid plate")
        axis.set_xticks([2, 5, 10, 20, 50, 100, 200], ["2", "5", "10", "20", "50", "100", "200"])
    axes[0].legend()
    return figure


if __name__ == "__main__":
    with patagium.Client() as client:
        curves = {scale: rms_lifts(client, scale) for scale in LENGTH_SCALES}
    print_table(curves)
    picture = Path(sys.argv[1] if len(sys.argv) > 1 else "figures/gust-softening.png")
    picture.parent.mkdir(parents=True, exist_ok=True)
    draw(curves).savefig(picture)
