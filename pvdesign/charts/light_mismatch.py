"""Every light beside the others: how it suits each cell, its watts, and the power that it gives."""

from collections.abc import Sequence

import numpy as np

from pvdesign.base.formats import figure
from pvdesign.cells.cell import Cell
from pvdesign.cells.panel import Panel
from pvdesign.cells.performance import performance
from pvdesign.cells.response import Response, junction_eqe, mismatch_factor
from pvdesign.cells.technology import technologies
from pvdesign.charts.chart import Chart, Json, axis, plain, points
from pvdesign.charts.style import ORANGE, TEAL
from pvdesign.light.sources import Light
from pvdesign.light.spectrum import am15g

_ROW_PX, _LONGEST = 21, 48
_SCALE = [[0, ORANGE], [0.5, "#f4f4f0"], [1, "#3d9fdb"]]
# The colours run from a third to three times the sun's current.
_SPAN = 3.0


def _named_axis(names: Sequence[str], **more: object) -> Json:
    """Places are numbers, because two of a user's entries may share a name."""
    ticks = [plain(name if len(name) <= _LONGEST else f"{name[: _LONGEST - 1]}…") for name in names]
    return axis("", tickvals=list(range(len(names))), ticktext=ticks, showgrid=False, **more)


def mismatch_chart(lights: Sequence[Light], cells: Sequence[Cell], *, per_lux: bool) -> Chart:
    """`cells` come first, and then each technology's typical response."""
    responses = [
        *((cell.name, cell.eqe) for cell in cells),
        *((entry.name, junction_eqe(Response(), entry)) for entry in technologies().values()),
    ]
    factors = np.array([[mismatch_factor(eqe, light.spectrum) for _, eqe in responses] for light in lights])
    if per_lux:
        factors *= [[am15g().efficacy_lm_W / light.spectrum.efficacy_lm_W] for light in lights]
    heatmap = {
        "type": "heatmap",
        "z": [points(row) for row in np.log(np.clip(factors, 1 / _SPAN, _SPAN))],
        "text": [[f"{value:.2f}" for value in row] for row in factors],
        "hovertext": [[plain(f"{name} under {light.name}") for name, _ in responses] for light in lights],
        "texttemplate": "%{text}",
        "textfont": {"size": 11, "color": "#11181c"},
        "hovertemplate": "%{hovertext}: %{text}<extra></extra>",
        "zmin": -np.log(_SPAN),
        "zmax": np.log(_SPAN),
        "colorscale": _SCALE,
        "showscale": False,
        "xgap": 1,
        "ygap": 1,
    }
    layout = {
        "xaxis": _named_axis(
            [name for name, _ in responses], side="top", tickangle=-40, ticklabeloverflow="allow"
        ),
        "margin": {"r": 50},
        "yaxis": _named_axis([light.name for light in lights], range=[len(lights) - 0.5, -0.5]),
    }
    title, unit = ("Current per lux, against sunlight", "lux") if per_lux else ("Mismatch factors", "watt")
    return Chart(
        title,
        [heatmap],
        layout,
        f"The current per {unit} of each light, over that per {unit} of AM1.5G sunlight. Blue is better than "
        "sunlight and orange is worse. Responses are modelled, unless you measured your own.",
        170 + _ROW_PX * len(lights),
        {
            "Light": [light.name for light in lights for _ in responses],
            "Cell or technology": [name for _ in lights for name, _ in responses],
            title: factors.ravel().tolist(),
        },
    )


def _bars(
    title: str,
    quantity: str,
    caption: str,
    lights: Sequence[Light],
    chosen: Light,
    values: Sequence[float],
    hatched: Sequence[bool],
) -> Chart:
    bars = {
        "type": "bar",
        "orientation": "h",
        "x": points(values),
        "y": list(range(len(lights))),
        "text": [figure(value) for value in values],
        "textposition": "outside",
        "cliponaxis": False,
        "hoverinfo": "skip",
        "marker": {
            "color": [ORANGE if light.id == chosen.id else TEAL for light in lights],
            "pattern": {"shape": ["/" if is_hatched else "" for is_hatched in hatched]},
        },
    }
    layout = {
        "xaxis": axis(quantity, range=[0, 1.25 * max(values) or 1], tickformat=",~r"),
        "yaxis": _named_axis(
            [light.name for light in lights], range=[len(lights) - 0.5, -0.5], tickfont={"size": 11}
        ),
    }
    table: dict[str, Sequence[object]] = {"Light": [light.name for light in lights], quantity: values}
    if any(hatched):
        table["Extrapolated"] = ["yes" if is_hatched else "no" for is_hatched in hatched]
    return Chart(title, [bars], layout, caption, 70 + _ROW_PX * len(lights), table)


def watts_chart(lights: Sequence[Light], chosen: Light, illuminance_lx: float) -> Chart:
    return _bars(
        f"The watts in {figure(illuminance_lx)} lx",
        "Irradiance (W/m²)",
        "Lux counts only what the eye sees. Daylight and filament lamps carry infrared as well.",
        lights,
        chosen,
        [illuminance_lx / light.spectrum.efficacy_lm_W for light in lights],
        [False] * len(lights),
    )


def power_chart(lights: Sequence[Light], chosen: Light, illuminance_lx: float, panel: Panel) -> Chart:
    found = [performance(panel, one.spectrum, illuminance_lx / one.spectrum.efficacy_lm_W) for one in lights]
    bound = " These are upper bounds." if panel.cell.kind == "upper bound" else ""
    return _bars(
        f"Your cell's power at {figure(illuminance_lx)} lx",
        "Power (µW/cm²)",
        f"{panel.cell.name}, as mounted. Hatched where its model is extrapolated.{bound}",
        lights,
        chosen,
        [float(point.power_uW_cm2) for point in found],
        [not point.in_range for point in found],
    )
