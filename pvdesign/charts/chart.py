"""A chart, and the pieces that all charts are built from.

Traces and layouts are plain dicts, because building them as Plotly objects takes ten times as long.
"""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from html import escape, unescape
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from pvdesign.base.arrays import Array, floats
from pvdesign.base.csv_text import csv_bytes
from pvdesign.base.formats import figure
from pvdesign.base.year import MONTH_START_DAYS, MONTHS

Json = dict[str, Any]
MOST_POINTS = 2000
# A margin for a legend of two rows, or of one row above a label.
TALL_TOP = {"t": 66}
CONFIG = {"displayModeBar": False, "displaylogo": False, "showSendToCloud": False, "responsive": True}


@dataclass(frozen=True)
class Chart:
    """`title` and `caption` are plain text, shown above and below. `table` replaces the traces in the CSV."""

    title: str
    traces: list[Json]
    layout: Json
    caption: str = ""
    height: int = 320
    table: Mapping[str, Sequence[object]] | None = None

    @property
    def figure(self) -> Json:
        has_legend = sum(bool(t.get("name")) and t.get("showlegend", True) for t in self.traces) > 1
        shared: Json = {
            "template": {"layout": {}},
            "height": self.height,
            "legend": {
                "orientation": "h",
                "x": 0,
                "y": 1.03,
                "yanchor": "bottom",
                "bgcolor": "rgba(0,0,0,0)",
            },
            "showlegend": has_legend,
            "hoverlabel": {"namelength": -1},
            "dragmode": False,
        }
        layout = shared | self.layout
        return {
            "data": self.traces,
            "layout": layout | {"margin": _margin(layout) | layout.get("margin", {})},
        }

    def csv(self) -> bytes:
        """One row a point, under the axes' titles."""
        if self.table:
            return csv_bytes(self.table)
        x, y = (
            unescape(self.layout[name].get("title", {}).get("text") or name[0]) for name in ("xaxis", "yaxis")
        )
        rows = [
            [
                unescape(value) if isinstance(value, str) else value
                for value in (trace.get("name", ""), *point)
            ]
            for trace in self.traces
            for point in zip(trace["x"], trace["y"], strict=True)
            if None not in point
        ]
        return csv_bytes({name: [row[i] for row in rows] for i, name in enumerate(("Series", x, y))})


def _margin(layout: Json) -> Json:
    """Room for the usual ticks, titles and one row of legend.

    Plotly widens a margin that is too narrow, but then draws the whole chart again, which doubles its time.
    """
    has_x, has_y = (bool(layout.get(name, {}).get("title", {}).get("text")) for name in ("xaxis", "yaxis"))
    has_legend_above = layout["showlegend"] and layout["legend"].get("y", 0) > 1
    left, right = (64, 25) if has_y else (8, 16)
    return {"l": left, "r": right, "t": 48 if has_legend_above else 12, "b": 60 if has_x else 8}


def plain(text: str) -> str:
    """Text that Plotly shows as it stands. It reads tags, and `%{...}` in hover text."""
    return escape(text, quote=False).replace("%{", "%&#123;").replace("$", "&#36;")


def points(values: ArrayLike) -> list[float | None]:
    """Five significant figures, with a gap for what isn't finite."""
    return [float(f"{value:.5g}") if math.isfinite(value) else None for value in floats(values).tolist()]


def thinned(x: Array, y: Array) -> tuple[Array, Array]:
    """The lowest and the highest point of each stretch, and both ends."""
    if len(x) <= MOST_POINTS:
        return x, y
    size = math.ceil(2 * len(x) / MOST_POINTS)
    stretches = np.pad(y, (0, -len(y) % size), mode="edge").reshape(-1, size)
    starts = size * np.arange(len(stretches))
    kept = np.unique([0, len(x) - 1, *starts + stretches.argmin(axis=1), *starts + stretches.argmax(axis=1)])
    return x[kept], y[kept]


def line(x: ArrayLike, y: ArrayLike, name: str, colour: str, dash: str = "solid", **more: Any) -> Json:
    style = {"color": colour, "dash": dash, "width": 2} | more.pop("line", {})
    return {
        "type": "scatter",
        "mode": "lines",
        "x": points(x),
        "y": points(y),
        "name": plain(name),
        "line": style,
    } | more


def dots(x: ArrayLike, y: ArrayLike, name: str, colour: str, **more: Any) -> Json:
    marker = {"color": colour, "size": 8} | more.pop("marker", {})
    return {
        "type": "scatter",
        "mode": "markers",
        "x": points(x),
        "y": points(y),
        "name": plain(name),
        "marker": marker,
    } | more


def ranged_line(
    x: ArrayLike, y: ArrayLike, holds: ArrayLike, name: str, colour: str, dash: str = "solid"
) -> list[Json]:
    """A model's curve, dotted where the model doesn't hold."""
    inside = np.asarray(holds, dtype=bool)
    outside = np.convolve(~inside, [1, 1, 1], "same") > 0
    traces = [line(x, np.where(inside, floats(y), np.nan), name, colour, dash, legendgroup=plain(name))]
    if outside.any():
        beyond = np.where(outside, floats(y), np.nan)
        traces.append(
            line(x, beyond, f"{name}, extrapolated", colour, "dot", legendgroup=plain(name), showlegend=False)
        )
    return traces


def axis(title: str, **more: Any) -> Json:
    """The title names the unit."""
    label = {"text": plain(title), "standoff": 14, "font": {"size": 13}}
    return {"title": label, "automargin": True, "zeroline": False, "hoverformat": ",.3~r"} | more


def log_axis(title: str, low: float, high: float, **more: Any) -> Json:
    """Ticks are written out, as 0.01 and 1,000."""
    ends = [math.log10(low), math.log10(high)]
    steps = (1,) if ends[1] - ends[0] > 2.5 else (1, 2, 5)
    ticks = [
        step * 10.0**power for power in range(math.floor(ends[0]), math.ceil(ends[1]) + 1) for step in steps
    ]
    return (
        axis(
            title,
            type="log",
            range=[ends[0] - 0.01, ends[1] + 0.01],
            tickvals=ticks,
            ticktext=[figure(tick) for tick in ticks],
        )
        | more
    )


def year_axis(**more: Any) -> Json:
    """For x in days from 1 January, which is day 1."""
    ticks = {
        "tickvals": [day + 15 for day in MONTH_START_DAYS[:-1]],
        "ticktext": [month[:3] for month in MONTHS],
    }
    return axis("Day of the year", range=[0.5, 365.5], showgrid=False, **ticks) | more
