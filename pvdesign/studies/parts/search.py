"""Finds the best green combination for a goal: best first, so that the first to pass in full is the best."""

import heapq
import itertools
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np

from pvdesign.base import progress
from pvdesign.base.arrays import floats
from pvdesign.base.lazy import lazy
from pvdesign.cells.cell import Cell
from pvdesign.cells.modules import Modules, pieces
from pvdesign.design.design import Design
from pvdesign.simulation.calibration import factors_of
from pvdesign.simulation.exposure import exposure
from pvdesign.simulation.findings.finding import AnyFinding, Cure
from pvdesign.simulation.simulation import trial
from pvdesign.simulation.system import System
from pvdesign.studies import candidates
from pvdesign.studies.criteria import faults
from pvdesign.studies.parts import combinations
from pvdesign.studies.parts.brief import Brief
from pvdesign.studies.parts.combinations import Combination, Stack, built, outline_cm2, price_of
from pvdesign.studies.parts.deciding_room import DecidingRoom
from pvdesign.studies.parts.light import AS_IT_IS, SHARES, LitCell, hardest_spells, lit_cell
from pvdesign.studies.parts.screening import LeastSize, Packs, Screened
from pvdesign.studies.rooms.share import deciding_light
from pvdesign.studies.unit_trial import works_in
from pvdesign.wiring.count import Bill, bill, other_parts

GREEN, A_THIRD = AS_IT_IS, SHARES.index(1 / 3)
# After this many simulations that fail, a goal passes over what only just passed the screening.
PATIENCE = 12
# With each further failure, the screening asks for this much more.
_CAUTION = 1.03
# A goal that has lost patience and asks for light in hand ends after so many screenings with nothing to try.
_MOST_IN_VAIN = 1000
# A goal ends after so many combinations that are unsuited, or lack a price: they then share a cause.
_MOST_UNSUITED = 300
_OF_THE_PANEL = Cure.AREA | Cure.WIRING


class Tally(NamedTuple):
    """What a goal may count. `storage` and `others` are numbers of parts.

    A built design's `price` is its whole bill. It is NaN while the cell, harvester or storage has no price.
    """

    cell: Cell
    modules: int
    storage: Any = 1
    others: Any = 1
    price: Any = 0.0
    # False while a main part has no price, so that its bill can't be compared with another.
    is_priced: bool = True
    bill: Bill | None = None

    @property
    def area_cm2(self) -> float:
        return self.modules * outline_cm2(self.cell)

    @property
    def parts(self) -> Any:
        return self.modules + self.storage + self.others

    @classmethod
    def of(cls, design: Design) -> "Tally":
        """The tally of a design in whole modules."""
        cell, values = design.panel.cell, design.storage.values
        modules, storage = pieces(cell, design.cell)[0].count, values["series"] * values["parallel"]
        each = floats([price_of(design, key) for key in (cell.id, design.harvester.id, design.storage.id)])
        whole = None if np.isnan(each).any() else bill(design)
        is_priced = bool(whole) and not combinations.unpriced_main_parts(design)
        price = whole.amount if whole else np.nan
        return cls(cell, modules, storage, other_parts(design), price, is_priced, whole)


class Goal(NamedTuple):
    """What a search looks for: the least `cost` that is green, and works in `SHARES[share]` of the light.

    The cost must never fall as a count or the price rises.
    """

    cost: Callable[[Tally], Any]
    share: int = GREEN
    # The least factor by which the screening must let its drain grow.
    cover: float = 1.0
    # Whether it leaves out chips whose wiring isn't known.
    is_wired: bool = False


@dataclass
class Tried:
    """A combination in the full model. `design` is `None` where its parts don't suit each other."""

    design: Design | None

    @lazy
    def system(self) -> System:
        assert self.design
        return System.of(self.design)

    @lazy
    def fault(self) -> AnyFinding | None:
        """The first thing found that keeps it from being green, or `None`."""
        return next(faults(trial(self.system)), None)


