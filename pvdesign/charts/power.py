"""Where a design's energy goes, which sizes work, and what matters most."""

import numpy as np

from pvdesign.base.formats import figure, si
from pvdesign.base.year import YEAR_S
from pvdesign.cells.modules import UNLIMITED
from pvdesign.charts.chart import Chart, Json, axis, dots, log_axis, plain, points
from pvdesign.charts.style import BLUE, GREY, ORANGE, RED, TEAL, translucent
from pvdesign.design.design import Design
from pvdesign.studies.assessment import assess
from pvdesign.wording.losses import LOSS_NAMES

_OPTICAL = ("angle", "cover", "inactive_area", "cell")
_ROW_PX = 27


def waterfall_chart(design: Design) -> Chart:
    """In two stages with their own scales, because the cell's loss dwarfs all that follows."""
    result = assess(design).figures
    losses = {name: loss for name, loss in result.losses_J.items() if loss > 1e-12 * result.light_in_J}
    optical = {LOSS_NAMES[name]: loss for name, loss in losses.items() if name in _OPTICAL}
    electrical = {LOSS_NAMES[name]: loss for name, loss in losses.items() if name not in _OPTICAL}
    if abs(change_J := result.storage_change_J) > 1e-6 * result.used_J:
        electrical = {"Drawn from storage" if change_J < 0 else "Added to storage": change_J} | electrical
    harvested_J = result.harvested_uW * 1e-6 * YEAR_S
    stages = (
        [("Light in", result.light_in_J), *optical.items(), ("Harvested", harvested_J)],
        [("Harvested", harvested_J), *electrical.items(), ("Used by the device", result.used_J)],
    )
    gap_rows = 2.2
    total_rows = len(stages[0]) + len(stages[1]) + gap_rows
    domains = ([1 - len(stages[0]) / total_rows, 1], [0, len(stages[1]) / total_rows])
    traces, layout = [], {}
    for suffix, stage, domain in zip(("", "2"), stages, domains, strict=True):
        bars: Json = _stage(stage) | {"xaxis": f"x{suffix}", "yaxis": f"y{suffix}"}
        reach = max(base + width for base, width in zip(bars["base"], bars["x"], strict=True)) or 1
        traces.append(bars)
        layout[f"xaxis{suffix}"] = axis(
            "Mean power (µW)" if suffix else "",
            range=[0, 1.25 * reach],
            anchor=f"y{suffix}",
            tickformat=",~r",
        )
        layout[f"yaxis{suffix}"] = axis(
            "", type="category", autorange="reversed", domain=domain, anchor=f"x{suffix}"
        )

    rows = {"Light in": result.light_in_J} | {
        LOSS_NAMES[name]: -loss for name, loss in result.losses_J.items()
    }
    rows |= {"Change in storage": -result.storage_change_J, "Used by the device": -result.used_J}
    return Chart(
        "From light in to energy used",
        traces,
        layout | {"hovermode": False},
        "The year's mean. Each bar starts where the last one ended; the lower part has its own scale.",
        int(_ROW_PX * total_rows) + 70,
        {"Flow": list(rows), "Energy in a year (J)": [joules + 0.0 for joules in rows.values()]},
    )


def _stage(rows: list[tuple[str, float]]) -> Json:
    """The first and last rows are totals, and those between are taken off in turn."""
    power_uW = np.array([joules for _, joules in rows]) / YEAR_S * 1e6
    left = power_uW[0] - np.cumsum(power_uW[1:-1])
    bases = np.concatenate([[0], np.maximum(left + np.minimum(power_uW[1:-1], 0), 0), [0]])
    return {
        "type": "bar",
        "orientation": "h",
        "y": [plain(name) for name, _ in rows],
        "x": points(np.abs(power_uW)),
        "base": points(bases),
        "marker": {"color": [TEAL, *(BLUE if step < 0 else ORANGE for step in power_uW[1:-1]), TEAL]},
        "text": [si(abs(power) * 1e-6, "W") for power in power_uW],
        "textposition": "outside",
        "cliponaxis": False,
    }


