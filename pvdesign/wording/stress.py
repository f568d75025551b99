"""The stress cases in words."""

from dataclasses import dataclass

from pvdesign.base.formats import duration, figure, percent, si
from pvdesign.base.year import date_name
from pvdesign.design.design import Design
from pvdesign.simulation.findings.figures import SlowStart
from pvdesign.simulation.simulation import simulate
from pvdesign.studies.assessment import assess
from pvdesign.studies.stress import Outcome, stress_outcomes
from pvdesign.wording.amounts import counted
from pvdesign.wording.findings import said


@dataclass(frozen=True)
class StressCase:
    """`time_h` is how long it lasts, or for a start from empty how long it takes. `None` is for ever."""

    name: str
    passes: bool
    time_h: float | None
    outcome: str


def stress_cases(design: Design) -> tuple[StressCase, ...]:
    dark, empty, aged = stress_outcomes(design)
    named = (
        (f"Lights off for {duration(24 * design.stress.dark_days)}", dark, _in_the_dark(dark)),
        ("A start from empty", empty, _from_empty(design, empty)),
        (f"After {counted(design.stress.years, 'year')}", aged, _aged(aged)),
    )
    return tuple(StressCase(name, outcome.passes, outcome.time_h, text) for name, outcome, text in named)


def _in_the_dark(outcome: Outcome) -> str:
    if outcome.case == "sleeps":
        return (
            "It is meant to stop in the dark, and "
            + ("runs again" if outcome.passes else "doesn't run well")
            + " in the light."
        )
    if outcome.case == "on-backup":
        return f"With a new backup cell it lasts {duration(outcome.time_h)}."
    if outcome.case == "out-already":
        return "It already runs out with the lights on."
    when = f"From its lowest charge, on {date_name(outcome.figures['from_h'])},"
    if outcome.case == "runs-out":
        return f"{when} it runs out after {duration(outcome.time_h)}."
    return f"{when} it gets through with {figure(outcome.figures['left_pct'], 2)} % left."


def _from_empty(design: Design, outcome: Outcome) -> str:
    if outcome.case == "primary":
        return "An empty primary cell must be replaced."
    if outcome.case == "never-starts":
        simulation = simulate(design)
        found = next(
            found
            for found in assess(design).judgement.findings
            if isinstance(found.figures, SlowStart) or found.code in ("restart-loop", "cold-start")
        )
        reason = said(found, simulation.system).reason.rpartition(", because ")[2]
        return f"It doesn't start within a year: {reason}."
    stops = outcome.figures["stops"]
    then = f", and stops {counted(stops, 'more time')} that year" * bool(stops)
    day = date_name(24 * outcome.figures["day"])
    return (
        f"Installed empty on {day}, the worst day for it, it starts after {duration(outcome.time_h)}{then}."
    )


def _aged(outcome: Outcome) -> str:
    then = {
        "aged": f"its lowest charge is {percent(outcome.figures['lowest_pct'])}",
        "aged-out": f"runs out after {duration(outcome.time_h)}",
        "aged-no-start": "can't start from empty",
    }
    return f"It harvests {si(outcome.figures['harvested_uW'] * 1e-6, 'W')}, and {then[outcome.case]}."


def stress_rows(design: Design) -> list[tuple[str, ...]]:
    return [(case.name, "Passes" if case.passes else "Fails", case.outcome) for case in stress_cases(design)]