class Search:
    """The search through one brief's combinations. It keeps its work, so each further goal is quicker.

    The library's chips whose wiring isn't known are a last resort, which has a search of its own.
    """

    def __init__(self, brief: Brief, patience: float = PATIENCE, is_last_resort: bool = False):
        self.brief, self.design, self.patience = brief, brief.design, patience
        light = exposure(brief.design)
        spells, stacks = hardest_spells(light), list(combinations.stacks(brief))
        wanted = {*(chip.id for chip in brief.design.chips), *brief.design.brief.harvesters}
        self.packs = [
            Packs(brief.design, harvester, stacks, spells)
            for harvester in candidates.harvesters(brief.design)
            if is_last_resort != (candidates.is_wired(harvester) or harvester.id in wanted)
        ]
        self.packs = [packs for packs in self.packs if packs.members]
        self.cells = [
            lit_cell(cell, brief.design.cell, light, factors_of(brief.design).harvest)
            for cell in brief.cells
            if combinations.fits(cell, 1, self.design.cell.space_mm)
        ]
        deciding = deciding_light(brief.design)
        self._deciding = deciding and DecidingRoom(brief.design, *deciding, self.packs)
        # False once a goal has lost patience, so that a slightly better combination may have been missed.
        self.is_exhaustive = True
        self.simulated = self._unsuited = 0
        self._least: dict[tuple[LitCell, Packs, bool], LeastSize] = {}
        self._screened: dict[tuple[LitCell, Modules, Packs], Screened] = {}
        self._tried: dict[tuple[LitCell, Modules, Packs, int], Tried] = {}
        # For each kind of storage, the cover and the combination of the likeliest that was passed over.
        self._passed_over: dict[Stack, tuple[float, tuple[LitCell, Modules, Packs, int]]] = {}
        self._hopeless: set[tuple[Packs, int]] = set()

    def least_size(self, cell: LitCell, packs: Packs, share: int) -> tuple[float, float]:
        """The fewest modules and strings of this cell that any of these packs could do with.

        For green alone, a deciding room gives the closer bound.
        """
        deciding = self._deciding if share == GREEN else None
        if (key := (cell, packs, bool(deciding))) not in self._least:
            self._least[key] = deciding.least_size(cell, packs) if deciding else packs.least_size(cell)
        return self._least[key].modules[share], self._least[key].strings[share]

    def screened(self, cell: LitCell, modules: Modules, packs: Packs) -> Screened:
        """The screening of one panel with each of these packs."""
        if (key := (cell, modules, packs)) not in self._screened:
            progress.tick()
            most = self._deciding.cover(cell, modules, packs) if self._deciding else None
            self._screened[key] = packs.screened(cell, modules, most)
        return self._screened[key]

    def panels(self, share: int = GREEN, most_cm2: float = np.inf) -> Iterator[tuple[LitCell, int]]:
        """Each cell, with each number of its modules that might do and that the space has the area for."""
        for cell in self.cells:
            least = min((self.least_size(cell, packs, share)[0] for packs in self.packs), default=np.inf)
            counts, most = (
                combinations.counts(cell.cell, self.design.cell.space_mm),
                most_cm2 / outline_cm2(cell.cell),
            )
            yield from ((cell, count) for count in counts if least <= count <= most)

    def circuits(
        self, cell: LitCell, count: int, share: int, cover: float = 1.0
    ) -> Iterator[tuple[Modules, Packs]]:
        """Each wiring and harvester that might do, if that many modules fit."""
        if not combinations.fits(cell.cell, count, self.design.cell.space_mm):
            return
        for modules, packs in itertools.product(combinations.wirings(cell.cell, count), self.packs):
            least_modules, least_strings = self.least_size(cell, packs, share)
            is_enough = count >= cover * least_modules and modules.parallel >= cover * least_strings
            if is_enough and packs.takes(cell, modules):
                yield modules, packs

    def best(self, goal: Goal, panels: Iterable[tuple[LitCell, int]] | None = None) -> Design | None:
        """The green design that costs least by this goal, or `None`.

        The queue holds panels, circuits and whole combinations, each at the least that it can cost.

        Of combinations that cost the same, the one with most in hand comes first.
        """
        queue: list[tuple[float, int, float, int, tuple[Any, ...]]] = []
        order, failures, tried_at, unsuited = itertools.count(), 0, 0, self._unsuited
        unpriced = 0

        def push(cost: float, stage: int, *item: Any, merit: float = 0.0) -> None:
            if cost < np.inf:
                heapq.heappush(queue, (round(float(cost), 9), stage, -merit, next(order), item))

        def push_next(cell: LitCell, counts: Iterator[int]) -> None:
            """More modules never cost less, so each number waits until the one before it has had its turn."""
            if count := next(counts, 0):
                price = count * price_of(self.design, cell.cell.id)
                push(goal.cost(Tally(cell.cell, count, price=price)), 0, cell, count, counts)

        panels = self.panels(goal.share) if panels is None else panels
        for cell, of_cell in itertools.groupby(panels, key=lambda panel: panel[0]):
            push_next(cell, iter([count for _, count in of_cell]))
        while queue:
            cost, stage, demerit, _, item = heapq.heappop(queue)
            if stage == 0:
                cell, count, counts = item
                push_next(cell, counts)
                for modules, packs in self.circuits(cell, count, goal.share, goal.cover):
                    tally = Tally(
                        cell.cell,
                        count,
                        1,
                        packs.least_others(cell, modules).min(),
                        count * price_of(self.design, cell.cell.id),
                    )
                    if packs.is_wired or not goal.is_wired:
                        push(goal.cost(tally), 1, cell, modules, packs)
            elif stage == 1:
                is_in_vain = failures > self.patience and len(self._screened) > tried_at + _MOST_IN_VAIN
                if is_in_vain and goal.share != GREEN:
                    self.is_exhaustive = False
                    return None
                for pack, least, merit, cover in self._candidates(goal, *item):
                    push(least, 2, *item, pack, cover, merit=merit)
            elif item[-1] < _CAUTION ** max(failures - self.patience, 0):
                self.is_exhaustive = False
                self._pass_over(*item)
            elif (tried := self._built(*item[:-1])).design:
                (*_, packs, pack, _), tried_at = item, len(self._screened)
                if (exact := goal.cost(Tally.of(tried.design))) > cost + 1e-6:
                    push(exact, 2, *item, merit=-demerit)
                    unpriced += exact == np.inf
                    if unpriced > _MOST_UNSUITED and self.patience < np.inf:
                        self.is_exhaustive = False
                        return None
                elif not self._has_light_in_hand(tried, goal.share):
                    failures += 1
                elif not tried.fault:
                    return tried.design
                elif self._tries_again(tried, *item[:-1]):
                    push(cost, 2, *item, merit=-demerit)
                else:
                    failures += 1
                    if not tried.fault.case.cures & _OF_THE_PANEL:
                        self._hopeless.add((packs, pack))
            elif self._unsuited > unsuited + _MOST_UNSUITED and self.patience < np.inf:
                self.is_exhaustive = False
                return None
        return None

    def any_passed_over(self) -> Design | None:
        """A green design among those that were passed over: the likeliest of each kind of storage."""
        likeliest = sorted(self._passed_over.values(), key=lambda each: -each[0])
        tries = (self._built(*combination) for _, combination in likeliest)
        return next((tried.design for tried in tries if tried.design and not tried.fault), None)

    def _pass_over(self, cell: LitCell, modules: Modules, packs: Packs, pack: int, cover: float) -> None:
        stack, _ = packs.members[pack]
        if stack not in self._passed_over or cover > self._passed_over[stack][0]:
            self._passed_over[stack] = cover, (cell, modules, packs, pack)

    def forget(self) -> None:
        """Frees what was kept of each panel."""
        self._screened.clear()
        self._tried.clear()

    def _tally(self, cell: LitCell, modules: Modules, packs: Packs, pack: Any) -> Tally:
        price = modules.count * price_of(self.design, cell.cell.id) + packs.prices[pack]
        return Tally(
            cell.cell, modules.count, packs.parts[pack], packs.least_others(cell, modules)[pack], price
        )

    def _candidates(
        self, goal: Goal, cell: LitCell, modules: Modules, packs: Packs
    ) -> Iterable[tuple[int, float, float, float]]:
        """Each pack that passes the screening, the least that it can cost, its merit and its cover."""
        found = self.screened(cell, modules, packs)
        cover = found.passing(goal.share)
        if not (passing := np.flatnonzero(cover >= goal.cover)).size:
            return ()
        tally, of_each = self._tally(cell, modules, packs, passing), found.cover[passing]
        # Enough in hand counts most, then few parts, a small panel, and no more storage than is of use.
        merit = np.minimum(cover[passing], 1.2) + np.minimum(of_each[:, A_THIRD], 1) / 2
        merit += np.minimum(of_each[:, AS_IT_IS], 2) / 2 - 0.05 * tally.storage - 0.005 * tally.others
        merit -= 0.03 * np.log(tally.area_cm2) + 0.01 * np.log(packs.usable_J[passing])
        costs = np.broadcast_to(goal.cost(tally), passing.shape)
        return zip(passing.tolist(), costs.tolist(), merit.tolist(), cover[passing].tolist(), strict=True)

    def _built(self, cell: LitCell, modules: Modules, packs: Packs, pack: int) -> Tried:
        if (packs, pack) in self._hopeless:
            return Tried(None)
        if (key := (cell, modules, packs, pack)) not in self._tried:
            ratios = self.screened(cell, modules, packs).tracking_pct
            ratio = float(ratios[pack]) if packs.harvester.converter.is_chip else None
            choice = Combination(cell.cell, modules, packs.harvester, *packs.members[pack], ratio)
            self._tried[key] = Tried(built(self.design, choice))
            self._unsuited += not self._tried[key].design
        return self._tried[key]

    def _tries_again(self, tried: Tried, cell: LitCell, modules: Modules, packs: Packs, pack: int) -> bool:
        """Gives a combination another try if a part or a setting may cure its fault, and says if it did."""
        if changed := tried.design and tried.fault and combinations.tried_again(tried.design, tried.fault):
            self._tried[cell, modules, packs, pack] = Tried(changed)
        return bool(changed)

    def _has_light_in_hand(self, tried: Tried, share: int) -> bool:
        self.simulated += 1
        return share == GREEN or works_in(tried.system, SHARES[share])
