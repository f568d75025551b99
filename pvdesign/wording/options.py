"""The parts search in words: its options, what would have to give, and what it left out."""

import math
import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from pvdesign.base.errors import InputError
from pvdesign.base.formats import capitalised, duration, figure, percent
from pvdesign.base.year import HOURS
from pvdesign.cells.modules import pieces
from pvdesign.cells.mounting import Mounting
from pvdesign.design.design import Design
from pvdesign.room.amounts import amounts
from pvdesign.simulation.checks.parts import SMALL_PARTS_MM
from pvdesign.studies import candidates, fitting
from pvdesign.studies.parts.combinations import unpriced_main_parts
from pvdesign.studies.parts.concessions import Concession
from pvdesign.studies.parts.costs import ShareCost
from pvdesign.studies.parts.goals import MOST_GROWTH
from pvdesign.studies.parts.options import Option, Options
from pvdesign.wording.amounts import bill_text, buffer_name, counted, listed, part_name
from pvdesign.wording.confidence import CHANCE
from pvdesign.wording.device import interval_name
from pvdesign.wording.handover.layout import size_mm
from pvdesign.wording.rooms import WORKS_IN, rooms_name, share_text

_SHARES = {
    3 / 4: "three quarters of",
    2 / 3: "two thirds of",
    1 / 2: "half",
    1 / 3: "a third of",
    1 / 4: "a quarter of",
    1 / 5: "a fifth of",
    1 / 10: "a tenth of",
    1 / 20: "a twentieth of",
    1 / 50: "a fiftieth of",
    1: "all",
}
PRICES_COMPARED = (
    "An option can't be compared on cost, or be the cheapest, until its cell, its chip or diode, its "
    "storage and any buffer or backup have a price. Smaller parts with no price are left out of a cost."
)
COSTS_HEAD = ("Share", "Cell", "Its size", "Storage", "Harvester")
_SIDE = r"\s*(\d+(?:\.\d*)?|any)\s*(?:mm)?\s*"
_BY = r"(?:[x×*]|by)"
SPACE_FIELDS = ("space_width_mm", "space_height_mm", "space_depth_mm")


class OptionRow(NamedTuple):
    label: str
    text: str


def space_from(text: str) -> dict[str, float | None]:
    """The fields of `Mounting` from "80x60" or "80 × 60 × 5 mm". A side left out or "any" is unlimited."""
    found = re.fullmatch(rf"{_SIDE}{_BY}{_SIDE}(?:{_BY}{_SIDE})?", text.strip() or "any x any", re.IGNORECASE)
    if not found:
        raise InputError(
            f"give the space as width x height in mm, such as 80x60, or 80x60x5, not '{text[:40]}'"
        )
    sides = (None if (side or "any").lower() == "any" else float(side) for side in found.groups())
    return dict(zip(SPACE_FIELDS, sides, strict=True))


def space_text(mounting: Mounting) -> str:
    """As `space_from` reads it."""
    sides = [f"{side:g}" if math.isfinite(side) else "any" for side in mounting.space_mm]
    sides += [f"{mounting.space_depth_mm:g}"] if mounting.space_depth_mm else []
    return "" if sides == ["any", "any"] else " × ".join(sides)


def title(option: Option) -> str:
    return capitalised(listed(list(option.merits)))


def cell_name(design: Design) -> str:
    return design.panel.cell.name.removesuffix(" (datasheet)")


def part_rows(design: Design) -> list[OptionRow]:
    modules, layout = pieces(design.panel.cell, design.cell)
    wired = f", {modules.series} in series" * (modules.series > 1)
    harvester = part_name(design.harvester.replace(tracking_pct=None))
    storage, board = design.storage, design.board
    beside = [f"'{buffer_name(storage)}' as a buffer"] * bool(buffer_name(storage))
    beside += [f"'{part_name(storage.backup_part)}' as a backup"] if storage.backup_part else []
    diode = listed(["Diode", *(role for role in ("clamp", "supervisor") if role in board.parts)])
    return [
        OptionRow("Cell", f"{modules.count} × {cell_name(design)}{wired}"),
        OptionRow("Takes", size_mm(layout.footprint_mm)),
        OptionRow("Harvester", harvester if board.converter.is_chip else diode),
        OptionRow("Storage", part_name(storage) + f", with {listed(beside)}" * bool(beside)),
    ]


