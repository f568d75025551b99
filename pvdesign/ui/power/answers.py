"""The Power page's tabs: sizing, losses, and how sure the result is."""

import streamlit as st

from pvdesign.charts.power import map_chart, tornado_chart, waterfall_chart
from pvdesign.charts.year import charge_chart
from pvdesign.design.design import Design
from pvdesign.ui import fields, show, text
from pvdesign.wording.confidence import CONFIDENCE_HEAD, confidence_figures, confidence_rows
from pvdesign.wording.sizing import sizing_rows
from pvdesign.wording.sources import light_tolerance
from pvdesign.wording.stress import stress_cases
from pvdesign.wording.summary import Figure


def sizing(design: Design) -> None:
    with st.container(horizontal=True, vertical_alignment="bottom"):
        with st.container(width=150):
            fields.numbers("sizing")
        text.caption(
            "Each answer is the least that starts and meets the aim, with the rest unchanged. "
            "It has nothing in hand until you add a margin."
        )
    rows = sizing_rows(design)
    with st.container(horizontal=True, key="sizes"):
        for row in rows:
            with st.container(gap="xsmall"):
                show.figures(
                    [Figure(row.name, row.answer, row.note, "With the rest of the design unchanged.")]
                )
                if row.design:
                    _apply(row.lever, row.design)
    if design.aim.is_for_good:
        show.chart(map_chart(design), "map")


def _apply(lever: str, sized: Design) -> None:
    fields.action(f"Use this {'cell' if lever == 'area' else lever}", lambda _: sized, width="stretch")


def losses(design: Design) -> None:
    show.chart(waterfall_chart(design), "waterfall")
    show.chart(charge_chart(design), "charge")


def how_sure(design: Design) -> None:
    _confidence(design)
    text.section("Stress cases")
    _stress(design)


def _confidence(design: Design) -> None:
    if not design.aim.is_for_good:
        text.caption(
            "These chances are of running on light alone without a break, which is more than your aim asks."
        )
    show.figures(confidence_figures(design))
    text.table("Spread of the results", CONFIDENCE_HEAD, confidence_rows(design))
    text.caption("One draw in ten is below P10, half are below P50, and one in ten is above P90.")
    show.chart(tornado_chart(design), "tornado")
    text.caption(
        "The tolerances are one standard deviation each. They start as assumptions: put in your own. "
        f"In use: {light_tolerance(design)}."
    )
    with st.container(horizontal=True, key="tolerances"):
        fields.numbers("tolerances")


def _stress(design: Design) -> None:
    for case in stress_cases(design):
        lead = f"{case.name}: {'passes' if case.passes else 'fails'}."
        text.notice("success" if case.passes else "error", case.outcome, lead=lead)
    with st.container(horizontal=True, key="stresses"):
        fields.numbers("stress")
    text.caption("The fading rates start as assumptions: ask the makers for theirs.")
