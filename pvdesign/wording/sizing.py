"""Sizing as rows of text, for the Power page and the report. Parts that are sold are counted whole."""

from dataclasses import dataclass

from pvdesign.base.formats import capitalised, figure, round_up
from pvdesign.design.design import Design
from pvdesign.room.box.light import desk_levels_lx
from pvdesign.simulation.findings import cases
from pvdesign.studies.assessment import assess
from pvdesign.studies.levers import LEVERS, Dial, Lever, dial
from pvdesign.studies.sizing import Least, Obstacle, Sizer
from pvdesign.studies.whole_parts import is_catalogue_part, least_modules, least_part
from pvdesign.wording.advice import modules_in_words
from pvdesign.wording.amounts import amount, part_name, storage_size
from pvdesign.wording.findings import said

_NAMES = {
    "area": "Smallest cell",
    "storage": "Smallest storage",
    "light": "Least light",
    "interval": "Fastest reporting",
}


@dataclass(frozen=True)
class SizingRow:
    """`note` gives the present value, or says what blocks every value. `design` has the answer applied."""

    lever: Lever
    name: str
    answer: str
    note: str
    design: Design | None


def blocked_by(lever: Lever, obstacle: Obstacle) -> str:
    """Why no value of this lever will do."""
    found, system = obstacle
    if found.case in (cases.STORAGE_TOO_SMALL, cases.DIM_SEASON) and lever in ("area", "light"):
        return "the storage can't bridge the dark spells, however well it is charged: use a larger one"
    if (
        found.case in (cases.STORAGE_TOO_SMALL, cases.TOO_LITTLE_LIGHT, cases.DIM_SEASON)
        and lever == "interval"
    ):
        return "it runs out even when it only sleeps: use a larger cell or more storage"
    words = said(found, system)
    return (
        f"{words.reason}: use a larger cell"
        if found.case is cases.TOO_LITTLE_LIGHT and not words.way_out
        else words.in_full
    )


def sizing_rows(design: Design) -> list[SizingRow]:
    rows = []
    judgement = assess(design).judgement
    for lever, knob in ((lever, knob) for lever in LEVERS if (knob := dial(design, lever))):
        if found := (sizer := Sizer(design, knob)).least():
            rows.append(SizingRow(lever, _NAMES[lever], *_answer(design, lever, knob, found)))
            continue
        is_named = judgement.status != "green" and judgement.findings[0] is not judgement.shortfall
        why = blocked_by(lever, sizer.obstacle)
        if is_named and sizer.obstacle.finding.case is judgement.findings[0].case:
            why = "this alone can't cure the fault in the verdict"
        rows.append(SizingRow(lever, _NAMES[lever], "none works", f"{capitalised(why)}.", None))
    return rows


def _answer(design: Design, lever: Lever, knob: Dial, found: Least) -> tuple[str, str, Design]:
    exact, now = amount(found.value, knob.unit), f"now {amount(knob.now, knob.unit)}"
    if lever == "light":
        return f"{figure(100 * found.value)} %", _light_note(design, found), found.design
    if lever == "area" and design.panel.cell.can_be_bought:
        now = f"now {modules_in_words(design) or amount(design.panel.total_cm2, 'cm²')}"
        if whole := least_modules(design):
            custom = amount(found.design.panel.total_cm2, "cm²")
            return modules_in_words(whole), f"or {custom} as a custom part; {now}", whole
        return exact, f"as a custom part; {now}", found.design
    if lever == "storage" and is_catalogue_part(design.storage):
        exact = storage_size(design.storage, found.value)
        if whole := least_part(design):
            count = whole.storage.values["parallel"]
            answer = f"{count} × " * (count > 1) + amount(whole.storage.size, knob.unit)
            return answer, f"{part_name(whole.storage)}, or {exact} as a custom part; {now}", whole
        return amount(found.value, knob.unit), f"as a custom part; {now}", found.design
    return exact, now, found.design


def _light_note(design: Design, found: Least) -> str:
    if not design.room.lamps or design.room.log:
        return "of the present light"
    now_lx = max(desk_levels_lx(design.room)) * (design.room.box.light_factor if design.room.box else 1)
    daylight = ", and daylight to match" if design.room.daylight else ""
    return (
        f"of the present light: {figure(round_up(now_lx * found.value))} lx for {figure(now_lx)} lx{daylight}"
    )
