"""What leaves the dashboard and comes back: the report, files and the link."""

from collections.abc import Sequence
from urllib.parse import urlsplit

import streamlit as st

from pvdesign.design import files
from pvdesign.design.design import Design
from pvdesign.design.examples import examples
from pvdesign.design.link import PARAMETER
from pvdesign.report.document import hourly_csv, report_html
from pvdesign.ui import fields, keeping, kept, saved_files, show, text, widgets


def project(design: Design) -> None:
    for key, label, help in (
        ("name", "Project name", "The title of the report, and the name of its files."),
        ("client", "Client", "Who the report is for."),
    ):
        st.text_input(label, help=help, max_chars=200, **fields.bound(key))
    st.text_area(
        "Notes",
        help="Printed on the report's first page.",
        max_chars=2000,
        height=90,
        **fields.bound("notes"),
    )
    if _has_outdated_notes(design):
        text.notice("warning", "These notes describe the example before your changes.")
        fields.action("Clear the notes", lambda now: now.replace(notes=""))


def _has_outdated_notes(design: Design) -> bool:
    return any(
        design.notes == example.notes
        and design.replace(**{key: getattr(example, key) for key in ("name", "client", "savings", "prices")})
        != example
        for example in examples().values()
    )


def report(design: Design, compared: Sequence[files.Pin]) -> None:
    """`compared` starts with the baseline."""
    has_appendix = st.checkbox(
        "With the engineer's appendix",
        help="The parts list, the working and the sources. Without it, the report has four pages at most.",
        **kept.bound("review.appendix", True),
    )
    with st.container(horizontal=True):
        show.download(
            "Report",
            lambda: report_html(design, compared, has_appendix),
            show.file_name(design.name, "-report.html"),
            mime="text/html",
            type="primary",
        )
        show.download(
            "Hourly results",
            lambda: hourly_csv(design),
            show.file_name(design.name, "-hourly.csv"),
            mime="text/csv",
        )
    beside = ", and compares the options. To lead with another, restore it first" * (len(compared) > 1)
    text.caption(
        f"The report is about the current design{beside}. It is one HTML file that works offline: open it "
        "and print it for an A4 PDF. It carries the whole design, so dropping it here opens that again."
    )


def _save_design(label: str, design: Design) -> None:
    name = show.file_name(design.name, ".toml")
    show.download(label, lambda: files.design_to_toml(design), name, mime="application/toml")


def save_and_open(design: Design, pinned: Sequence[files.Pin]) -> None:
    with st.container(horizontal=True):
        _save_design("Save design", design)
        show.download(
            "Save all pins",
            lambda: files.pins_to_toml(pinned),
            show.file_name(design.name, "-pins.toml"),
            mime="application/toml",
            disabled=not pinned,
        )
    widgets.file_box(
        "Open a report, a design or pins",
        "design",
        "A report, or a .toml file saved here. A design replaces the current one, and pins join yours.",
        saved_files.open_as_own,
        max_upload_size=files.MOST_BYTES // 10**6,
    )


def link(design: Design) -> None:
    home = (st.context.url or "").rstrip("/").removesuffix("/review")
    st.code(f"{home}/?{PARAMETER}={keeping.address(design)}", language=None)
    if not keeping.stands_alone(design):
        text.notice(
            "info",
            "Your own data make this design too large for a link, so this one opens only in this browser. "
            "Send its report or its design file instead.",
        )
        _save_design("Design file", design)
        return
    note = "The link holds the whole design, but not the pins."
    if urlsplit(home).hostname in ("127.0.0.1", "localhost", "::1"):
        note += " This address is your own computer's: whoever opens it needs pvdesign running on theirs."
    text.caption(note)
