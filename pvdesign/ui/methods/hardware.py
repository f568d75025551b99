"""The product beside measurements of real things."""

from collections import Counter
from collections.abc import Sequence
from itertools import groupby

import streamlit as st

from pvdesign.base.formats import figure
from pvdesign.methods import tables
from pvdesign.methods.hardware import CLOSE_PCT, Comparison, comparisons
from pvdesign.methods.reference import references
from pvdesign.ui import show, text
from pvdesign.ui.methods.sections import SectionRow, section
from pvdesign.wording.summary import Figure

_HEAD = ("Case", "Measured", "Product", "Difference", "Likely range", "Result")
_BADGES = {
    "close": ("Close", "success"),
    "miss": ("Miss", "warning"),
    "calibration": ("Calibration", "plain"),
}


def against_hardware() -> None:
    with st.spinner("Computing every comparison…"):
        found = comparisons()
    show.figures(_totals(found))
    with st.container(horizontal=True, vertical_alignment="center", horizontal_alignment="distribute"):
        text.paragraph(
            "Other people measured these. Most cells and chips come out close. The light in a real room is "
            "the least sure part, so measure it, and try a prototype there before you order in volume."
        )
        show.download(
            "CSV", lambda: tables.comparisons_csv(found), "hardware.csv", type="tertiary", mime="text/csv"
        )
    groups = (list(rows) for _, rows in groupby(found, key=lambda row: row.measurement.group))
    st.html(f'<div class="pv-hardware">{"".join(map(_group, groups))}</div>')


def _totals(found: Sequence[Comparison]) -> list[Figure]:
    results, close = Counter(row.result for row in found), f"{figure(CLOSE_PCT)} %"
    return [
        Figure("Close", str(results["close"]), f"predictions within {close}", "The product never saw these."),
        Figure("Misses", str(results["miss"]), f"predictions over {close} off", "Each is listed below."),
        Figure(
            "Used for calibration",
            str(results["calibration"]),
            "so they are no test",
            "The product was fitted to these, or to the same sample.",
        ),
    ]


def _group(rows: Sequence[Comparison]) -> str:
    first = rows[0].measurement
    return section(
        first.group,
        f"{first.about} Data: {references()[first.reference].short.rstrip('.')}.",
        _HEAD,
        map(_row, rows),
    )


def _row(row: Comparison) -> SectionRow:
    case = row.measurement
    numbers = (
        f"{figure(case.measured)} {case.unit}",
        f"{figure(row.product)} {case.unit}",
        tables.deviation(round(row.deviation_pct, 1 if abs(row.deviation_pct) < 10 else 0)),
        " to ".join(map(figure, row.likely)) if row.likely else "–",
    )
    return SectionRow(case.name, [case.note] if case.note else [], numbers, *_BADGES[row.result])
