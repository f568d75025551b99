"""A measured light log: upload it, see it, name its light, and remove it."""

from datetime import datetime

import streamlit as st

from pvdesign.base.errors import InputError
from pvdesign.base.formats import duration
from pvdesign.base.year import HOUR_S
from pvdesign.charts.room_light import log_chart
from pvdesign.design.design import Design
from pvdesign.light.sources import Light
from pvdesign.room.log import MOST_NOTES, LightLog
from pvdesign.room.presets import presets
from pvdesign.ui import fields, kept, pickers, shell, show, text
from pvdesign.ui.room.edits import with_room
from pvdesign.ui.room.upload import upload

_SOURCE = "room.log-source"
_SOURCE_HELP = "What mostly shone on the logger. Lux alone don't tell the spectrum."


def log_inputs(design: Design) -> None:
    log = design.room.log
    inputs, shown = st.columns([1, 2], gap="large")
    with inputs:
        if log:
            names = pickers.light_names(design)
            fields.choice("The log's light source", "room.log.source", _SOURCE_HELP, names)
        else:
            _source_for_upload(design)
        upload(
            "Another light log" if log else "Light log",
            "log",
            "A text file or a spreadsheet with dates, times and lux, or a year of 8,760 hourly values.",
            _with_log,
            "The room's light now comes from the log.",
        )
        if log:
            fields.action(
                "Remove the log",
                lambda now: with_room(now, log=None),
                "The room's light comes from its lamps and daylight again.",
                icon=":material/delete:",
            )
    with shown:
        if log:
            start = datetime.fromisoformat(log.start)
            text.paragraph(
                f"'{log.name}' covers {duration(log.duration_s / HOUR_S)}, "
                f"from {start:%A} {start.day} {start:%B %Y at %H:%M}."
            )
            show.chart(log_chart(log), "log")
        else:
            text.paragraph(
                "A measured log beats any estimate. Leave a lux logger in the cell's place, facing as the "
                "cell will, for a week or more in the darkest season. The log is repeated over the year, and "
                "takes the place of the lamps and daylight until you remove it."
            )
            text.caption(
                "For a room that is no box, a lighting program's year of 8,760 hourly values will do. A log "
                "in W/m² becomes lux through its light source, so choose that first."
            )
        st.page_link(
            shell.script("rig"),
            label="Set a file's columns, units or dates on the Rig data page",
            icon=":material/arrow_forward:",
        )


def _source_for_upload(design: Design) -> None:
    kept.choice(
        "The log's light source", _SOURCE, _SOURCE_HELP, pickers.light_names(design), _usual_source(design)
    )


def _usual_source(design: Design) -> str:
    return (design.room.lamps or presets()["office"].room.lamps)[0].source


def _with_log(design: Design, name: str, data: bytes) -> Design:
    source = design.room.log.source if design.room.log else st.session_state[_SOURCE]
    return with_room(design, log=read_log(name, data, design.light(source)))


def read_log(name: str, data: bytes, light: Light) -> LightLog:
    """Only a file that raises no question. What the reader doubts stays with the log, as its warnings."""
    from pvdesign.rig.convert import room_log
    from pvdesign.rig.hints import AmbiguousError
    from pvdesign.rig.kinds import light_log
    from pvdesign.rig.kinds.registry import KIND_NAMES
    from pvdesign.rig.read import read_file

    def ask(reason: str) -> InputError:
        return InputError(f"{reason.rstrip('.')}. Upload it on the Rig data page, which asks what it needs")

    try:
        reading = read_file(name, data)
    except AmbiguousError as error:
        raise ask(str(error)) from None
    first = reading.records[0]
    if reading.kind == "weather":
        raise InputError("it is a weather file. Upload it on the Site tab")
    if not isinstance(first, light_log.LoggedLight):
        raise ask(f"it reads as another kind of file ({KIND_NAMES[reading.kind]})")
    if len(reading.records) > 1:
        raise ask(f"it holds {len(reading.records)} logs, and a room takes one")
    if first.start is None:
        raise ask("it has no dates")
    if reading.needed:
        raise ask(f"it doesn't say: {', '.join(fact.label for fact in reading.needed)}")
    log = room_log(first, light)
    doubts = [remark for remark in reading.warnings if remark not in reading.routine]
    remarks = [f"Light log: {' '.join(remark.split())}"[:1000] for remark in doubts]
    return log.replace(notes=[*log.notes, *remarks][:MOST_NOTES])