def figure_rows(option: Option) -> list[OptionRow]:
    design = option.design
    start = "never" if option.first_start_h is None else duration(option.first_start_h)
    is_empty = design.storage.store.ships_empty
    rows = [OptionRow(WORKS_IN, f"{share_text(option.rooms)} {_rooms_noun(design)}")] if option.rooms else []
    rows += [
        OptionRow(f"{CHANCE}{' here' * bool(option.rooms)}", percent(option.chance_pct)),
        OptionRow(
            "First start",
            start if is_empty else f"at once; {start} if flat" if option.first_start_h else "at once",
        ),
        OptionRow("Runs a day", figure(option.assessed.simulation.runs_a_day))
        if design.aim.counts_runs
        else OptionRow("Dark autonomy", duration(option.dark_autonomy_h)),
        OptionRow("Parts in all", str(option.tally.parts)),
    ]
    if design.prices.each and (names := unpriced_main_parts(design)):
        rows.append(OptionRow("No price for", "; ".join(names)))
    elif option.tally.bill:
        rows.append(OptionRow("Parts cost", bill_text(design, option.tally.bill)))
    return rows


def _rooms_noun(design: Design) -> str:
    return rooms_name(design).split(" ", 1)[1]


def cost_rows(costs: Sequence[ShareCost]) -> list[tuple[str, ...]]:
    """For each share of the rooms, the texts under `COSTS_HEAD`."""

    def texts(design: Design | None) -> tuple[str, ...]:
        if not design:
            return "Nothing fits", "", "", ""
        cell, takes, harvester, storage = (row.text for row in part_rows(design))
        return cell, f"{figure(design.panel.total_cm2)} cm², {takes}", storage, harvester

    return [(percent(cost.rooms_pct), *texts(cost.design)) for cost in costs]


def why(option: Option) -> str:
    """One sentence."""
    design, share = option.design, option.light_share
    light = f"{_SHARES[share]} the light"
    spare = f"a new unit still works in {light}"
    alone_h = option.assessed.figures.primary_life_without_pv_h if design.aim.may_run_down else None
    if (alone_h or 0) >= design.life_years * HOURS:
        return f"The primary cell alone lasts {duration(alone_h)}, so the solar cell only adds to that."
    if design.is_for_many_rooms:
        aim = f"{percent(design.aim.rooms_pct)} of the {rooms_name(design)}"
        best = "plainest" if fitting.is_passive(design) else "most compact"
        leads = {
            "recommended": f"The {best} board that works in {aim}.",
            "smallest": f"No smaller cell was found that works in {aim}.",
            "most robust": "For darker rooms than you aim for.",
        }
        if lead := leads.get(option.merits[0]):
            return lead
        spare = f"it works in {aim}"
    is_plain = not design.harvester.converter.is_chip
    return {
        "recommended": f"Real rooms are often dimmer than planned, and {spare}."
        if share <= 1 / 3
        else f"None with much more in hand was found, so measure the room first: a new unit needs {light}.",
        "smallest": f"No smaller green one was found, but measure the room first: a new unit needs {light}.",
        "most robust": f"For rooms that you can't choose or measure: {spare}.",
        "fewest parts": f"{'It needs no harvester chip' if is_plain else 'The simplest board'}, and {spare}.",
        "cheapest": f"The lowest bill at your prices, and {spare}.",
        "second source": f"Another maker's cell, in case one can't be had, and {spare}.",
    }[option.merits[0]]


def nothing_fits(found: Options) -> str:
    """Why, and whether anything would help."""
    design = found.brief.design
    if not amounts(design.room).daily_lx_h:
        reason = "No light reaches the cell. Add some on the Room page."
    elif not found.brief.cells:
        reason = "No cell is left to choose from. In a given space, a cell needs an outline."
    elif design.load.regulator == "switching" and not fitting.regulators(design):
        reason = "No regulator in the library suits this device. Type your own on the Power page."
    elif (design.cell.space_depth_mm or math.inf) < SMALL_PARTS_MM:
        reason = (
            f"The board's own small parts are up to {SMALL_PARTS_MM:g} mm high, which is above the depth."
        )
    elif not found.has_storage:
        reason = "No allowed storage suits a harvester, the device's voltage and pulses, and the place."
    elif not found.has_cells:
        reason = "No module that is allowed is small enough for the space."
    elif design.is_for_many_rooms:
        aim = f"{percent(design.aim.rooms_pct)} of the {rooms_name(design)}"
        reason = f"No parts run this device here and in {aim}."
    else:
        reason = "No combination of parts runs this device here with a margin."
    if found.concessions:
        return f"{reason} {'Any one of these changes' if found.concessions[1:] else 'This change'} would do."
    lever = "share of rooms" if design.is_for_many_rooms else "light"
    return f"{reason} No reasonable change of space, {lever} or interval would do."


