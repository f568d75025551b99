"""The Power page's tabs: sizing, losses, and how sure the result is."""

from dataclasses import replace
from functools import partial

import numpy as np
import streamlit as st

from pvdesign.base.formats import figure
from pvdesign.charts.device import device_chart
from pvdesign.charts.power import map_chart, tornado_chart, waterfall_chart
from pvdesign.charts.year import charge_chart
from pvdesign.design.design import Design
from pvdesign.simulation.calibration import tolerances_of
from pvdesign.studies.assessment import assess
from pvdesign.studies.device_energy import thrifts
from pvdesign.studies.size_map import at_square
from pvdesign.studies.tolerances import leakage_tolerance_pct, uses_cells_range
from pvdesign.ui import aim, fields, later, show, state, text
from pvdesign.wording.confidence import SPREAD_HEAD, chance_figure, spread_rows, unlucky_figures
from pvdesign.wording.device import energy_advice
from pvdesign.wording.sizing import sizing_rows
from pvdesign.wording.sources import tolerances_in_use
from pvdesign.wording.stress import FAILS, PASSES, UNCHECKED, stress_rows, unstated_cases
from pvdesign.wording.summary import Figure


def sizing(design: Design) -> None:
    with st.container(horizontal=True, vertical_alignment="bottom"):
        with st.container(width=150):
            fields.numbers("sizing")
        text.caption("Each is the least that is green, with the rest unchanged. A margin comes on top.")
    later.now()
    rows = sizing_rows(assess(design))
    with st.container(horizontal=True, key="sizes"):
        for row in rows:
            with st.container(gap="xsmall"):
                show.figures(
                    [Figure(row.name, row.answer, row.note, "With the rest of the design unchanged.")]
                )
                if row.design:
                    label = f"Use this {'cell' if row.lever == 'area' else row.lever}"
                    fields.action(
                        label, state.offer(design, row.design), width="stretch", disabled=row.design == design
                    )
    if design.aim.is_for_good:
        chart = map_chart(design)
        if np.isfinite(assess(design).size_map.lowest_charge_pct).any():
            chart = replace(chart, caption=f"{chart.caption} Click a coloured square to use it.")
        show.chart(chart, "map", partial(_use_square, design))


def _use_square(design: Design, area_cm2: float, size: float) -> None:
    unit = assess(design).size_map.storage_unit
    done = f"The design now has {figure(area_cm2)} cm² and {figure(size)} {unit}."
    state.change(state.offer(design, at_square(design, area_cm2, size)), done)


def losses(design: Design) -> None:
    if inside := device_chart(design):
        system = assess(design).system
        show.chart(inside, "device")
        text.paragraph(energy_advice(system))
        for step, _ in thrifts(system)[:1]:
            fields.action("Use the best setting", state.offer(design, design.replace(load=step.load)))
    show.chart(waterfall_chart(design), "waterfall")
    show.chart(charge_chart(design), "charge")


def how_sure(design: Design) -> None:
    show.figures([chance_figure(assess(design)), *unlucky_figures(assess(design))])
    later.now()
    text.section("Stress cases")
    _stress(design)
    text.section("Tolerances")
    _tolerances(design)


def _stress(design: Design) -> None:
    assessed, stress = assess(design), design.stress
    kinds: dict[str, text.Kind] = {PASSES: "success", FAILS: "error", UNCHECKED: "warning"}
    for name, outcome, found in stress_rows(assessed):
        text.notice(kinds[outcome], found, lead=f"{name}: {outcome.lower()}.")
    with st.container(horizontal=True, key="stresses"):
        aim.spells(design)
        is_longer = stress.is_given("years") and stress.years == design.aged_years
        fields.number(
            "stress.years",
            value=stress.years if is_longer else None,
            placeholder=f"{design.aged_years:g}, its life",
        )
        fields.numbers("stress", *stress.TOLD_APART, "network_down_days")
    text.caption(
        f"{unstated_cases(assessed)} The fading rates start as assumptions: ask the makers for theirs."
    )


def _tolerances(design: Design) -> None:
    """A field that is empty isn't given, and shows what is used in its place."""
    used = tolerances_of(design)
    otherwise = {
        "light_pct": f"{used.light_pct:g}, assumed",
        "cell_pct": "its own range" if uses_cells_range(design) else f"{used.cell_pct:g}, assumed",
        "leakage_pct": f"{figure(leakage_tolerance_pct(used, design.storage))}, assumed",
    }
    with st.container(horizontal=True, key="tolerances"):
        for key in type(used).model_fields:
            is_shown = used.is_given(key) or key not in otherwise
            fields.number(
                f"tolerances.{key}",
                value=getattr(used, key) if is_shown else None,
                placeholder=otherwise.get(key),
            )
    text.caption(tolerances_in_use(design))
    text.table("Spread of the results", SPREAD_HEAD, spread_rows(assess(design)))
    text.caption("One unit in ten is below P10, half are below P50, and one in ten is above P90.")
    if not design.aim.counts_runs:
        show.chart(tornado_chart(design), "tornado")
