"""Designs side by side: the inputs that differ, and the figures with their change against a baseline."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, replace

from pvdesign.base.formats import capitalised, duration, figure, percent, si
from pvdesign.design.design import Design
from pvdesign.design.files import LONGEST_PIN_NAME, Pin
from pvdesign.simulation.figures import Figures
from pvdesign.studies.assessment import Assessment
from pvdesign.wiring.count import bill
from pvdesign.wording.amounts import bill_text, charge_left, part_name
from pvdesign.wording.confidence import CHANCE
from pvdesign.wording.device import pace_text
from pvdesign.wording.input_rows import Input
from pvdesign.wording.inputs import inputs
from pvdesign.wording.messages import messages
from pvdesign.wording.rooms import WORKS_IN, rooms_name, share_text

ABSENT = "–"


@dataclass(frozen=True)
class ComparedRow:
    """One text for each design. A figure also has each one's change, which is empty where it has none."""

    label: str
    texts: tuple[str, ...]
    changes: tuple[str, ...] = ()
    is_for_engineers: bool = False


def free_name(wanted: str, taken: Iterable[str]) -> str:
    """A pin's name, cut to length and numbered where another pin has it."""
    used, wanted = set(taken), " ".join(wanted.split())
    endings = ("", *(f" ({number})" for number in range(2, len(used) + 2)))
    names = (wanted[: LONGEST_PIN_NAME - len(ending)].rstrip() + ending for ending in endings)
    return next(name for name in names if name not in used)


def with_design(pins: Sequence[Pin], design: Design) -> tuple[Pin, ...]:
    """The pins and then this design, unless it is one of them."""
    if any(pin.design == design for pin in pins):
        return tuple(pins)
    return (*pins, Pin(name=free_name("Current design", (pin.name for pin in pins)), design=design))


def named_warnings(options: Mapping[str, Assessment]) -> list[tuple[str, str]]:
    """Each stop and risk once, after the names of the options that have it."""
    found: dict[str, list[str]] = {}
    for name, assessed in options.items():
        for warning in (entry.text for entry in messages(assessed) if entry.level != "note"):
            found.setdefault(warning, []).append(name)
    return [("; ".join(names), warning) for warning, names in found.items()]


def differing_inputs(designs: Sequence[Design]) -> list[ComparedRow]:
    """A library part's own values are left out until one of the designs changes them."""
    described = [inputs(design) for design in designs]
    rows = []
    for group in max(described, key=len):
        columns = [{entry.label: entry for entry in groups.get(group, ())} for groups in described]
        longest_first = sorted(columns, key=len, reverse=True)
        for label in dict.fromkeys(label for column in longest_first for label in column):
            entries = [column.get(label) for column in columns]
            differs = len({entry and entry.value for entry in entries}) > 1
            if differs and any(entry and entry.is_chosen for entry in entries):
                rows.append(ComparedRow(label, _told_apart(entries)))
    return rows


def main_differences(designs: Sequence[Design]) -> list[ComparedRow]:
    """The few inputs that a client asks about, where they differ."""

    def described(design: Design) -> dict[str, str]:
        events = () if design.aim.counts_runs else design.load.demand.events
        cell = design.panel.cell
        return {
            "Device": part_name(design.load.unedited if design.load.id else design.load),
            "How often": capitalised(pace_text(events[0])) if events else ABSENT,
            "Cell": f"{figure(design.panel.total_cm2)} cm² of {cell.maker or cell.name}",
            "Harvester": part_name(design.harvester.replace(tracking_pct=None)),
            "Storage": part_name(design.storage),
        }

    columns = list(map(described, designs))
    rows = (ComparedRow(label, tuple(column[label] for column in columns)) for label in columns[0])
    return [row for row in rows if len(set(row.texts)) > 1]


def _told_apart(entries: Sequence[Input | None]) -> tuple[str, ...]:
    """Two fits of one cell have the same name, so they are numbered."""

    def text(entry: Input) -> str:
        versions = list(dict.fromkeys(other.value for other in entries if other and other.text == entry.text))
        return entry.text + f" (version {versions.index(entry.value) + 1})" * (len(versions) > 1)

    return tuple(text(entry) if entry else ABSENT for entry in entries)