def concession_words(before: Design, concession: Concession) -> OptionRow:
    """A title, and a sentence."""
    after, amount = concession.design, concession.amount
    if concession.lever == "space":
        return OptionRow("More space", _more_space(before, after))
    if concession.lever == "light":
        old_lx = amounts(before.room).lit_lx
        levels = f"about {figure(amount * old_lx, 2)} lx at the cell, not {figure(old_lx, 2)}"
        return OptionRow("More light", f"It needs {amount:g} times the light: {levels}.")
    if concession.lever == "rooms":
        shares = f"{percent(amount)} of the {rooms_name(before)}, not {percent(before.aim.rooms_pct)}"
        return OptionRow("Fewer rooms", f"Aim for {shares}.")
    if concession.lever == "wishes":
        return OptionRow("Other parts", f"{capitalised(listed(list(_given_up(before, after))))}.")
    new, old = (duration(design.load.demand.events[0].interval_s / 3600) for design in (after, before))
    slower = f"Make the {interval_name(after.load)} {new}, not {old}."
    if concession.lever == "interval":
        return OptionRow("A longer interval", slower)
    return OptionRow("More space and a longer interval", f"{_more_space(before, after)} {slower}")


def _more_space(before: Design, after: Design) -> str:
    sides = zip(after.cell.space_mm, before.cell.space_mm, ("wider", "higher"), strict=True)
    more = listed([f"{figure(new - old)} mm {word}" for new, old, word in sides if new > old])
    return f"Make the space {more or 'as it is'}: {space_text(after.cell)} mm."


def _given_up(before: Design, after: Design) -> Iterator[str]:
    """Read off the two briefs, so that no filter is dropped unsaid."""
    old, new = before.brief, after.brief
    for key, part in (("cells", "cell"), ("harvesters", "harvester"), ("storage", "storage")):
        if getattr(old, key) != getattr(new, key):
            yield f"free the {part} that you hold"
    allowed = [maker for maker in old.without_makers if maker not in new.without_makers]
    allowed += ["lithium"] * (old.no_lithium and not new.no_lithium)
    allowed += ["your own cells"] * (new.own_cells and not old.own_cells)
    yield from (f"allow {each}" for each in allowed)
    if old == new:
        yield "these parts keep to your filters"


def notes(found: Options) -> list[str]:
    return list(dict.fromkeys(_notes(found)))


def _notes(found: Options) -> Iterator[str]:
    brief, design = found.brief, found.brief.design
    if brief.floor_V:
        yield f"The device is taken to stop at your cut-off, {figure(brief.floor_V)} V, in every option."
    if brief.own_backup and not brief.backup:
        yield "The backup cell is left out: it is ruled out, or can't run this device as the brief asks."
    if brief.had_cold_stop:
        yield "No part in the library stops the charging in the cold, so each option is charged all year."
    if unknown := [cell.name for cell in candidates.cells(design) if cell not in brief.cells]:
        yield f"Left out, because their width and length aren't known: {listed(unknown)}."
    if not found.is_exhaustive:
        yield (
            "Many combinations came close and failed, so the search passed over others that only just might "
            "work. Every option is verified, but a slightly better one may exist."
        )
    if not found.options:
        return
    yield (
        f"Each option is green: it passes every stress case, and an unlucky unit still works after "
        f"{counted(design.aged_years, 'year')}. The chance is for the room as described."
    )
    if any("most robust" in option.merits for option in found.options):
        yield f"The most robust takes at most {MOST_GROWTH} times the area of the recommended option."
    if not design.stress.required_dark_s and not design.aim.may_stop:
        yield "No dark spell is required beyond the room's own. To require one, give it under the filters."
    for option in found.options:
        yield from _of_parts(option.design)


def _of_parts(design: Design) -> Iterator[str]:
    harvester, entry = design.harvester, design.storage.entry
    name = part_name(harvester.unedited)
    if not candidates.is_wired(harvester):
        yield f"The {name}'s wiring wasn't read from its datasheet, so its count of parts is a guess."
    if harvester.is_assumed("efficiency_curve"):
        yield f"The {name}'s efficiency is assumed from another chip's curves."
    if entry and not entry.part_number:
        yield f"{entry.name}: these are typical figures, of no one maker's part."
    if entry and entry.caveat:
        yield f"{entry.name}: {entry.caveat}"
