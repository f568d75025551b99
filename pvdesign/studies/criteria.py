"""The two questions that every search asks of a simulation: does it work, and is it green?"""

from collections.abc import Callable, Iterator

from pvdesign.design.design import Design
from pvdesign.simulation.checks import checked
from pvdesign.simulation.findings import cases
from pvdesign.simulation.findings.finding import AnyFinding
from pvdesign.simulation.simulation import Simulation, trial
from pvdesign.simulation.system import System
from pvdesign.studies.margin import doubts

# Gives what stands against a simulation, one finding at a time and the quickest to find first.
Criterion = Callable[[Simulation], Iterator[AnyFinding]]


def is_failure(found: AnyFinding) -> bool:
    """Whether this finding means that the design, as drawn and new, doesn't do what its aim asks."""
    return found.level == "stop" or found.case is cases.RUNS_OUT


def failures(simulation: Simulation) -> Iterator[AnyFinding]:
    """The criterion of working, with nothing in hand: each stop, and a missed aim."""
    return filter(is_failure, checked(simulation))


def faults(simulation: Simulation) -> Iterator[AnyFinding]:
    """The criterion of green: each stop and each risk."""
    yield from (found for found in checked(simulation) if found.is_fault)
    if simulation.meets_aim:
        yield from doubts(simulation)


def works(subject: Design | System) -> bool:
    """Whether it meets its aim and nothing stops it, as drawn and new."""
    return not any(failures(trial(subject)))


def is_green(subject: Design | System) -> bool:
    """Whether its verdict would be green. This is much quicker than the verdict, which also finds causes."""
    return not any(faults(trial(subject)))