def _signed(value: float, unit: str) -> str:
    return f"{'+' if value > 0 else '−'}{figure(abs(value))} {unit}"


def _relative(value: float | None, baseline: float | None) -> str:
    """Nothing can be said against zero, or of what is unlimited."""
    if value is None or baseline is None or (value and not baseline):
        return ""
    change = value / baseline - 1 if baseline else 0
    if abs(change) < 5e-4:
        return "same"
    return f"× {figure(1 + change)}" if change > 2 else _signed(round(100 * change, 1), "%")


def _in_points(value: float | None, baseline: float | None) -> str:
    change = round((value or 0) - (baseline or 0), 2)
    return _signed(change, "point" if abs(change) == 1 else "points") if change else "same"


def compared_figures(
    assessments: Sequence[Assessment], baseline: int, is_brief: bool = False
) -> list[ComparedRow]:
    """`baseline` is a position in `assessments`. Percentages change in points, and all else relatively."""
    results = [assessed.figures for assessed in assessments]

    def row(
        label: str,
        read: Callable[[Figures], float | None],
        shown: Callable[[float], str],
        change: Callable[[float | None, float | None], str] = _relative,
        unlimited: str = "unlimited",
    ) -> ComparedRow:
        values = [read(result) for result in results]
        return ComparedRow(
            label,
            tuple(unlimited if value is None else shown(value) for value in values),
            tuple(
                "" if at == baseline else change(value, values[baseline]) for at, value in enumerate(values)
            ),
        )

    def detail(whole: ComparedRow) -> ComparedRow:
        return replace(whole, is_for_engineers=True)

    def power(value_uW: float) -> str:
        return si(value_uW * 1e-6, "W")

    rows = [
        row("Harvested power", lambda result: result.harvested_uW, power),
        detail(row("Stored power", lambda result: result.stored_uW, power)),
        row("Device's use", lambda result: result.load_uW, power),
        row("Battery autonomy", lambda result: result.dark_autonomy_h, duration),
        row("First outage", lambda result: result.first_outage_h, duration, unlimited="never"),
        detail(row("Start from empty", lambda result: result.first_start_h, duration, unlimited="never")),
        row("Uptime", lambda result: result.uptime_pct, percent, _in_points),
        detail(row("Lowest charge", lambda result: result.lowest_charge_pct, charge_left, _in_points)),
        detail(row("Indoor efficiency", lambda result: result.effective_efficiency_pct, percent, _in_points)),
        detail(row("Mismatch factor", lambda result: result.mismatch_factor, figure)),
    ]
    chances = [assessed.chance_pct for assessed in assessments]
    changes = ("" if at == baseline else _in_points(pct, chances[baseline]) for at, pct in enumerate(chances))
    rows.append(ComparedRow(CHANCE, tuple(map(percent, chances)), tuple(changes)))
    shares = [each.rooms if each.design.is_for_many_rooms else None for each in assessments]
    if any(shares):
        texts = (
            f"{share_text(share)} {rooms_name(each.design)}" if share else ABSENT
            for each, share in zip(assessments, shares, strict=True)
        )
        rows.append(ComparedRow(WORKS_IN, tuple(texts), ("",) * len(shares)))
    if any(result.runs_a_day is not None for result in results):
        rows.append(row("Runs a day", lambda result: result.runs_a_day, figure, unlimited=ABSENT))
    if any(result.primary_life_h for result in results):
        rows.append(
            row("Primary cell life", lambda result: result.primary_life_h, duration, unlimited=ABSENT)
        )
    costs = [bill_text(one.design, whole) if (whole := bill(one.design)) else ABSENT for one in assessments]
    if set(costs) != {ABSENT}:
        rows.append(ComparedRow("Parts cost", tuple(costs), ("",) * len(costs)))
    return [row for row in rows if not (is_brief and row.is_for_engineers)]
