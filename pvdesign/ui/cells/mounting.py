"""How the design's cell is wired, covered and warmed."""

import streamlit as st

from pvdesign.base.formats import figure, si
from pvdesign.cells.panel import takes_shunt
from pvdesign.charts.cell_curves import panel_chart, sweep, usual_lx
from pvdesign.design.design import Design
from pvdesign.studies.assessment import assess
from pvdesign.ui import fields, pickers, show, text, widgets
from pvdesign.wording.options import SPACE_FIELDS
from pvdesign.wording.summary import Figure, key_figures


def mounting(design: Design) -> None:
    left, right = st.columns([1, 1.7], gap="medium")
    with left.container(key="inputs"):
        _inputs(design)
    with right:
        show.verdict_line(design)
        show.figures(_figures(design))
        show.chart(panel_chart(design), "panel")
        show.findings(design)


def _figures(design: Design) -> list[Figure]:
    panel, lux = design.panel, usual_lx(design)
    curve = sweep(design, panel, lux)
    return [
        key_figures(assess(design))[0],
        Figure(
            f"Voltage at {figure(lux)} lx",
            si(curve.voltage_V[-1], "V"),
            f"open circuit; most power at {si(curve.voltage_V[curve.best], 'V')}",
            "At the panel's terminals. The harvester needs enough of it to start.",
        ),
        Figure(
            "Total area",
            f"{figure(panel.total_cm2)} cm²",
            f"{figure(panel.active_cm2)} cm² active",
            "Of all the panels together.",
        ),
    ]


def _inputs(design: Design) -> None:
    cell = design.panel.cell
    pickers.cell(design)
    with st.container(horizontal=True):
        pickers.area(design)
        fields.number("cell.cells_in_series", placeholder=f"{cell.cells_in_series}, as made")
    elsewhere = ("area_cm2", "cells_in_series", "shunt_ohm_cm2", *SPACE_FIELDS)
    with widgets.pairs("mounting"):
        fields.numbers("cell", *elsewhere)
    text.caption(
        "Rough assumptions for a cover: a clear window passes 90 %, a diffuser 50 to 80 % and a dark tint "
        "10 to 40 %. To measure yours, read a lux meter with and without it."
    )
    with st.expander("Shunt (leak)", expanded=cell.kind == "upper bound"):
        if not takes_shunt(cell):
            text.caption("This cell's measured efficiency curve already includes its shunt.")
            return
        own_S_cm2 = getattr(cell.model, "shunt_S_cm2", 0)
        fields.number(
            "cell.shunt_ohm_cm2",
            placeholder=f"{figure(1 / own_S_cm2)}, the cell's own" if own_S_cm2 else "None",
        )
        text.caption(
            "An upper bound has no leak; add one to see what a real cell might give. The assumed typical "
            f"value for this technology is {figure(cell.typical.shunt_ohm_cm2)} Ω·cm²."
        )
