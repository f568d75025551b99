"""Expected against computed values."""

from collections import Counter
from collections.abc import Sequence
from itertools import groupby

import streamlit as st

from pvdesign.methods import tables
from pvdesign.methods.validation import ValidationCheck, checks
from pvdesign.ui import show, text
from pvdesign.ui.methods.sections import SectionRow, section
from pvdesign.ui.methods.topics import choose_topic
from pvdesign.wording.summary import Figure

_HEAD = ("Case", "Expected", "Computed", "Difference", "Allowed", "Result")
_TINTS = {"agrees": "success", "known difference": "warning", "fails": "error"}
_MISSES = "All differences"


def validation() -> None:
    with st.spinner("Computing every case…"):
        found = checks()
    show.figures(_totals(found))
    text.paragraph(
        "This server computes each value with the code that runs your design, from the cases that the tests "
        "use. Agreement shows that the models are built as published, not that a real part follows them."
    )
    with st.container(horizontal=True, vertical_alignment="center", horizontal_alignment="distribute"):
        topic = choose_topic([*(check.case.topic for check in found), _MISSES], "methods-validation")
        show.download(
            "All cases as CSV",
            lambda: tables.checks_csv(found),
            "validation.csv",
            type="tertiary",
            mime="text/csv",
        )
    shown = [
        check for check in found if (not check.agrees if topic == _MISSES else check.case.topic == topic)
    ]
    groups = groupby(shown, key=lambda check: check.case.group)
    st.html("".join(_group(name, list(rows)) for name, rows in groups))


def _totals(found: Sequence[ValidationCheck]) -> list[Figure]:
    verdicts, bases = Counter(check.verdict for check in found), Counter(check.case.basis for check in found)
    return [
        Figure(
            "Cases",
            str(len(found)),
            ", ".join(f"{count} {basis}" for basis, count in bases.most_common()),
            "Each expected value is printed in a source, recomputed with other software, or worked by hand.",
        ),
        Figure("Agree", str(verdicts["agrees"]), "within the allowed difference", "Each case has its own."),
        Figure(
            "Known differences",
            str(verdicts["known difference"]),
            "each with its reason",
            "A misprint in the source, or a value that the model is known to miss.",
        ),
        Figure("Fail", str(verdicts["fails"]), "differ for no known reason", "Any of these fails the tests."),
    ]


def _group(name: str, rows: Sequence[ValidationCheck]) -> str:
    origin = Counter(tables.provenance(check.case) for check in rows).most_common(1)[0][0]
    return section(name, origin, _HEAD, (_row(check, origin) for check in rows))


def _row(check: ValidationCheck, group_origin: str) -> SectionRow:
    case = check.case
    notes = [note for note in (tables.provenance(case), case.differs) if note not in ("", group_origin)]
    numbers = (
        tables.value(case.expected, case.unit),
        tables.value(check.computed, case.unit),
        tables.deviation(check.deviation_pct),
        tables.allowed(case),
    )
    return SectionRow(case.name, notes, numbers, check.verdict.capitalize(), _TINTS[check.verdict])
