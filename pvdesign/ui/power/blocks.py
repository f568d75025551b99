"""A device's radio, sensors and display."""

from functools import partial
from typing import Any

import streamlit as st

from pvdesign.base.formats import si
from pvdesign.design.design import Design
from pvdesign.power.blocks.pieces import LoadPiece, follows_radio
from pvdesign.power.blocks.records import MEASURED, SETTINGS, Display, LoadBlock, Radio, Sensor
from pvdesign.power.load import MOST_SENSORS, Load
from pvdesign.power.parts import catalogue
from pvdesign.ui import fields, kept, rows, text
from pvdesign.ui.power import block_edits
from pvdesign.ui.power.pace import Change, in_pairs, pace_field
from pvdesign.ui.room.upload import upload
from pvdesign.wording.device import BLOCKS_ASSUME, block_source, role_of

_FIRST_SENSOR = "sht40"


def blocks(design: Design) -> None:
    load = design.load
    if load.preset:
        text.caption(
            f"Blocks add to the {load.preset.name}. To start afresh, choose the device 'Build from blocks'."
        )
    with st.container(border=True, gap="xsmall"):
        _radio(load)
    count = len(load.sensors or ())
    for number in range(count):
        with st.container(border=True, gap="xsmall"):
            _sensor(load, number)
    fields.action("Add a sensor", partial(_with_sensor_added, count), disabled=count >= MOST_SENSORS)
    with st.container(border=True, gap="xsmall"):
        _part_choice("display", {"": "None"} | _names(Display), load.display)
        _settings(load, "display")
    if load.blocks:
        text.caption(BLOCKS_ASSUME)


def _names(kind: type[LoadBlock]) -> dict[str, str]:
    return {key: entry.name for key, entry in kind.library().items()}


def _part_choice(path: str, names: dict[str, str], block: LoadBlock | None, label: str = "") -> None:
    fields.choice(
        label or role_of(path),
        f"load.{path}.id",
        "Its figures come from its datasheet.",
        names,
        value=block.id if block else "",
        apply=lambda now, key: block_edits.with_part(now, path, key),
    )


def _radio(load: Load) -> None:
    protocol = load.radio.link.protocol.id if load.radio else ""
    fields.choice(
        "Radio",
        "load.radio.protocol",
        "How the device sends its data.",
        {"": "None"} | {key: entry.name for key, entry in catalogue("protocols").items()},
        value=protocol,
        apply=block_edits.with_protocol,
    )
    if load.radio:
        _part_choice("radio", block_edits.chips_for(protocol), load.radio, "Radio chip")
        _settings(load, "radio")


def _with_sensor_added(drawn_count: int, now: Design) -> Design:
    """The design with one more sensor than was drawn, so that a second click adds none."""
    count = len(now.load.sensors or ())
    return now if count > drawn_count else block_edits.with_part(now, f"sensors.{count}", _FIRST_SENSOR)


def _path_now(path: str, drawn: Load, now: Design) -> str:
    """A block's path, after any sensor before it has been removed."""
    return rows.path_now(f"load.{path}", now.model_copy(update={"load": drawn}), now).removeprefix("load.")


def _sensor(load: Load, number: int) -> None:
    path = f"sensors.{number}"

    def removed(now: Design) -> Design:
        return block_edits.with_block(now, _path_now(path, load, now), None)

    _part_choice(path, _names(Sensor), load.blocks[path])
    _settings(load, path)
    fields.action(f"Remove sensor {number + 1}", removed, key=f"remove-sensor-{number}", type="tertiary")


def _settings(load: Load, path: str) -> None:
    """A block's pace and settings, what they come to, and its expert fields folded away."""
    if not (block := load.blocks.get(path)):
        return
    piece = next(piece for piece in load.pieces if piece.path == path)

    def change(now: Design, changes: dict[str, Any]) -> Design:
        return block_edits.with_fields(now, _path_now(path, load, now), changes)

    field = partial(_field, load, piece, change)
    usual = block.link.protocol.values if isinstance(block, Radio) else {}
    pace = ("period_s", "per_day", "when") * block.has_event
    in_pairs(path, [*pace, *(key for key in SETTINGS if key in usual and key != "tries")], field)
    text.caption(_outcome(piece))
    expert = (
        ["burst"] * block.has_event + ["gap_s"] * ((block.burst or 1) > 1) + ["tries"] * ("tries" in usual)
    )
    expert += [key for key in MEASURED if key != "poll_uC" or "poll_s" in usual]

    def more() -> None:
        in_pairs(f"{path}-more", expert, field)
        upload(
            "Or a current trace of its event",
            f"trace-{path}",
            "A file from a power profiler or a meter. Its pulse replaces this block's charge and peak.",
            lambda now, name, data: block_edits.with_trace(now, path, name, data),
            "",
        )
        text.caption(block_source(block))

    kept.folded("Bursts, measured figures and source", f"{path}-more", more)


def _outcome(piece: LoadPiece) -> str:
    """What a block's settings come to, in one line."""
    assert piece.block
    said = [
        f"{event.name}: {si(1e-6 * event.charge_uC, 'C')} at up to {si(1e-3 * event.peak_mA, 'A')}."
        for event in piece.events
    ]
    basis = "With your measured figures." if piece.block.given(*MEASURED) else "Modelled."
    return " ".join(
        [*said, f"{'Asleep' if said else 'All the time'}: {si(1e-6 * piece.sleep_uA, 'A')}.", basis]
    )


def _field(load: Load, piece: LoadPiece, change: Change, key: str) -> None:
    """One field of a block. An empty one shows what is used in its place."""
    block, path = piece.block, f"load.{piece.path}"
    assert block
    given = getattr(block, key)
    if key == "when":
        pace_field(path, key, piece.events[0].when, change)
    elif key in ("period_s", "per_day"):
        used = getattr(piece.events[0], key)
        if follows_radio(block, load.radio) and used:
            pace_field(path, key, None, change, "as radio")
        else:
            pace_field(path, key, used, change)
    else:
        is_setting = isinstance(block, Radio) and key in SETTINGS
        fields.number(
            f"{path}.{key}",
            value=block.link[key] if isinstance(block, Radio) and is_setting else given,
            apply=lambda now, new: change(now, {key: new}),
            placeholder="usual" if is_setting else "not set",
        )
