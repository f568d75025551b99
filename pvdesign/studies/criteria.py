"""What "works" and "green" mean. The verdict, the chance and every search ask here.

A design works if, as drawn and new, it meets its aim and nothing stops it. It is green if it has no risk,
and both a typical and an unlucky unit work from their first start to the end of their life.
"""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import lru_cache

from pvdesign.base.lazy import lazy
from pvdesign.design.design import Design
from pvdesign.simulation.checks import QUICK_CHECKS, RISK_CHECKS, UNIT_CHECKS, YEAR_CHECKS, checked, starting
from pvdesign.simulation.findings import cases
from pvdesign.simulation.findings.figures import Weakness
from pvdesign.simulation.findings.finding import AnyFinding, Case, Finding
from pvdesign.simulation.simulation import Simulation, trial
from pvdesign.simulation.system import System
from pvdesign.studies import units
from pvdesign.studies.units import BuiltUnit, Fading, Luck, built

# Gives what stands against a simulation, one finding at a time and the quickest to find first.
Criterion = Callable[[Simulation], Iterator[AnyFinding]]


def is_failure(found: AnyFinding) -> bool:
    """Whether this finding means that the device doesn't do what its aim asks."""
    return found.level == "stop" or found.case is cases.RUNS_OUT


def keeps_restarting(found: AnyFinding) -> bool:
    """Whether this finding is that the design, or one of its units, stops again after each start."""
    is_of_a_unit = isinstance(found.figures, Weakness) and found.figures.code == cases.NEVER_FILLS.code
    return is_of_a_unit or found.case is cases.NEVER_FILLS


def failures(simulation: Simulation) -> Iterator[AnyFinding]:
    """The criterion of working, as drawn and new: each stop, and a missed aim."""
    return filter(is_failure, checked(simulation, (*QUICK_CHECKS, *YEAR_CHECKS)))


def faults(simulation: Simulation) -> Iterator[AnyFinding]:
    """The criterion of green: each stop and each risk. Most fail with the unlucky unit."""
    system = simulation.system
    yield from (found for found in checked(simulation, QUICK_CHECKS) if found.is_fault)
    yield from filter(None, [weakness(cases.THIN_LIGHT, UnitTrial(system, Luck.of(system).unlucky))])
    yield from (found for found in checked(simulation, (*YEAR_CHECKS, *RISK_CHECKS)) if found.is_fault)
    yield from filter(None, [weakness(cases.AGEING, typical_unit(system))])


def works(subject: Design | System) -> bool:
    """Whether it meets its aim and nothing stops it, as drawn and new."""
    return not any(failures(trial(subject)))


def is_green(subject: Design | System) -> bool:
    """Whether its verdict would be green. This is quicker than the verdict, which also finds the causes."""
    return not any(faults(trial(subject)))


@dataclass(frozen=True, eq=False)
class UnitTrial:
    """One built unit of a system, from its first start to the end of its life."""

    system: System
    unit: BuiltUnit
    # By default that of the design's whole life. One that is given holds from the start.
    fading: Fading | None = None

    @lazy
    def old(self) -> Simulation:
        """The unit when it has faded."""
        return trial(
            built(self.system, self.unit, self.fading or Fading.of(self.system.design)), is_rough=True
        )

    @lazy
    def failure(self) -> AnyFinding | None:
        """What it first fails of, or `None`. It must start when new, and meet its aim when old."""
        if failure := next(filter(is_failure, checked(self.old, UNIT_CHECKS)), None):
            return failure
        if not self.system.design.starts_from_empty:
            return None
        # One that may stop starts again on every day of its life.
        first = (
            self.old
            if self.system.design.aim.may_stop or self.fading
            else trial(units.starting(self.system, self.unit), is_rough=True)
        )
        if failure := next(filter(is_failure, checked(first, (starting.restart, starting.from_empty))), None):
            return failure
        return cases.NEVER_FILLS.found("stop", None) if first.never_fills(self.old) else None


@lru_cache(maxsize=4)
def typical_unit(system: System) -> UnitTrial:
    """The unit with no luck either way. It is kept, because the verdict and the stress case both ask."""
    return UnitTrial(system, BuiltUnit())


def weakness(case: Case[Weakness], tried: UnitTrial) -> Finding[Weakness] | None:
    """A risk of this case, if this unit fails within its life. A design with no load has none."""
    if not (tried.system.circuit.demand.power_W and (failure := tried.failure)):
        return None
    return case.found("risk", Weakness(*tried.unit.shortfalls_pct, failure.code))


def works_in(system: System, light_share: float) -> bool:
    """Whether a new, typical unit still works in this share of the light."""
    return not UnitTrial(system, BuiltUnit(light=light_share), Fading()).failure
