"""What is around the storage: its buffer, its series resistor, its backup and its place's temperatures."""

from functools import partial

import streamlit as st

from pvdesign.base.formats import figure, si
from pvdesign.design.design import Design
from pvdesign.ui import fields, text
from pvdesign.ui.power import edits
from pvdesign.ui.power.kinds import part_names, storage_names
from pvdesign.wording.amounts import counted


def beside(design: Design) -> None:
    with st.container():
        if not design.storage.is_ideal:
            _buffer(design)
    with st.container():
        if design.board.store.rechargeable:
            _backup(design)
    _temperatures(design)


def _buffer(design: Design) -> None:
    storage, buffer = design.storage, design.board.store.buffer
    by_size = dict(sorted(storage.buffers.items(), key=lambda item: item[1].values["capacitance_F"]))
    fields.choice(
        "Buffer capacitor",
        "storage.buffer",
        "It gives the device's pulses where the storage can't, as beside a coin cell. It leaks, too.",
        {"": "None", edits.BY_SIZE: "Just a size"} | part_names(storage, by_size),
        value=storage.buffer or edits.BY_SIZE * (storage.buffer_uF is not None),
        apply=edits.with_buffer,
    )
    with st.container(horizontal=True, vertical_alignment="bottom"):
        if storage.buffer:
            fields.number("storage.buffer_count", value=storage.buffer_count or 1)
        elif storage.buffer_uF is not None:
            fields.number("storage.buffer_uF")
        fields.number("storage.series_ohm", placeholder="none")
    if buffer:
        leakage, assumed = si(buffer.leakage_A, "A"), ", both assumed" * (not storage.buffer)
        text.caption(f"The buffer leaks {leakage} at 25 °C, and has {si(buffer.esr_ohm, 'Ω')}{assumed}.")


def _backup(design: Design) -> None:
    storage = design.storage
    fields.choice(
        "Backup cell",
        "storage.backup",
        "A primary cell that carries the device whenever the storage is out.",
        {"": "None"} | storage_names(storage, storage.primaries),
        value=storage.backup or "",
        apply=edits.with_backup,
    )
    if backup := storage.backup_part:
        fields.number("storage.backup_series", value=backup.values["series"])
        if not design.board.backup:
            text.caption(
                f"Its {figure(backup.store.full_V)} V is too low to be of use: the device needs over "
                f"{figure(design.board.backup_needs_V)} V. Put more cells in series."
            )


def _temperatures(design: Design) -> None:
    storage, seasons = design.storage, design.seasons
    cells = f"{design.cell.temperature_C:g}, the cell's"
    if storage.is_ideal and storage.winter_C is None:
        fields.number("storage.temperature_C", placeholder=cells)
    else:
        is_given = storage.winter_C is not None or storage.temperature_C is not None
        with st.container(horizontal=True, vertical_alignment="bottom"):
            for field in ("winter_C", "summer_C"):
                fields.number(
                    f"storage.{field}",
                    value=getattr(seasons, field) if is_given else None,
                    apply=partial(_in_season, field),
                    placeholder=cells,
                )
    if "stop_charging_below_C" in storage.editable or storage.stop_charging_below_C is not None:
        fields.number("storage.stop_charging_below_C", placeholder="never stops")
    if storage.stop_charging_below_C is not None:
        days = len(design.idle_days)
        text.caption(
            f"It is too cold to charge on {counted(days, 'day')} a year."
            if days
            else "It never gets that cold."
        )


def _in_season(field: str, design: Design, celsius: float | None) -> Design:
    return edits.with_season(design, field, celsius)
