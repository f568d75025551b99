"""A room's light: over the year, by month, and as logged."""

import math

import numpy as np

from pvdesign.base.arrays import Array, floats
from pvdesign.base.formats import figure
from pvdesign.base.schema import unpack
from pvdesign.base.year import DAYS, MONTH_START_DAYS, MONTHS, START, date_name
from pvdesign.charts.chart import Chart, Json, axis, line, plain, points, thinned
from pvdesign.charts.style import GREY, ORANGE, SERIES, TEAL, translucent
from pvdesign.design.design import Design
from pvdesign.light.sources import daylight_id, sky_and_sun_ids
from pvdesign.room.amounts import amounts
from pvdesign.room.logs.log import LightLog
from pvdesign.simulation.exposure import exposure
from pvdesign.simulation.hourly import hourly

_HEIGHT = 230
_NIGHT_TO_DAY = [[0, "#1c2f45"], [0.3, "#1a6f86"], [0.5, "#6a9f78"], [0.72, "#f0b429"], [1, "#fff3c4"]]
_MOST_GAPS = 50
_SKY = "#56b4e9"
_LAMP_COLOURS = [colour for colour in SERIES if colour not in (ORANGE, _SKY)]


def heat_map(design: Design) -> Chart:
    """Colour follows the square root of the light, so that a dim corridor shows beside a bright noon."""
    hours = hourly(design)
    lux = hours.by_clock(hours.illuminance_lx)
    # A few hours in a patch of sun would leave all the rest of a box's year dark.
    top_lx = max(float(np.quantile(lux, 0.99) if design.room.box else lux.max()), 1)
    ticks = [0, *(float(f"{top_lx * share:.1g}") for share in (0.05, 0.2, 0.5)), _round_down(top_lx)]
    dates = np.datetime_as_string(np.datetime64(START, "D") + np.arange(DAYS)).tolist()
    trace = {
        "type": "heatmap",
        "x": dates,
        "y": list(range(24)),
        "z": np.sqrt(lux.T / top_lx).round(3).tolist(),
        "customdata": [points(row) for row in lux.T],
        "zmin": 0,
        "zmax": 1,
        "colorscale": _NIGHT_TO_DAY,
        "colorbar": {
            "title": {"text": "lx", "font": {"size": 13}},
            "tickvals": [math.sqrt(tick / top_lx) for tick in ticks],
            "ticktext": [figure(tick) for tick in ticks],
            "thickness": 12,
            "outlinewidth": 0,
            "xpad": 4,
            "ypad": 0,
        },
        "hovertemplate": "%{customdata:,.3~r} lx on %{x|%a %-d %B}, hour from %{y:02d}:00<extra></extra>",
    }
    layout = {
        "xaxis": {
            "type": "date",
            "tickvals": [dates[day + 14] for day in MONTH_START_DAYS[:-1]],
            "tickformat": "%b",
            "automargin": True,
        },
        # A row is centred on its hour's number, so the hour begins half a row earlier.
        "yaxis": axis(
            "Time of day (h)",
            range=[23.5, -0.5],
            tickvals=[hour - 0.5 for hour in range(0, 25, 6)],
            ticktext=[str(hour) for hour in range(0, 25, 6)],
        ),
    }
    table = {
        "Date": [date_name(24 * day) for day in range(DAYS)],
        **{f"{hour:02}:00 (lx)": lux[:, hour].tolist() for hour in range(24)},
    }
    caption = "Each hour's mean at the cell, by the local clock. The year starts on a Monday."
    return Chart("Light at the cell, hour by hour", [trace], layout, caption, _HEIGHT, table)


def _round_down(value: float) -> float:
    step = 10.0 ** math.floor(math.log10(value))
    return math.floor(value / step) * step


