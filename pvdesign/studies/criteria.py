"""What "works" and "green" mean. The verdict, the chance and every search ask here.

A design works if, as drawn and new, it meets its aim and nothing stops it. It is green if it has no risk,
and both a typical and an unlucky unit work from their first start to the end of their life.
"""

from collections.abc import Callable, Iterator

from pvdesign.design.design import Design
from pvdesign.simulation.checks import QUICK_CHECKS, RISK_CHECKS, UNIT_CHECKS, YEAR_CHECKS, checked, starting
from pvdesign.simulation.findings import cases
from pvdesign.simulation.findings.figures import Weakness
from pvdesign.simulation.findings.finding import AnyFinding, Case, Finding
from pvdesign.simulation.simulation import Simulation, trial
from pvdesign.simulation.system import System
from pvdesign.studies.units import Fading, Luck, Unit, built

# Gives what stands against a simulation, one finding at a time and the quickest to find first.
Criterion = Callable[[Simulation], Iterator[AnyFinding]]


def is_failure(found: AnyFinding) -> bool:
    """Whether this finding means that the device doesn't do what its aim asks."""
    return found.level == "stop" or found.case is cases.RUNS_OUT


def failures(simulation: Simulation) -> Iterator[AnyFinding]:
    """The criterion of working, as drawn and new: each stop, and a missed aim."""
    return filter(is_failure, checked(simulation, (*QUICK_CHECKS, *YEAR_CHECKS)))


def faults(simulation: Simulation) -> Iterator[AnyFinding]:
    """The criterion of green: each stop and each risk. Most fail with the unlucky unit."""
    system = simulation.system
    yield from (found for found in checked(simulation, QUICK_CHECKS) if found.is_fault)
    yield from filter(None, [weakness(cases.THIN_LIGHT, system, Luck.of(system).unlucky)])
    yield from (found for found in checked(simulation, (*YEAR_CHECKS, *RISK_CHECKS)) if found.is_fault)
    yield from filter(None, [weakness(cases.AGEING, system, Unit())])


def works(subject: Design | System) -> bool:
    """Whether it meets its aim and nothing stops it, as drawn and new."""
    return not any(failures(trial(subject)))


def is_green(subject: Design | System) -> bool:
    """Whether its verdict would be green. This is quicker than the verdict, which also finds the causes."""
    return not any(faults(trial(subject)))


def unit_failure(system: System, unit: Unit, fading: Fading | None = None) -> AnyFinding | None:
    """What one built unit first fails of, from its first start to the end of its life, or `None`.

    It must start while it is new, and meet its aim when it has faded, by default for its whole life.
    """
    old = trial(built(system, unit, fading or Fading.of(system.design)), is_rough=True)
    if failure := next(filter(is_failure, checked(old, UNIT_CHECKS)), None):
        return failure
    if system.design.aim.may_stop:  # it starts again every day of its life
        return _start_failure(old)
    return (
        _start_failure(trial(built(system, unit), is_rough=True))
        if system.circuit.store.ships_empty
        else None
    )


def _start_failure(simulation: Simulation) -> AnyFinding | None:
    found = checked(simulation, (starting.restart, starting.from_empty, starting.filling))
    return next((each for each in found if is_failure(each) or each.case is cases.NEVER_FILLS), None)


def weakness(case: Case[Weakness], system: System, unit: Unit) -> Finding[Weakness] | None:
    """A risk of this case, if this unit fails within its life. A design with no load has none."""
    if not (system.circuit.demand.power_W and (failure := unit_failure(system, unit))):
        return None
    light_pct, storage_pct = (100 * float(1 - share / unit.drain) for share in (unit.light, unit.capacity))
    return case.found("risk", Weakness(light_pct, storage_pct, failure.code))


def works_in(system: System, light_share: float) -> bool:
    """Whether a new, typical unit still works in this share of the light."""
    return not unit_failure(system, Unit(light=light_share), Fading())
