"""All that is known of one design. Pages, the report and the API read it here, so they can't disagree."""

from dataclasses import dataclass
from functools import lru_cache

from pvdesign.base.lazy import lazy
from pvdesign.design.design import Design
from pvdesign.simulation.figures import Figures, figures_of
from pvdesign.simulation.findings.finding import Status
from pvdesign.simulation.simulation import Simulation, simulate
from pvdesign.simulation.system import System
from pvdesign.studies.board import board
from pvdesign.studies.criteria import is_green
from pvdesign.studies.fix import Fix, find_fix
from pvdesign.studies.judgement import Judgement, judged


@dataclass(frozen=True, eq=False)
class Assessment:
    """One design's results. Each is worked out when it is first read, and then kept."""

    design: Design

    @lazy
    def simulation(self) -> Simulation:
        """The design as drawn and new, through its years."""
        return simulate(self.design)

    @property
    def system(self) -> System:
        return self.simulation.system

    @lazy
    def figures(self) -> Figures:
        """What it harvests, where that goes, and how long it lasts."""
        return figures_of(self.simulation)

    @lazy
    def judgement(self) -> Judgement:
        """Its colour, and all that was found."""
        return judged(self.simulation)

    @property
    def status(self) -> Status:
        return self.judgement.status

    @lazy
    def fix(self) -> Fix:
        """The smallest change that turns it green. This is a search."""
        return find_fix(self.system, self.judgement)

    @lazy
    def is_spoilt_by_settings(self) -> bool:
        """Whether it is green as drawn, but not with the nearest values that its chip can be set to."""
        as_set = board(self.design).as_set
        return self.status == "green" and as_set != self.design and not is_green(as_set)


@lru_cache(maxsize=24)
def assess(design: Design) -> Assessment:
    """The one assessment of this design."""
    return Assessment(design)
