"""Which option do we choose?"""

import streamlit as st

from pvdesign.studies.assessment import assess
from pvdesign.ui import keeping, links, shell, show, state, text
from pvdesign.ui.header import header
from pvdesign.ui.review import compare, pins, share
from pvdesign.ui.review.savings import against_a_battery
from pvdesign.wording.comparison import with_design
from pvdesign.wording.summary import key_figures

shell.guard()
design, pinned = state.design(), pins.pinned()
options = with_design(pinned, design)

header("Review", "Which option do we choose?", keeping.recent_menu)
comparison, sharing = st.columns([2.6, 1], gap="large")

with sharing.container(key="sharing"):
    text.section("Report")
    share.project(design)
    share.report(design, compare.baseline_first(options))
    text.section("Files")
    share.save_and_open(design, pinned)
    text.section("Link")
    share.link(design)

pinning, answer, battery = (comparison.container() for _ in range(3))
with pinning:
    text.section("Pinned designs")
    pins.pin_form(design)
    pins.pin_list(design)
    if not pinned:
        text.notice(
            "info",
            "Pin this design, change it on any page, and come back to see the two side by side.",
        )
with answer:
    if len(options) > 1:
        compare.side_by_side(options)
    else:
        if pinned:
            links.to_page("Make a second option", "design")
        text.section("The current design")
        show.verdict_line(design)
        show.figures(key_figures(assess(design)))
        show.findings(design)
with battery:
    against_a_battery(design)
