"""Where a heaving membrane resonates, and how strongly."""

import numpy as np
from matplotlib.colors import LogNorm

from examples.paper_figures.layout import FAMILIES, family, panels


def amplitude_maps(client):
    figure, axes = panels("Greatest amplitude in heave, over h₀", 1, 2)
    tensions = np.linspace(2, 4, 41)
    for axis, mass, highest in zip(axes, (1, 18), (6, 1.6), strict=True):
        k = np.linspace(0, highest, 401)[1:]
        request = {
            "membrane": {"mass_ratio": mass},
            "reduced_frequency": k,
            "chord_fraction": [0.5],
        }
        request |= {"include": ["shape"]}
        heave = client.sweep("theodorsen", request=request, vary={"tension_coefficient": tensions})
        amplitude = k * heave.stack("shape.greatest_deflection")
        figure.colorbar(axis.pcolormesh(k, tensions, amplitude, norm=LogNorm(0.1, 30)))

        request = {"membrane": {"mass_ratio": mass}, "mode_count": 3}
        free = client.sweep(
            "stability", request=request, vary={"tension_coefficient": tensions[::8]}
        )
        loaded = axis.plot(free.stack("modes.reduced_frequency"), tensions[::8], "r--", lw=0.8)
        dry = axis.plot(free.stack("modes.in_vacuo_reduced_frequency"), tensions[::8], "w:")
        axis.set(xlabel="k", ylabel="$C_T$", title=f"μ = {mass}", xlim=(0, highest), ylim=(2, 4))
    axes[1].legend(
        [loaded[0], dry[0]], ["in air", "in vacuo"], facecolor="silver", loc="upper left"
    )
    return figure


def added_mass_and_damping(client):
    figure, (added, damping) = panels("Added mass and damping of the first mode", 1, 2)
    tensions = 1.72 + np.geomspace(0.01, 98.28, 16)
    sweep = client.sweep("stability", vary={"mass_ratio": [1, 18], "tension_coefficient": tensions})
    labels = ["μ = 1", "μ = 18"]

    added.loglog(tensions, sweep.stack("added_mass_ratio").T, label=labels)
    added.axhline(np.pi / 4, color="black", linestyle="--", label="rigid plate, π/4")
    added.set(xlabel="$C_T$", ylabel="added mass ratio")
    damping.semilogx(tensions, sweep.stack("peak_damping_ratio").T, label=labels)
    damping.axhline(0.5**0.5, color="black", linestyle="--", label="1/√2")
    damping.set(xlabel="$C_T$", ylabel="ζ, from the peak's frequency", ylim=(0, 0.75))
    added.legend()
    damping.legend(loc="center right")
    return figure


def scaling(client):
    figure, axes = panels("Theodorsen function over the first resonance", 1, 2)
    request = {"reduced_frequency": np.linspace(0, 4, 801), "include": ["features"]}
    for axis, varied in zip(axes, FAMILIES, strict=True):
        results = family(client, "theodorsen", varied, **request)
        for value, (label, result) in zip(FAMILIES[varied], results.items(), strict=True):
            ratio = result.reduced_frequency / result.features.resonances[0].reduced_frequency
            scale = value if varied == "tension_coefficient" else 1
            axis.plot(ratio, abs(result.function) / scale, label=label)
        axis.set(xlabel="$k / ω_{r1}$", xlim=(0, 3))
        axis.legend()
    axes[0].set_ylabel("$|C_m| / C_T$")
    axes[1].set_ylabel("$|C_m|$")
    return figure