def map_chart(design: Design) -> Chart:
    found = assess(design).size_map
    area, storage, lowest = found.area_cm2, found.storage, found.lowest_charge_pct
    storage_title = f"Storage ({found.storage_unit})"
    heat = {
        "type": "heatmap",
        "x": points(area),
        "y": points(storage),
        "z": [points(row) for row in lowest],
        "zmin": 0,
        "zmax": 100,
        "colorscale": [[0, "#f2d16b"], [0.4, "#6fbf9b"], [1, "#0f7f8a"]],
        "colorbar": {
            "title": {"text": "Lowest charge (%)", "side": "right"},
            "thickness": 12,
            "outlinewidth": 0,
        },
        "hoverinfo": "skip",
    }
    marker = {"size": 13, "symbol": "diamond", "line": {"color": "white", "width": 2}}
    here = dots([design.cell.area_cm2], [design.storage.size], "This design", RED, marker=marker)
    rows, columns = np.nonzero(np.isfinite(lowest))
    # A heat map can't be clicked, so each green square has an unseen dot that can.
    squares = dots(
        area[columns],
        storage[rows],
        "Green",
        GREY,
        marker={"size": 16, "symbol": "square", "opacity": 0},
        unselected={"marker": {"opacity": 0}},
        customdata=points(lowest[rows, columns]),
        hovertemplate=f"%{{x:.3~r}} cm², %{{y:.3~r}} {found.storage_unit}: "
        "%{customdata:.0f} %<extra></extra>",
        showlegend=False,
    )
    layout = {
        "xaxis": log_axis(
            f"Cell area{' of each panel' * (design.cell.parallel > 1)} (cm²)",
            area[0],
            area[-1],
            showgrid=False,
        ),
        "yaxis": log_axis(storage_title, storage[0], storage[-1], showgrid=False),
        "plot_bgcolor": translucent(GREY, 0.16),
        "showlegend": True,
        "hovermode": "closest",
    }
    grid_area, grid_storage = np.meshgrid(area, storage)
    table = {
        "Cell area (cm²)": grid_area.ravel().tolist(),
        storage_title: grid_storage.ravel().tolist(),
        "Lowest charge (%), empty where it fails": lowest.ravel().tolist(),
    }
    caption = "Each coloured pair gets a green verdict, and each grey one an amber or a red."
    caption += " Cells that don't fit the space are grey too." * (design.cell.space_mm != UNLIMITED)
    if np.isnan(lowest).all():
        caption = "No pair within a factor of ten of this design is green."
    return Chart(
        "Which area and storage are green",
        [heat, squares, here | {"hoverinfo": "skip"}],
        layout,
        caption,
        380,
        table,
    )


def tornado_chart(design: Design) -> Chart:
    found = assess(design).spread
    names = [f"{s.name}, ×{figure(s.low_factor, 2)} to ×{figure(s.high_factor, 2)}" for s in found.swings]
    low, high = [swing.low_pct for swing in found.swings], [swing.high_pct for swing in found.swings]
    traces = [
        {
            "type": "bar",
            "orientation": "h",
            "name": name,
            "y": names,
            "x": points(np.subtract(ends, found.needed_pct)),
            "base": found.needed_pct,
            "marker": {"color": colour},
            "hovertext": [f"{figure(end)} %" for end in ends],
            "hoverinfo": "text+name",
        }
        for name, ends, colour in (
            ("At its low end (P10)", low, BLUE),
            ("At its high end (P90)", high, ORANGE),
        )
    ]
    reach = 1.08 * max(*low, *high, 1)
    limit = {"type": "line", "x0": 100, "x1": 100, "y0": 0, "y1": 1, "yref": "paper"}
    layout = {
        "xaxis": axis(
            "Storage needed (% of what is fitted)", range=[0, reach], showgrid=True, tickformat=",~r"
        ),
        "yaxis": axis("", type="category", autorange="reversed"),
        "barmode": "overlay",
        "shapes": [limit | {"line": {"color": RED, "dash": "dash", "width": 2}}] if reach > 100 else [],
    }
    table: Json = {"Factor": names, "Storage needed at P10 (%)": low, "Storage needed at P90 (%)": high}
    caption = (
        "The deepest discharge in two years, with one factor changed at a time. Beyond 100 % it runs out."
    )
    caption += " That is of the main storage: the backup then takes over." * bool(design.storage.backup)
    return Chart("What matters most", traces, layout, caption, 290, table)
