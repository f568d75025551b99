"""A cell's figures against the light level."""

import math

import numpy as np

from pvdesign.base.arrays import Array
from pvdesign.cells.panel import Panel
from pvdesign.cells.performance import performance
from pvdesign.cells.spread import panel_factors
from pvdesign.charts.chart import TALL_TOP, Chart, Json, axis, line, log_axis, plain, ranged_line
from pvdesign.charts.style import GREY, ROOM_BAND, TECHNOLOGY_COLOURS, translucent
from pvdesign.design.design import Design
from pvdesign.light.spectrum import Spectrum, am15g
from pvdesign.simulation.exposure import exposure

IRRADIANCE_W_M2 = np.geomspace(0.01, 1000, 101)
_HERE = "This room's light"
_LEGEND = {"orientation": "h", "x": 0, "y": 1.07, "yanchor": "bottom", "bgcolor": "rgba(0,0,0,0)"}


def light_level_layout(design: Design, in_lux: bool) -> Json:
    """The x axis and this room's band, whose label is above the plot, clear of the curves."""
    light = exposure(design)
    factor = light.spectrum.efficacy_lm_W if in_lux else 1.0
    title = "Illuminance (lx)" if in_lux else "Irradiance G (W/m²)"
    layout: Json = {"xaxis": log_axis(title, IRRADIANCE_W_M2[0] * factor, IRRADIANCE_W_M2[-1] * factor)}
    if usual := light.usual_W_m2:
        # A single lamp level still gets a band that can be seen.
        widening = max(math.sqrt(1.3 * usual[0] / usual[1]), 1)
        low, high = usual[0] * factor / widening, usual[1] * factor * widening
        band = {"type": "rect", "x0": low, "x1": high, "y0": 0, "y1": 1, "yref": "paper", "layer": "below"}
        label = {
            "text": "This room",
            "x": math.log10(low * high) / 2,
            "y": 1,
            "yshift": -2,
            "yref": "paper",
            "yanchor": "bottom",
        }
        layout["shapes"] = [band | {"fillcolor": ROOM_BAND, "line": {"width": 0}}]
        layout["annotations"] = [label | {"showarrow": False, "font": {"size": 12}}]
    return layout | {"legend": _LEGEND, "margin": TALL_TOP}


def efficiency_band(panel: Panel, spectrum: Spectrum, x: Array, name: str, colour: str) -> list[Json]:
    """The P10 to P90 of the efficiency at each of `IRRADIANCE_W_M2`, drawn at `x`."""
    middle = performance(panel, spectrum, IRRADIANCE_W_M2).efficiency_pct
    low, high = panel_factors(panel, panel.photocurrent_A_cm2([spectrum], IRRADIANCE_W_M2[None]), spectrum)
    edge: Json = {"line": {"width": 0}, "showlegend": False, "legendgroup": plain(name)}
    shade: Json = {"fill": "tonexty", "fillcolor": translucent(colour, 0.16)}
    return [
        line(x, low * middle, f"{name}, P10", colour, **edge),
        line(x, high * middle, f"{name}, P90", colour, **edge, **shade),
    ]


def efficiency_chart(design: Design) -> Chart:
    """The design's cell in this room's light, beside the same cell in sunlight."""
    panel = design.panel
    here, own_colour = exposure(design).spectrum, TECHNOLOGY_COLOURS[panel.cell.technology]
    traces = efficiency_band(panel, here, IRRADIANCE_W_M2, _HERE, own_colour)
    for name, spectrum, colour in ((_HERE, here, own_colour), ("Sunlight", am15g(), GREY)):
        curve = performance(panel, spectrum, IRRADIANCE_W_M2)
        traces += ranged_line(IRRADIANCE_W_M2, curve.efficiency_pct, curve.in_range, name, colour)
    layout = light_level_layout(design, in_lux=False) | {"yaxis": axis("Efficiency (%)", rangemode="tozero")}
    caption = "Shaded: the likely range (P10 to P90). Dotted: extrapolated."
    return Chart("Efficiency against irradiance", traces, layout, caption, 290)
