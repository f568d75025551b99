"""What "best" means: the handful of green designs that really differ."""

from collections.abc import Callable
from typing import Any, Literal

from pvdesign.base import progress
from pvdesign.design.design import Design
from pvdesign.studies.parts.search import A_THIRD, GREEN, Goal, Search, Tally

Merit = Literal["recommended", "smallest", "most robust", "fewest parts", "cheapest", "second source"]
# The most robust and a second source may take this many times the area of the recommended design.
MOST_GROWTH = 4
_ENOUGH_DESIGNS = 3


def area(tally: Tally) -> float:
    return tally.area_cm2


def bulk(tally: Tally) -> Any:
    """The area, and a tenth more for each further module and for each further storage part."""
    return tally.area_cm2 * (0.9 + 0.1 * tally.modules) * (0.9 + 0.1 * tally.storage)


def parts(tally: Tally) -> Any:
    return tally.parts


def price(tally: Tally) -> Any:
    return tally.price


def best_designs(search: Search) -> dict[Design, list[Merit]]:
    """Each with what it is best at, the recommended one first. Empty if nothing is green.

    A design that only equals an earlier one is left out, and the earlier one takes its merit.
    """
    with progress.stage("smallest", 0.1, 0.3):
        if not (smallest := search.best(Goal(area))):
            return {}
    with progress.stage("recommended", 0.3, 0.5):
        # One real room in ten has under 0.42 of its stated light, so a third leaves a little for the rest.
        share, recommended = _most_robust(search, range(A_THIRD, GREEN + 1)) or (GREEN, smallest)
    found: dict[Design, list[Merit]] = {recommended: ["recommended"]}

    def offer(merit: Merit, design: Design | None, cost: Callable[[Tally], Any] | None = None) -> None:
        if design:
            equals = (other for other in found if cost and cost(Tally.of(other)) <= cost(Tally.of(design)))
            found.setdefault(next(equals, design), []).append(merit)

    offer("smallest", smallest, area)
    most_cm2 = MOST_GROWTH * Tally.of(recommended).area_cm2
    with progress.stage("most robust", 0.5, 0.6):
        sturdier = _most_robust(search, range(A_THIRD), most_cm2) if share == A_THIRD else None
        offer("most robust", sturdier[1] if sturdier else recommended)
    with progress.stage("fewest parts", 0.6, 0.7):
        offer("fewest parts", search.best(Goal(parts)), parts)
    if search.design.prices.each:
        offer("cheapest", search.best(Goal(price)), price)
    if len(found) < _ENOUGH_DESIGNS:
        makers = {design.panel.cell.maker for design in found}
        others = [panel for panel in search.panels(share, most_cm2) if panel[0].cell.maker not in makers]
        offer("second source", search.best(Goal(bulk, share), others))
    return found


def _most_robust(search: Search, shares: range, most_cm2: float = float("inf")) -> tuple[int, Design] | None:
    """The least bulky design that holds at the first of these `SHARES` at which any does."""
    for share in shares:
        if design := search.best(Goal(bulk, share), search.panels(share, most_cm2)):
            return share, design
    return None
