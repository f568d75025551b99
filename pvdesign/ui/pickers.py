"""The choices that more than one page offers: cell, light, room, place, device, storage and harvester."""

from functools import partial
from textwrap import shorten

import streamlit as st

from pvdesign.base.errors import InputError
from pvdesign.base.formats import figure
from pvdesign.base.labels import labels
from pvdesign.base.schema import Within
from pvdesign.cells.library import cells, find_cell
from pvdesign.design.design import Design
from pvdesign.light.sources import lights
from pvdesign.power.load import Load
from pvdesign.power.storage import Storage
from pvdesign.room.kinds import kind_ids
from pvdesign.room.placement import Placement, placements
from pvdesign.room.presets import presets
from pvdesign.room.room import Room
from pvdesign.studies.candidates import LARGEST_PLAIN_F
from pvdesign.studies.whole_parts import in_whole_modules
from pvdesign.ui import fields, kept, state, text
from pvdesign.ui.power import edits
from pvdesign.ui.power.kinds import part_names, storage_names
from pvdesign.ui.room.edits import daylight_of, remember_site, with_room
from pvdesign.wording.amounts import part_name
from pvdesign.wording.box import place_text
from pvdesign.wording.device import event_name
from pvdesign.wording.findings.rooms import kind_name

_OWN, _SIMPLE, _BLOCKS = "(own)", "(simple)", "(blocks)"
_LONGEST_NAME = 28
_UNSOLD = "cells.unsold"


def cell_names(design: Design) -> dict[str, str]:
    """The user's own come first."""
    own = {cell.id: cell.name for cell in design.cells}
    return own | {key: cell.name for key, cell in cells().items() if key not in own}


def product_cell_names(design: Design) -> dict[str, str]:
    """The cells for sale, the user's own and the one in use. The others join them once they are asked for."""
    names = cell_names(design)
    if kept.value(_UNSOLD, False):
        return names
    wanted = {design.cell.id, *(cell.id for cell in design.cells)}
    return {key: name for key, name in names.items() if key in wanted or cells()[key].can_be_bought}


def unsold_toggle() -> None:
    st.toggle(
        "Show cells that can't be bought",
        help="Laboratory cells, old samples and upper bounds.",
        **kept.bound(_UNSOLD, False),
    )


def light_names(design: Design) -> dict[str, str]:
    own = {light.id: light.name for light in design.lights}
    return own | {key: light.name for key, light in lights().items() if key not in own}


def cell(design: Design) -> None:
    fields.choice(
        "Cell",
        "cell.id",
        "Type to search. The Cells page ranks them for this room.",
        product_cell_names(design),
        apply=lambda now, key: in_whole_modules(now.with_cell(find_cell(key, now.cells))),
    )
    unsold_toggle()


def area(design: Design) -> None:
    chosen = design.panel.cell
    as_sold = f"It is sold as {figure(chosen.area_cm2)} cm²; any other area is a custom part."
    fields.number("cell.area_cm2", more_help=as_sold * chosen.can_be_bought)


def area_and_count(design: Design) -> None:
    with st.container(horizontal=True):
        area(design)
        fields.number("cell.parallel")


def light(design: Design) -> None:
    sources = design.room.light_ids
    other = {} if len(sources) == 1 else {_OWN: "Several lights" if sources else "No lamps"}
    fields.choice(
        "Light source",
        "light",
        "The kind of lamp. The same lux from another lamp gives another current.",
        other | light_names(design),
        value=_OWN if other else sources[0],
        apply=lambda now, key: now.with_light(now.light(key)),
    )


def room_preset(design: Design) -> None:
    """A preset brings lamps, closed periods and a daylight factor. The site and the cell's place stay."""

    rooms = ((key, _preset_room(design, key).replace(kind=design.room.kind)) for key in presets())
    current = next((key for key, room in rooms if room == design.room), _OWN)
    names = {key: preset.name for key, preset in presets().items()}
    fields.choice(
        "Room",
        "room-preset",
        "Assumed lamps, hours and holidays to start from. It must also work in real rooms of that kind, "
        "unless 'Sold into' on the Room page says this room alone.",
        ({_OWN: "Your own"} if current == _OWN else {}) | names,
        value=current,
        apply=_with_preset,
    )


def _preset_room(design: Design, key: str) -> Room:
    room, before = presets()[key].room, daylight_of(design)
    daylight = room.daylight and room.daylight.replace(site=before.site, glazing=before.glazing)
    placement = design.room.placement
    if room.box:
        placement = Placement(angular_loss=placement.angular_loss)
        if design.room.box and design.room.box.replace(cell=None) == room.box.replace(cell=None):
            room = room.replace(box=design.room.box)
    return room.replace(daylight=daylight, placement=placement)


def _with_preset(design: Design, key: str) -> Design:
    remember_site(design)
    return design.replace(room=_preset_room(design, key))


def places(design: Design) -> dict[str, tuple[str, Placement]]:
    """Each place's name and angles, with the angular loss that the cell already has."""
    now = design.room.placement
    named = {
        key: (entry.name, entry.placement.replace(angular_loss=now.angular_loss))
        for key, entry in placements().items()
    }
    is_named = any(placement == now for _, placement in named.values())
    return named if is_named else {_OWN: ("Your own angles", now)} | named


def place(design: Design) -> None:
    if design.room.box and not design.room.log:
        text.caption(f"The cell is {place_text(design.room.box)}. Move it on the Room page.")
        return
    offered = places(design)
    fields.choice(
        "The cell's place",
        "placement",
        "A light log is taken as measured in the cell's place, so this has no effect."
        if design.room.log
        else "Light levels are stated for a desk. A wall or a ceiling gets far less of the lamps' light.",
        {key: name for key, (name, _) in offered.items()},
        value=next(key for key, (_, placement) in offered.items() if placement == design.room.placement),
        apply=lambda now, key: with_room(now, placement=places(now)[key][1]),
        disabled=bool(design.room.log),
    )


