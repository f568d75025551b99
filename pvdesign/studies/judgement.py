"""Green, amber or red: a simulation's findings, with the cause of a shortfall and the margin added."""

from dataclasses import dataclass

from pvdesign.simulation.checks import checked
from pvdesign.simulation.findings import cases
from pvdesign.simulation.findings.figures import Flows
from pvdesign.simulation.findings.finding import AnyFinding, Finding, Status, status_of, worst_first
from pvdesign.simulation.simulation import Simulation
from pvdesign.studies.blame import cause
from pvdesign.studies.margin import doubts


@dataclass(frozen=True)
class Judgement:
    """A design's colour, and its findings with the main cause first. `shortfall` says why it runs out."""

    status: Status
    findings: tuple[AnyFinding, ...]
    shortfall: Finding[Flows] | None


def judged(simulation: Simulation) -> Judgement:
    """The judgement of a simulation. Its colour is green just where `criteria.faults` finds none."""
    findings, shortfall = [], None
    for found in checked(simulation):
        if found.case is cases.RUNS_OUT:
            found = shortfall = cause(simulation, found.level)
        findings.append(found)
    if not shortfall and status_of(findings) != "red":
        findings += doubts(simulation)
    return Judgement(status_of(findings), worst_first(findings), shortfall)
