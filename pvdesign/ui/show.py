"""Results as every page shows them: the verdict, figures, charts and warnings."""

import re
from collections.abc import Callable, Iterable, Sequence
from html import escape
from typing import Any

import plotly.graph_objects as go
import streamlit as st

from pvdesign.charts.chart import CONFIG, Chart, Json
from pvdesign.design.design import Design
from pvdesign.studies.assessment import assess
from pvdesign.ui import fields, later, text
from pvdesign.wording.advice import advice
from pvdesign.wording.amounts import counted
from pvdesign.wording.messages import messages
from pvdesign.wording.summary import Figure
from pvdesign.wording.verdict import verdict

_KINDS: dict[str, text.Kind] = {"green": "success", "amber": "warning", "red": "error"}


def verdict_line(design: Design) -> None:
    """The search for a fix can take a second, so the page is drawn first and the fix joins it."""
    found = verdict(assess(design))
    with st.container(key="verdict", horizontal=True, vertical_alignment="center"):
        sentence, button = st.empty(), st.container(width="content") if found.status != "green" else None

    def draw(ending: str = "") -> None:
        with sentence:
            text.notice(_KINDS[found.status], f"{found.reason}. {ending}".strip(), lead=f"{found.headline}:")

    def finish() -> None:
        advised = advice(assess(design))
        st.session_state.advised = design
        draw(advised.text)
        if button and (fixed := advised.design):
            with button:
                fields.action(
                    "Apply the fix", lambda _: fixed, type="primary", help="Make the change just named."
                )

    if found.status == "green":
        draw()
    elif st.session_state.get("advised") == design:
        finish()
    else:
        draw("Looking for the smallest fix…")
        later.do(finish)


def findings(design: Design) -> None:
    """The stops and risks that the verdict doesn't name, and then the notes, folded away."""
    found = messages(assess(design))
    for entry in found[1:]:
        if entry.level != "note":
            text.notice("error" if entry.level == "stop" else "warning", entry.text)
    notes([entry.text for entry in found if entry.level == "note"], "design")


def notes(texts: Sequence[str], key: str) -> None:
    """Quiet text, folded away. `key` is unique on the page."""
    if texts:
        with st.expander(
            f"{counted(len(texts), 'note')} on what is assumed or unchecked",
            key=f"notes-{key}",
            type="compact",
        ):
            text.bullets(texts)


def figures(items: Iterable[Figure]) -> None:
    st.html(f'<dl class="pv-figures">{"".join(map(_card, items))}</dl>')


def _card(item: Figure) -> str:
    """The style sheet shows the meaning while the card has the pointer or the focus."""
    meaning = f' tabindex="0" aria-description="{escape(item.meaning)}"' if item.meaning else ""
    return (
        f'<div class="pv-figure"{meaning}><dt>{escape(item.label)}</dt>'
        f'<dd class="pv-value">{escape(item.text)}</dd>'
        f'<dd class="pv-note">{text.with_units(escape(item.note))}</dd></div>'
    )


def file_name(name: str, suffix: str) -> str:
    stem = re.sub(r"[\W_]+", "-", name.lower()).strip("-")[:60]
    return f"{stem or 'pvdesign'}{suffix}"


def download(label: str, make: Callable[[], bytes | str], name: str, **options: Any) -> None:
    """The file is made on the click. `make` can't see the session, so it must hold what it needs."""
    st.download_button(label, make, file_name=name, on_click="ignore", icon=":material/download:", **options)


class _ReadyFigure(go.Figure):
    """Spares each run Plotly's checking and copying. The tests check every chart against its schema."""

    def __init__(self, shown: Chart) -> None:
        self._ready = shown.figure

    def to_dict(self) -> Json:
        return self._ready


def chart(shown: Chart, key: str) -> None:
    """With its title, its caption and its data as CSV. `key` is unique on the page."""
    with st.container(key=f"chart-{key}", gap=None):
        st.html(f'<h2 class="pv-chart-title">{escape(shown.title)}</h2>')
        download(
            "CSV",
            shown.csv,
            file_name(shown.title, ".csv"),
            key=f"csv-{key}",
            type="tertiary",
            mime="text/csv",
        )
        figure = _ReadyFigure(shown)
        st.plotly_chart(
            figure, key=f"plot-{key}", config=CONFIG, height=shown.height, alt=text.label(shown.title)
        )
        if shown.caption:
            text.caption(shown.caption)


def warnings(risks: Sequence[str]) -> None:
    """Amber, which is scarce so that it is read. What is only worth knowing goes to `notes`."""
    for message in risks:
        text.notice("warning", message)