def load(design: Design) -> None:
    device = design.load
    is_simple = not (device.id or device.blocks or device.events) and device.sleep_uA is None
    names = {key: entry.name for key, entry in Load.library().items()}
    own = (
        {}
        if device.id or is_simple
        else {_OWN: part_name(device) if device.name or device.blocks else "Your own device"}
    )
    # The label of the number beside it names an event, and may take two lines.
    with st.container(height="stretch", vertical_alignment="bottom"):
        fields.choice(
            "Device",
            "load.id",
            "What the cell must power. Its currents, radio and sensors are on the Power page.",
            own | names | {_BLOCKS: "Build from blocks", _SIMPLE: "An average power"},
            value=device.id or (_SIMPLE if is_simple else _OWN),
            apply=_with_device,
        )


def _with_device(now: Design, key: str) -> Design:
    if key == _OWN:
        return now
    if key == _SIMPLE:
        return edits.with_load(now, Load(average_uW=float(f"{now.load.demand.power_W * 1e6:.3g}")))
    if key != _BLOCKS:
        return edits.with_load(now, Load.of(key))
    state.say("info", "Choose its blocks under 'Radio, sensors and display' on the Power page.")
    return edits.with_load(now, Load(radio={"id": "nrf52840", "protocol": "ble"}, sensors=[{"id": "sht40"}]))


def load_amount(design: Design) -> None:
    """The one number that matters most for this kind of load."""
    device = design.load
    if events := device.demand.events:
        first = events[0]
        name = text.label(shorten(first.name, _LONGEST_NAME, placeholder=" …"))
        is_counted = first.per_day is not None
        fields.number(
            f"load.events.0.{'per_day' if is_counted else 'period_s'}",
            key="load.count" if is_counted else "load.interval",
            inside=f"{name}," if is_counted else name,
            more_help=f"It is that of the {text.label(event_name(first.name))}.",
            value=first.per_day or first.interval_s,
            apply=_with_count if is_counted else Design.with_interval,
        )
    elif device.id or device.blocks or device.sleep_uA is not None:
        inside = "Other" if device.blocks else ""
        fields.number("load.sleep_uA", key="load.current", value=device.values["sleep_uA"], inside=inside)
    else:
        fields.number("load.average_uW", value=device.average_uW or 0)


def _with_count(now: Design, count: float) -> Design:
    return now.replace(load=now.load.times_a_day(count))


def storage(design: Design) -> None:
    now = design.storage
    is_ideal = now.id is None and now.size_field == "capacity_J"
    names = storage_names(now, now.available) | {_SIMPLE: "Ideal storage"}
    own = {} if now.id or is_ideal else {_OWN: "Your own storage"}
    ideal = Storage(capacity_J=min(float(f"{design.board.store.usable_J:.3g}"), 1e9))
    fields.choice(
        "Storage",
        "storage.id",
        "What carries the device through the dark. Type to search. Its details are on the Power page.",
        own | names,
        value=now.id or (_SIMPLE if is_ideal else _OWN),
        apply=lambda before, key: edits.with_storage(before, ideal if key == _SIMPLE else now.other(key)),
    )


def storage_size(design: Design) -> None:
    """The size of one part. That of a plain capacitor is in µF, as it is sold."""
    now = design.storage
    if now.size_field == "capacitance_F" and now.library_values.get("capacitance_F", 1) < LARGEST_PLAIN_F:
        label = labels(Storage)["capacitance_F"]
        tie = fields.bound("storage.size_uF", 1e6 * now.size, _with_microfarads)
        st.number_input(f"{label.name} (µF)", help=label.help, min_value=0.0, step=10.0, format="%g", **tie)
    else:
        fields.number(f"storage.{now.size_field}", value=now.size, apply=partial(_resized, now.size_field))


def storage_count(design: Design) -> None:
    """Says so if the size is that of one part among several, which the list's name doesn't tell."""
    values, as_sold = design.storage.values, design.storage.library_values.get("series", 1)
    if (count := values["series"] * values["parallel"]) not in (1, as_sold):
        text.caption(f"For each of {count} parts. The Power page has their wiring.")
    else:
        st.empty()


def _resized(field: str, design: Design, size: float) -> Design:
    if design.storage.size_field != field:
        raise InputError("that size was typed for the storage before your last change")
    return design.with_storage_size(size)


def _with_microfarads(design: Design, size_uF: float) -> Design:
    farad = Within(1e-3, 1e12).check("Capacitance (µF)", size_uF) / 1e6
    return _resized("capacitance_F", design, farad)


def harvester(design: Design) -> None:
    fields.choice(
        "Harvester",
        "harvester.id",
        "The circuit that charges the storage from the cell: a chip, or just a diode.",
        part_names(design.harvester, design.harvester.available),
        apply=edits.with_harvester,
    )


def kind(design: Design) -> None:
    fields.choice(
        "Sold into",
        "room.kind",
        "The real rooms that it must also work in, or this room alone. A survey takes their place, and a "
        "room that is drawn or logged is always judged alone.",
        {_OWN: "This room alone"} | {key: f"Real {kind_name(key)}" for key in kind_ids()},
        value=design.room.kind or _OWN,
        apply=lambda now, key: with_room(now, kind=None if key == _OWN else key),
        disabled=bool(design.survey),
    )
