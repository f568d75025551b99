"""The harvester, the storage and the load, in detail."""

from functools import partial

import streamlit as st

from pvdesign.base.formats import figure
from pvdesign.base.labels import labels
from pvdesign.design.design import Design
from pvdesign.power.parts import Part
from pvdesign.power.storage import CLIMATE, Storage
from pvdesign.ui import fields, kept, pickers, text, widgets
from pvdesign.ui.power import edits, support
from pvdesign.ui.power.beside import beside
from pvdesign.ui.power.block_edits import by_current
from pvdesign.ui.power.blocks import blocks
from pvdesign.ui.power.events import events
from pvdesign.ui.power.kinds import chemistry_names, kind_of
from pvdesign.ui.power.own import own_parts
from pvdesign.wording.board import chip_thresholds, overruled
from pvdesign.wording.board_inputs import own_part
from pvdesign.wording.chemistry import chemistry_note
from pvdesign.wording.own_parts import gaps_note


def parts(design: Design) -> None:
    pickers.harvester(design)
    kept.folded("Harvester details", "harvester-details", partial(_harvester, design))
    with st.container(horizontal=True):
        pickers.storage(design)
        pickers.storage_size(design)
    kept.folded("Storage details", "storage-details", partial(_storage, design))
    kept.folded("Buffer, backup and seasons", "beside-details", partial(beside, design))
    with st.container(horizontal=True):
        pickers.load(design)
        pickers.load_amount(design)
    kept.folded("Radio, sensors and display", "load-blocks", partial(blocks, design))
    kept.folded("Device details", "load-details", partial(_load, design))
    kept.folded(support.title(design.board), "support-details", partial(support.support, design))
    own_parts(design)


def _numbers(design: Design, table: str, *set_elsewhere: str) -> None:
    """Each number that applies to the part, two to a row. Emptying one brings back the library's value.

    One that a support part decides is stated, and has no field.
    """
    part: Part = getattr(design, table)
    decided, named = overruled(design.board, table), labels(type(part))

    def setting(path: str) -> fields.Apply:
        return lambda now, value: now.replace(**{table: getattr(now, table).with_setting(path, value)})

    shown = [
        (path, value)
        for path, _, value in part.settings()
        if part.bounds(path) and path.split(".")[0] not in (*set_elsewhere, *decided)
    ]
    with widgets.pairs(table):
        for path, value in shown:
            outer = named[path.split(".")[0]].name if "." in path else ""
            fields.number(
                f"{table}.{path}", value=value, apply=setting(path), inside=outer, placeholder="not set"
            )
    stated = [
        f"{named[key].name}: {figure(value)} {named[key].unit}, {reason}."
        for key, (value, reason) in decided.items()
        if value is not None
    ]
    if stated:
        text.paragraph(" ".join(stated))


def _origin(table: str, part: Part) -> None:
    if not (entry := part.entry):
        return
    own = own_part(part, part.id)
    assumed = gaps_note(own) if own else part.assumed_note
    text.caption(" ".join(filter(None, (f"{entry.source.rstrip('.')}.", entry.caveat, assumed))))
    if part.is_edited:
        fields.action(
            "Back to its saved figures" if own else "Back to the library's values",
            lambda now: now.replace(**{table: _unedited(getattr(now, table))}),
            key=f"reset-{table}",
        )


def _unedited(part: Part) -> Part:
    return part.unedited.replace(**part.climate) if isinstance(part, Storage) else part.unedited


def _harvester(design: Design) -> None:
    _numbers(design, "harvester")
    _origin("harvester", design.harvester)


def _storage(design: Design) -> None:
    storage, label = design.storage, labels(Storage)["chemistry"]
    if not (storage.id or storage.is_ideal):
        fields.choice(
            label.name,
            "storage.chemistry",
            label.help,
            chemistry_names(kind_of(storage.values), storage.chemistry),
            value=storage.chemistry or "",
            apply=lambda now, key: edits.with_storage_fields(now, chemistry=key or None),
        )
    _numbers(design, "storage", *CLIMATE, *Storage.BESIDE)
    if as_set := chip_thresholds(design.board):
        text.caption(f"With room for its errors, the chip is set to: {as_set}.")
    if note := chemistry_note(storage):
        text.caption(note)
    _origin("storage", storage)


def _load(design: Design) -> None:
    load = design.load
    if load.blocks:
        text.caption("The sleep current and the events here are added to those of the blocks.")
    _numbers(design, "load", "average_uW")
    if "linear_regulator" in overruled(design.board, "load"):
        text.caption("Its regulator is chosen under Support parts.")
    elif load.regulator != "switching":
        fields.choice(
            "Supply",
            "load.linear_regulator",
            "A linear regulator protects the device from a storage voltage above its range.",
            {True: "Through a linear regulator", False: "Straight from the storage"},
            value=load.regulator == "linear",
        )
    if load.average_uW is not None:
        fields.action(
            "Describe it by sleep current and events", lambda now: edits.with_load(now, by_current(now.load))
        )
        return
    events(design)
    if load.source:
        text.caption(load.source)
    _origin("load", load)
