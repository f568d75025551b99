"""When nothing is green: the least that would have to give, each with parts that then are."""

import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from functools import cache
from typing import Literal, NamedTuple

from pvdesign.base import progress
from pvdesign.base.bisection import least_passing
from pvdesign.cells.modules import UNLIMITED, closest_layout, module_mm
from pvdesign.design.design import Design
from pvdesign.design.wishes import Wishes
from pvdesign.studies.alternatives import longer_intervals_s
from pvdesign.studies.parts.brief import Brief
from pvdesign.studies.parts.goals import area, bulk
from pvdesign.studies.parts.search import Goal, Search, Tally

Lever = Literal["space", "light", "interval", "wishes"]
_LIGHT_FACTORS = (1.1, 1.25, 1.5, 1.75, 2, 2.5, 3, 4, 5, 7, 10, 15, 20, 30, 50)
# Any green design proves a concession, so these searches soon pass over what only just might be.
_PATIENCE = 2


class Concession(NamedTuple):
    """One change to a brief and its green design. `amount` is in millimetres, a factor, or seconds."""

    lever: Lever
    amount: float
    design: Design


def concessions(brief: Brief) -> tuple[Concession, ...]:
    """Each change that would on its own allow a green design, with that design."""
    design, found = brief.design, list[Concession]()
    if design.cell.space_mm != UNLIMITED:
        with progress.stage("space", 0.3, 0.5):
            found += _more_space(brief)
    with progress.stage("light", 0.5, 0.75):
        found += _least("light", _LIGHT_FACTORS, design.with_light_factor, brief)
    with progress.stage("interval", 0.75, 0.9):
        periods_s = longer_intervals_s(design)
        found += _least("interval", periods_s, design.with_interval, brief)
    with progress.stage("wishes", 0.9):
        if design.brief != Wishes() and (
            free := Search(replace(brief, design=design.replace(brief=Wishes())), _PATIENCE).best(Goal(bulk))
        ):
            found.append(Concession("wishes", 0, free))
    return tuple(found)


def _least(
    lever: Lever, amounts: Sequence[float], design_at: Callable[[float], Design], brief: Brief
) -> Iterator[Concession]:
    @cache
    def green_with(position: int) -> Design | None:
        return Search(replace(brief, design=design_at(amounts[position])), _PATIENCE).best(Goal(area))

    position = least_passing(-1, len(amounts), lambda position: green_with(position) is not None)
    if position < len(amounts) and (found := green_with(position)):
        yield Concession(lever, amounts[position], found)


def _more_space(brief: Brief) -> Iterator[Concession]:
    space_mm = brief.design.cell.space_mm

    def needed_mm(tally: Tally) -> list[float]:
        footprint_mm = closest_layout(module_mm(tally.cell), tally.modules, space_mm).footprint_mm
        return [
            room if used <= room else math.ceil(used)
            for used, room in zip(footprint_mm, space_mm, strict=True)
        ]

    def added_mm(tally: Tally) -> float:
        return sum(new - old for new, old in zip(needed_mm(tally), space_mm, strict=True) if new > old)

    search = Search(replace(brief, design=_within(brief.design, UNLIMITED)), _PATIENCE)
    search.cells = [cell for cell in search.cells if cell.cell.outline_mm]
    smallest = search.best(Goal(area))
    # Twice the least area leaves room enough to find a shape that suits the space.
    found = smallest and search.best(Goal(added_mm), search.panels(most_cm2=2 * Tally.of(smallest).area_cm2))
    if found and max(filter(math.isfinite, needed := needed_mm(Tally.of(found)))) <= 10_000:
        yield Concession("space", added_mm(Tally.of(found)), _within(found, needed))


def _within(design: Design, space_mm: Sequence[float]) -> Design:
    width_mm, height_mm = (side if math.isfinite(side) else None for side in space_mm)
    return design.replace(cell=design.cell.replace(space_width_mm=width_mm, space_height_mm=height_mm))
