"""Heave and sinusoidal gusts: the Theodorsen and Sears functions, and the shapes behind them."""

import numpy as np

from examples.paper_figures.layout import FAMILIES, NOMINAL, RIGID, SYMBOLS, family, panels

K = np.linspace(0, 3.5, 701)


def draw_complex(axes, symbol, values, **style):
    """An Argand diagram, the modulus and the phase, on three axes."""
    argand, modulus, phase = axes
    argand.plot(values.real, values.imag, **style)
    modulus.plot(K, abs(values), **style)
    phase.plot(K, np.degrees(np.unwrap(np.angle(values))), **style)
    argand.set(xlabel=f"Re {symbol}", ylabel=f"Im {symbol}")
    argand.set_aspect("equal", adjustable="datalim")
    modulus.set(xlabel="k", ylabel=f"|{symbol}|")
    phase.set(xlabel="k", ylabel="phase, degrees")


def landmarks(result):
    """The first two resonances, and the first two inflections."""
    found = result.features.resonances, result.features.inflections
    return [[each.reduced_frequency for each in kind[:2]] for kind in found]


def nominal(client, analysis):
    include = ["features", "coefficients"]
    result = client.run(analysis, {"membrane": NOMINAL, "reduced_frequency": K, "include": include})
    figure, (top, bottom) = panels(f"{analysis.title()} function, $C_T$ = 2.5 and μ = 1", 2, 3)
    resonances, inflections = landmarks(result)

    def draw_marked(axes, symbol, values, label):
        draw_complex(axes, symbol, values, label=label)
        for axis in axes:
            x, y = axis.lines[-1].get_data()
            for k, marker, name in (
                (resonances, "r+", "resonance"),
                (inflections, "ko", "inflection"),
            ):
                at = np.interp(k, K, x), np.interp(k, K, y)
                axis.plot(*at, marker, fillstyle="none", label=name if axes is top else None)

    draw_complex(top, SYMBOLS[analysis], result.rigid, **RIGID)
    draw_marked(top, SYMBOLS[analysis], result.function, "membrane")
    for n in 1, 2:
        draw_marked(bottom, "$F_n$", result.coefficients[:, n], f"$F_{n}$")
    top[1].legend()
    bottom[1].legend()
    return figure


def effects(client, analysis):
    figure, rows = panels(f"{analysis.title()} function: the effects of tension and mass", 2, 3)
    stiff = {"membrane": NOMINAL | {"tension_coefficient": 50}, "reduced_frequency": K}
    stiff = client.run(analysis, stiff)
    for axes, varied in zip(rows, FAMILIES, strict=True):
        draw_complex(axes, SYMBOLS[analysis], stiff.rigid, **RIGID)
        for label, result in family(client, analysis, varied, reduced_frequency=K).items():
            # As in the paper, each curve stops at the second in-vacuo frequency.
            wing = result.parameters["membrane"]
            last = 2 * np.pi * np.sqrt(wing["tension_coefficient"] / (8 * wing["mass_ratio"]))
            shown = np.where(last >= K, result.function, np.nan)
            draw_complex(axes, SYMBOLS[analysis], shown, label=label)
    draw_complex(rows[0], SYMBOLS[analysis], stiff.function, ls="--", c="grey", label="$C_T$ = 50")
    for axes in rows:
        axes[1].legend(fontsize="x-small", loc="upper right")
    return figure


def shapes(client, analysis):
    def solve(k):
        request = {"membrane": NOMINAL, "reduced_frequency": k, "include": ["shape", "features"]}
        result = client.run(analysis, request)
        # The paper scales heave by its amplitude h₀, which is α₀ / ik.
        scale = 1j * k[:, None] if analysis == "theodorsen" else 1
        return result, (result.shape.deflection * scale).T

    cause, unit = ("heave", "h₀") if analysis == "theodorsen" else ("a gust", "α₀")
    figure, rows = panels(f"Amplitude profiles in {cause}, $C_T$ = 2.5 and μ = 1", 2, 3)
    result, everywhere = solve(K[::2])
    x, (resonances, inflections) = result.shape.chord_fraction, landmarks(result)
    nearby = np.outer(inflections, [0.5, 0.75, 1, 1.25, 1.5])
    profiles = [solve(k)[1] for k in nearby]

    parts = {f"|y| / {unit}": abs, f"Re y / {unit}": np.real}
    for (whole, *near), (label, part) in zip(rows, parts.items(), strict=True):
        figure.colorbar(whole.contourf(K[::2], x, part(everywhere), 20))
        whole.vlines(resonances, 0, 1, "white", "dashed")
        whole.vlines(inflections, 0, 1, "white", "dotted")
        whole.set(xlabel="k (dashed: resonances; dotted: inflections)", ylabel="x / c", title=label)
        for axis, k, profile in zip(near, nearby, profiles, strict=True):
            axis.plot(x, part(profile), label=[f"k = {each:.2f}" for each in k])
            axis.set(xlabel="x / c", ylabel=label, title=f"Near the inflection at {k[2]:.2f}")
            axis.legend(fontsize="x-small")
    return figure


def low_frequency_coefficients(client):
    k = np.geomspace(1e-4, 0.3, 100)
    result = client.sears(membrane=NOMINAL, reduced_frequency=k, include=["coefficients"])
    static = client.static(membrane=NOMINAL)
    sizes, labels = abs(result.coefficients[:, 1:8]), [f"$F_{n}$" for n in range(1, 8)]

    figure, (plain, scaled) = panels("Fourier coefficients in a slow gust", 1, 2)
    plain.loglog(k, sizes)
    plain.loglog(np.full(7, k[0]), abs(static.coefficients[1:8]), "k*", label="static")
    plain.set(xlabel="k", ylabel="$|F_n|$")
    plain.legend()
    scaled.loglog(k, k[:, None] * sizes, label=labels)
    scaled.loglog(k, k**2, "k--", label="k²")
    scaled.loglog(k, k**2 * abs(np.log(k)), "k:", label="k² |ln k|")
    scaled.set(xlabel="k", ylabel="$k |F_n|$")
    scaled.legend(fontsize="small", ncols=2)
    return figure