def month_chart(design: Design) -> Chart:
    """Daylight is always orange, or blue for the sky's part of it, and on top of the lamps."""
    room, lights = design.room, exposure(design).lights
    colours = {}
    if room.daylight and (room.carried_log or not room.log):
        sky, sun = sky_and_sun_ids(room.daylight.glazing)
        colours = {daylight_id(room.daylight.glazing): ORANGE, sun: ORANGE, sky: _SKY}
    months = [month[:3] for month in MONTHS]
    by_light = list(zip(lights, amounts(room).monthly_lx_h, strict=True))
    traces = [
        {
            "type": "bar",
            "x": months,
            "y": points(lx_h),
            "name": plain(
                light.name.split(" behind ")[0] if room.box and light.id in colours else light.name
            ),
            "marker": {"color": colours.get(light.id, _LAMP_COLOURS[n % len(_LAMP_COLOURS)])},
        }
        for n, (light, lx_h) in enumerate(by_light)
        if lx_h.any()
    ]
    dark = [{"type": "bar", "x": months, "y": [0] * 12, "name": "No light", "marker": {"color": GREY}}]
    layout = {
        "xaxis": {"showgrid": False, "automargin": True},
        "yaxis": axis("Light a day (lx·h)", rangemode="nonnegative", tickformat=",~r"),
        "barmode": "stack",
        "showlegend": True,
    }
    table = {"Month": list(MONTHS)} | {
        f"{n}. {light.name} (lx·h a day)": lx_h.tolist() for n, (light, lx_h) in enumerate(by_light, 1)
    }
    height = _HEIGHT + 20 * max(len(traces) - 3, 0)
    caption = "The mean of all days in the month, closed ones included."
    return Chart("Light by month and source", traces or dark, layout, caption, height, table)


def log_chart(log: LightLog, lamp_lx: Array | None = None) -> Chart:
    """A long log is thinned, keeping its peaks and dips. Its CSV is whole. `lamp_lx` is its lamps' part."""
    lux = unpack(log.lux)
    moments = np.datetime64(log.start, "m") + np.arange(lux.size) * (log.step_s // 60)
    times = np.char.replace(np.datetime_as_string(moments), "T", " ")
    kept = thinned(floats(np.arange(lux.size)), lux * log.is_measured)[0].astype(int)
    # What was filled in is not drawn as if it had been read.
    read = log.is_measured[kept]
    fill: Json = {"fill": "tozeroy", "fillcolor": translucent(TEAL, 0.15), "line": {"width": 1.5}}
    trace = line([], lux[kept] * read, "Measured", TEAL, **fill) | {"x": times[kept].tolist()}
    layout: Json = {
        "xaxis": axis("The logger's clock", type="date", hoverformat="%a %-d %b %Y, %H:%M"),
        "yaxis": axis("Illuminance (lx)", rangemode="tozero", tickformat=",~r"),
    }
    table = {"Time": times.tolist(), "Illuminance (lx)": lux.tolist()}
    if not log.is_measured.all():
        table["Measured"] = np.where(log.is_measured, "yes", "no").tolist()
    traces = [trace]
    if lamp_lx is not None:
        lamps: Json = {"fill": "tozeroy", "fillcolor": translucent(TEAL, 0.5), "line": {"width": 0}}
        trace |= {
            "name": "Daylight",
            "fillcolor": translucent(ORANGE, 0.3),
            "line": {"color": ORANGE, "width": 1},
        }
        traces.append(line([], lamp_lx[kept] * read, "Lamps", TEAL, **lamps) | {"x": trace["x"]})
        table["Taken as lamps (lx)"] = lamp_lx.tolist()
    edges = np.flatnonzero(np.diff(~log.is_measured, prepend=False, append=False)).reshape(-1, 2)
    band = {
        "type": "rect",
        "yref": "paper",
        "y0": 0,
        "y1": 1,
        "fillcolor": translucent(GREY, 0.35),
        "line": {"width": 0},
    }
    longest = sorted(edges.tolist(), key=lambda gap: gap[0] - gap[1])[:_MOST_GAPS]
    layout["shapes"] = [
        band | {"x0": str(times[first]), "x1": str(times[last - 1])} for first, last in longest
    ]
    caption = f"Means over {log.step_s // 60} minutes." + " Grey: gaps in the readings." * bool(longest)
    return Chart("The measured log", traces, layout, caption, 260, table)
