"""Buttons that make a lamp, a cover, a light log, a weather year or a load part of the design."""

from collections.abc import Callable

import streamlit as st

from pvdesign.base.errors import InputError
from pvdesign.base.formats import duration, si
from pvdesign.base.labels import in_words, labels
from pvdesign.design.design import Design
from pvdesign.power.load import Load
from pvdesign.rig.convert import room_log
from pvdesign.rig.kinds.light_log import LoggedLight
from pvdesign.rig.kinds.load import LoadTrace
from pvdesign.rig.kinds.spectrum import LampSpectrum
from pvdesign.rig.kinds.transmittance import Transmittance
from pvdesign.rig.kinds.weather import WeatherYear
from pvdesign.rig.pulses import traced_load
from pvdesign.rig.read import Reading
from pvdesign.room.daylight import PERCENT, Daylight
from pvdesign.room.logs.log import LightLog
from pvdesign.ui import fields, pickers, show, state, text, widgets
from pvdesign.ui.power.edits import with_load
from pvdesign.ui.rig import kept, prototype
from pvdesign.ui.rig.bench import RigFile
from pvdesign.ui.rig.offers import lamp_light
from pvdesign.ui.room.edits import with_log, with_room

_USUAL_DAYLIGHT_PCT = 1.0


def button(what: str, edit: Callable[[Design], Design], done: str, *read_at_click: str) -> None:
    fields.action(f"Use this {what}", kept.as_drawn(edit, *read_at_click), done, type="primary")


def offer(file: RigFile, reading: Reading) -> None:
    if reading.kind in ("iv", "levels", "eqe"):
        widgets.button(
            "Next: fit a cell",
            lambda: kept.bench().choices.update(tab="Fit a cell"),
            type="primary",
            help="Turn the measurements into a cell that the design can use.",
        )
        return
    if reading.kind == "storagelog":
        widgets.button(
            "Next: check the prototype",
            lambda: kept.bench().choices.update(tab=prototype.TAB),
            type="primary",
            help="Lay the design's prediction over this log.",
        )
        return
    at = 0
    if reading.records[1:]:
        names = dict(enumerate(record.name for record in reading.records))
        at = kept.choice("Curve to use", f"{file.id}.record", "The file holds several.", names)
    record, key = reading.records[at], f"{file.id}.{at}"
    try:
        if isinstance(record, LampSpectrum):
            _lamp(record)
        elif isinstance(record, Transmittance):
            _cover(record)
        elif isinstance(record, LoggedLight):
            _log(record, key)
        elif isinstance(record, LoadTrace):
            _load(record, key)
        elif isinstance(record, WeatherYear):
            _weather(record, key)
    except InputError as error:
        text.notice("warning", kept.sentence(error), lead="It can't go into the design yet.")


def _row() -> "st.delta_generator.DeltaGenerator":
    return st.container(key="rig-use", horizontal=True, vertical_alignment="bottom")


def _lamp(lamp: LampSpectrum) -> None:
    light = lamp_light(kept.bench(), lamp)
    button("lamp", lambda design: design.with_light(light), f"The room is now lit by '{light.name}'.")
    text.caption("Every lamp in the room gets this spectrum, and keeps its own lux and hours.")


def _cover(measured: Transmittance) -> None:
    cover = measured.cover
    button(
        "cover",
        lambda design: design.replace(cell=design.cell.behind(cover)),
        f"The cell is now behind '{cover.name}'.",
    )
    text.caption("It takes the place of the cell's present cover. The Parts page shows what it costs.")


def _log(log: LoggedLight, key: str) -> None:
    design = state.design()
    now = next(iter(design.room.light_ids), "led-b3")
    source, names = f"{key}.light", pickers.light_names(design)

    def made() -> LightLog:
        light = design.light(kept.chosen(source, names, now))
        return kept.bench().remembered("log", (log, light), lambda: room_log(log, light))

    with _row():
        help = "The light that the logger saw most. To offer your own lamp here, use it first."
        kept.choice("Light source", source, help, names, now)
        done = f"The room's light is now the log '{made().name}'."
        button("light log", lambda before: with_log(before, made()), done, source)
    text.caption(
        "The log takes the place of the room's lamps and daylight, and is carried through the seasons. "
        "The Room page shows how."
    )
    show.warnings(made().notes)


def _load(trace: LoadTrace, key: str) -> None:
    names = {field: f"{key}.{field}" for field in ("voltage_V", "min_V", "max_V")}
    within = {field: bounds for field in names if (bounds := Load.bounds(field))}

    def made() -> Load:
        volts = kept.value(names["voltage_V"], drawn_V)
        traced: Load = kept.bench().remembered("load", (trace, volts), lambda: traced_load(trace, volts))
        try:
            return traced.replace(min_V=kept.value(names["min_V"]), max_V=kept.value(names["max_V"]))
        except InputError as error:
            raise InputError(in_words(str(error), Load)) from None

    def use(design: Design) -> Design:
        after = with_load(design, made())
        state.say("success", f"The device is now '{after.load.name}', {si(after.load.demand.power_W, 'W')}.")
        return after

    with _row():
        drawn_V = kept.number(
            "Supply voltage (V)" if trace.voltage_V else "Supply voltage (V), not in the file",
            names["voltage_V"],
            "The voltage that the device ran at. If the file has none, it starts at the design's.",
            within["voltage_V"],
            round(trace.voltage_V or state.design().load.demand.voltage_V, 3),
        )
        for field in ("min_V", "max_V"):
            label = labels(Load)[field]
            help = f"{label.help} A trace doesn't tell it, and without it the storage's range isn't checked."
            kept.optional_number(label.with_unit, names[field], help, within[field], "from its datasheet")
        load = made()
        button("load", use, "", *names.values())
    floor, power = si(load.demand.sleep_uA * 1e-6, "A"), si(load.demand.power_W, "W")
    if not load.events:
        text.caption(f"As a load: a steady {floor}, or {power}.")
        return
    (event,) = load.events
    text.caption(
        f"As a load: {floor} asleep, and every {duration(event.interval_s / 3600)} a pulse of "
        f"{si(event.charge_uC * 1e-6, 'C')} that peaks at {si(event.peak_mA * 1e-3, 'A')}. That is {power}."
    )
    if event.interval_s >= 0.999 * trace.duration_s:
        text.notice(
            "warning",
            "The trace shows one pulse, so its whole length is taken as the interval. If it comes "
            "less often, set the interval on the Design page afterwards.",
        )


def _weather(year: WeatherYear, key: str) -> None:
    room = state.design().room
    kept_log = room.log if room.carried_log else None
    factor, has_daylight = f"{key}.factor", room.daylight and (room.daylight.desk_factor_pct or kept_log)

    def use(now: Design) -> Design:
        daylight = (room.daylight or Daylight(factor_pct=0, site=year.weather)).replace(site=year.weather)
        if not has_daylight:
            daylight = daylight.replace(factor_pct=kept.value(factor, _USUAL_DAYLIGHT_PCT))
        return with_room(now, daylight=daylight, log=kept_log)

    with _row():
        if not has_daylight:
            help = "Indoor daylight as a share of outdoor. The room has none yet; this is an assumption."
            kept.number("Daylight factor (%)", factor, help, PERCENT, _USUAL_DAYLIGHT_PCT)
        button("weather year", use, f"The room's daylight now comes from '{year.name}'.", factor)
    if room.log and not kept_log:
        text.caption(
            "A log that repeats as it is has no use for weather, so this takes it out of the design."
        )
