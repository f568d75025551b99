"""The smallest change that turns a design green. Every fix is verified before it is offered."""

import heapq
import math
from bisect import bisect_left
from collections.abc import Callable, Iterable
from dataclasses import dataclass, field

from pvdesign.design.design import Design
from pvdesign.simulation.findings import cases
from pvdesign.simulation.simulation import Simulation
from pvdesign.simulation.system import System
from pvdesign.studies import alternatives
from pvdesign.studies.alternatives import Alternative
from pvdesign.studies.blame import no_harvest
from pvdesign.studies.criteria import is_green
from pvdesign.studies.judgement import Judgement, judged
from pvdesign.studies.sizing import Obstacle
from pvdesign.studies.whole_parts import with_strings

# The search ends after this many simulations, or after the larger number while it has found nothing.
_TRIALS, _MOST_TRIALS = 50, 200


@dataclass(frozen=True)
class Fix:
    """The design as fixed.

    Where there is none, what is still wrong with the best attempt, and that attempt.
    """

    design: Design | None
    obstacle: Obstacle | None = None


@dataclass
class _Search:
    """Branch and bound: a set of parts is tried only with as much cell as would still beat the best
    so far.
    """

    best: Alternative | None = None
    trials: int = 0
    first_attempts: list[Design] = field(default_factory=list)

    @property
    def bound(self) -> float:
        return self.best.change if self.best else math.inf

    @property
    def is_spent(self) -> bool:
        return self.trials >= (_TRIALS if self.best else _MOST_TRIALS)

    def passes(self, design: Design) -> bool:
        self.trials += 1
        return is_green(design)

    def climb(
        self, start: Alternative, rungs: list[tuple[float, float]], turned: Callable[[Design, float], Design]
    ) -> bool:
        """Keeps the lowest rung that is green, and says whether there was one."""
        rungs = [rung for rung in rungs if start.change + rung[0] < self.bound]
        if not rungs:
            return False
        if not self.passes(top := turned(start.design, rungs[-1][1])):
            self.first_attempts += [top][: not self.first_attempts]
            return False
        lowest = bisect_left(
            rungs, True, hi=len(rungs) - 1, key=lambda rung: self.passes(turned(start.design, rung[1]))
        )
        self.best = Alternative(start.change + rungs[lowest][0], turned(start.design, rungs[lowest][1]))
        return True

    def among(self, builds: Iterable[Alternative], extra: float = 0.0) -> None:
        for number, build in enumerate(builds):
            build = Alternative(build.change + extra, build.design)
            if build.change >= self.bound + 1 or self.is_spent:
                return
            if build.change >= self.bound:
                continue
            rungs = alternatives.larger_cells(build.design)
            may_grow = any(build.change + change < self.bound for change, _ in rungs)
            # More cell never hurts, so if the most that is allowed fails, the present size does too.
            if (not may_grow or self.climb(build, rungs, alternatives.with_cell_size)) and self.passes(
                build.design
            ):
                self.best = build
            if number == 0:
                self.climb(build, alternatives.longer_intervals(build.design), Design.with_interval)


def find_fix(system: System, judgement: Judgement) -> Fix:
    """A green design needs none, and gets none."""
    if judgement.status == "green":
        return Fix(None)
    search, design = _Search(), system.design
    faults = {found.case for found in judgement.findings if found.is_fault}
    if no_harvest(system) not in (cases.DARK, cases.COVERED):
        if cases.UPPER_BOUND not in faults:
            search.among(_builds(with_strings(design, 1) if cases.STRETCHED in faults else design))
        for change, other in () if search.best else alternatives.other_cells(design):
            search.trials = _MOST_TRIALS - _TRIALS if not search.best else _TRIALS
            search.among(_builds(other), change)
    if search.best:
        return Fix(search.best.design)
    attempt = System.of(search.first_attempts[0]) if search.first_attempts else system
    return Fix(None, Obstacle(judged(Simulation(attempt)).findings[0], attempt))


def _builds(design: Design) -> Iterable[Alternative]:
    """With the design's own harvester, and then with the others, by the size of the change."""
    own = alternatives.builds(design, design.harvester)

    def others() -> Iterable[Alternative]:
        yield Alternative(
            alternatives.OTHER_HARVESTER, design
        )  # holds their place, so that none is built early
        each = (alternatives.builds(design, harvester) for harvester in alternatives.other_harvesters(design))
        yield from heapq.merge(*each, key=lambda option: option.change)

    merged = heapq.merge(own, others(), key=lambda option: option.change)
    return (option for option in merged if option.change == 0 or option.design is not design)
