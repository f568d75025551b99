"""Does it work?"""

import streamlit as st

from pvdesign.charts.efficiency import efficiency_chart
from pvdesign.charts.year import charge_chart, day_chart
from pvdesign.studies.assessment import assess
from pvdesign.ui import links, pickers, shell, show, state, text
from pvdesign.ui.header import example_menu, header
from pvdesign.ui.profile import daily_profile
from pvdesign.wording.summary import key_figures

NEXT = {
    "room": "Place it in the room",
    "parts": "Find parts to order",
    "review": "Make a report",
    "rig": "Check a prototype",
}

shell.guard()
design = state.design()
# These two need no simulation. They are sent first, and the browser draws them while the server runs it.
efficiency, day = efficiency_chart(design), day_chart(design)

header(design.name, "Does it work?", example_menu)
answer = st.container(key="answer")
inputs, charts = st.columns([1, 2.3], gap="medium")

with charts:
    with st.container(horizontal=True, gap="medium", key="next"):
        for page, step in NEXT.items():
            links.to_page(step, page)
    left, right = st.columns(2, gap="medium")
    with left:
        show.chart(efficiency, "efficiency")
    with right:
        show.chart(day, "day")
    show.chart(charge_chart(design), "charge")

with answer:
    show.verdict_line(design)
    show.figures(key_figures(assess(design)))

with charts:
    show.findings(design)
    cell = design.panel.cell
    text.caption(f"Cell data ({cell.kind}): {cell.source.rstrip('.')}. {cell.caveat}")

with inputs.container(key="inputs"):
    with st.container(horizontal=True):
        pickers.load(design)
        pickers.load_amount(design)
    pickers.cell(design)
    pickers.area_and_count(design)
    with st.container(horizontal=True):
        pickers.room_preset(design)
        pickers.place(design)
    with st.container(key="profile"):
        daily_profile(design)
    with st.container(horizontal=True):
        pickers.storage(design)
        pickers.storage_size(design)
    pickers.storage_count(design)
    pickers.harvester(design)
