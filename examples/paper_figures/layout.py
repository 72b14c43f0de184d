"""The paper's membranes, and the look that the figures share."""

from matplotlib.figure import Figure

NOMINAL = {"tension_coefficient": 2.5, "mass_ratio": 1}
FAMILIES = {"tension_coefficient": [2, 2.5, 3, 4], "mass_ratio": [0.5, 1, 1.5, 2.5]}
SYMBOLS = {
    "tension_coefficient": "$C_T$",
    "mass_ratio": "μ",
    "theodorsen": "$C_m$",
    "sears": "$S_m$",
    "wagner": "$Φ_m$",
    "kussner": "$Ψ_m$",
}
RIGID = {"color": "black", "linewidth": 1, "label": "rigid plate"}


def panels(title, rows, columns):
    figure = Figure(figsize=(4.6 * columns, 3.6 * rows + 0.3))
    # Fixed margins draw in half the time of an automatic layout.
    figure.subplots_adjust(0.17 / columns, 0.14 / rows, 0.97, 1 - 0.17 / rows, 0.3, 0.33)
    figure.suptitle(title)
    return figure, figure.subplots(rows, columns)


def family(client, analysis, varied, **request):
    """The results, by label, as one of the nominal membrane's two parameters varies."""
    request |= {"membrane": NOMINAL}
    sweep = client.sweep(analysis, request=request, vary={varied: FAMILIES[varied]})
    return {f"{SYMBOLS[varied]} = {case.values[varied]:g}": case.result for case in sweep.cases}
