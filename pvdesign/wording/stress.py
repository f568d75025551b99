"""The stress cases in words."""

from dataclasses import dataclass
from typing import Any, Literal

from pvdesign.base.formats import capitalised, duration, si
from pvdesign.base.year import HOUR_S, date_name
from pvdesign.simulation.findings import cases
from pvdesign.simulation.findings.figures import DarkSpell
from pvdesign.studies.assessment import Assessment
from pvdesign.studies.stress import EmptyStart, OldAge
from pvdesign.wording.amounts import charge_left, counted
from pvdesign.wording.findings import said
from pvdesign.wording.findings.life import in_the_dark, would_fail
from pvdesign.wording.findings.use import while_offline

PASSES, FAILS, UNCHECKED = "Passes", "Fails", "Not checked"


@dataclass(frozen=True)
class StressCase:
    """One stress case. `case` is public and stable; `name` and `text` may change between releases."""

    case: Literal["dark-spell", "network-down", "shelf", "empty-start", "ageing"]
    passed: bool
    name: str
    text: str

    def as_json(self) -> dict[str, Any]:
        return dict(vars(self))


def stress_cases(assessed: Assessment) -> tuple[StressCase, ...]:
    """Those that apply to the design."""
    design, (dark, empty, aged, shelf, offline), found = assessed.design, assessed.stress, []
    if dark:
        name = f"Lights off for {duration(24 * design.stress.dark_days)}"
        found.append(StressCase("dark-spell", dark.is_survived, name, _in_the_dark(assessed, dark)))
    if design.stress.required_offline_s and assessed.figures.load_uW:
        name = f"Network down for {duration(design.stress.required_offline_s / HOUR_S)}"
        found.append(
            StressCase("network-down", bool(offline and offline.is_survived), name, _offline(assessed))
        )
    if shelf:
        name, text = (
            f"{counted(design.aim.shelf_months, 'month')} on the shelf",
            said(shelf, assessed.system).reason,
        )
        found.append(StressCase("shelf", not shelf.is_fault, name, f"{capitalised(text)}."))
    if empty:
        found.append(
            StressCase("empty-start", empty.is_passed, "A start from empty", _from_empty(assessed, empty))
        )
    if aged:
        name = f"After {counted(design.aged_years, 'year')}"
        found.append(StressCase("ageing", not aged.failure, name, _aged(assessed, aged)))
    return tuple(found)


def _in_the_dark(assessed: Assessment, spell: DarkSpell) -> str:
    if assessed.design.aim.may_stop:
        then = "runs again" if spell.is_survived else "doesn't run well"
        return f"It is meant to stop in the dark, and {then} in the light."
    if not (assessed.simulation.meets_aim or assessed.system.primary_cell):
        return "It already runs out with the lights on."
    return f"{capitalised(in_the_dark(spell))}."


def _offline(assessed: Assessment) -> str:
    if outcome := assessed.stress.network_down:
        return f"With its retries and rejoins, it {while_offline(outcome, assessed.design)}."
    is_known = assessed.system.circuit.demand.offline
    return "It already runs out with its network up." if is_known else "No event says what that costs."


def _from_empty(assessed: Assessment, outcome: EmptyStart) -> str:
    if outcome.fault:
        return f"{capitalised(said(outcome.fault, assessed.system).reason)}."
    if outcome.start.time_s is None:
        return "It doesn't start within a year."
    day, time = date_name(24 * outcome.start.day), duration(outcome.start.time_s / HOUR_S)
    if not assessed.system.circuit.store.ships_empty:
        loops = any(found.case is cases.LATER_EVENT for found in assessed.judgement.findings)
        doubt = ", but may keep restarting until it has more charge" * loops
        back = f"it is back after {time}{doubt}"
        return f"It ships charged. If it is ever flat on {day}, the worst day for it, {back}."
    return f"Installed empty on {day}, the worst day for it, it starts after {time}."


def _aged(assessed: Assessment, aged: OldAge) -> str:
    aim, failure = assessed.design.aim, aged.failure
    if failure and failure.case is cases.RUNS_OUT and not (aim.may_stop or assessed.system.backup):
        then = f"runs out after {duration(aged.first_outage_h)}"
    elif failure:
        then = f"would {would_fail(failure.code, assessed.system)}"
    elif aim.may_stop:
        then = "still runs often enough" if aim.counts_runs else "still runs while it is lit"
    elif aged.first_outage_h is not None:
        then = f"would last {duration(aged.first_outage_h)} even if it were that faded from the start"
    else:
        then = f"its lowest charge is then {charge_left(aged.lowest_charge_pct)}"
    return f"A typical unit harvests {si(aged.harvested_uW * 1e-6, 'W')}, and {then}."


def unstated_cases(assessed: Assessment) -> str:
    """What stands in the place of a dark spell and a network outage, for a design that doesn't state them."""
    design, stress, sentences = assessed.design, assessed.stress, []
    if assessed.figures.load_uW and not (stress.dark_spell or design.aim.counts_runs):
        autonomy = duration(assessed.figures.dark_autonomy_h)
        sentences.append(f"No dark spell is required. With no light, its autonomy is {autonomy}.")
    if stress.network_down and not design.stress.required_offline_s:
        then = while_offline(stress.network_down, design)
        sentences.append(f"No network outage is required. With its network down, it {then}.")
    return " ".join(sentences)


def stress_rows(assessed: Assessment) -> list[tuple[str, ...]]:
    """Each case's name, outcome and text."""

    def outcome(case: StressCase) -> str:
        if case.case == "network-down" and not assessed.system.circuit.demand.offline:
            return UNCHECKED
        return PASSES if case.passed else FAILS

    return [(case.name, outcome(case), case.text) for case in stress_cases(assessed)]
