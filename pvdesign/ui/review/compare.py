"""The options side by side."""

from collections.abc import Sequence
from functools import partial

import streamlit as st

from pvdesign.charts.review_overlays import OVERLAYS
from pvdesign.design.files import Pin
from pvdesign.report.comparison import comparison_html
from pvdesign.studies.assessment import assess
from pvdesign.ui import kept, show, text
from pvdesign.wording.comparison import named_warnings


def _baseline(options: Sequence[Pin]) -> int:
    """The position of the chosen baseline, or of the first option if that one has gone."""
    names, chosen = [option.name for option in options], kept.value("baseline")
    return names.index(chosen) if chosen in names else 0


def baseline_first(options: Sequence[Pin]) -> tuple[Pin, ...]:
    """The order that the report takes."""
    position = _baseline(options)
    return options[position], *options[:position], *options[position + 1 :]


def _overlay(title: str, options: Sequence[Pin]) -> None:
    show.chart(OVERLAYS[title](options), "overlay")


def side_by_side(options: Sequence[Pin]) -> None:
    position = _baseline(options)
    with st.container(horizontal=True, vertical_alignment="bottom"):
        text.section("Side by side")
        kept.choice(
            "Baseline",
            "baseline",
            "The option that the others' changes are measured against, here and in the report.",
            {option.name: option.name for option in options},
            options[0].name,
            width=280,
        )
    st.html(
        '<div class="pv-table" role="region" tabindex="0" aria-label="The options side by side">'
        f"{comparison_html(options, position)}</div>"
    )
    kept.tabs("review.tab", {title: partial(_overlay, title, options) for title in OVERLAYS})
    for names, warning in named_warnings({pin.name: assess(pin.design) for pin in options}):
        text.notice("warning", warning, lead=f"{names}:")
