"""What a covered strip and a cover cost of the year's harvest, at the panel's maximum power point."""

from dataclasses import dataclass
from functools import lru_cache
from typing import Any

import numpy as np

from pvdesign.base.arrays import ratio
from pvdesign.cells.mounting import Strip
from pvdesign.cells.panel import Panel
from pvdesign.design.design import Design
from pvdesign.light.spectrum import photopic
from pvdesign.simulation.exposure import exposure


@dataclass(frozen=True)
class StripCost:
    """The shares of the light and of the harvest that are lost, in per cent."""

    light_pct: float
    along_pct: float
    across_pct: float


def _harvest(design: Design, **changes: Any) -> float:
    panel = Panel(design.panel.cell, design.cell.replace(**changes))
    levels, year = exposure(design).levels(panel)
    return float(panel.per_cm2(levels).power_W_cm2 @ np.bincount(year.level, year.duration_s))


def _lost_pct(left: float, whole: float) -> float:
    return max(100 * float(ratio(whole - left, whole)), 0)


@lru_cache(maxsize=16)
def strip_cost(design: Design) -> StripCost | None:
    """What a covered strip costs, or `None` where nothing is covered or nothing is harvested anyway."""
    strip, shaded = design.cell.strip, design.panel.shaded
    if not strip or not shaded or not (whole := _harvest(design, strip=None)):
        return None

    def lost_pct(turned: Strip) -> float:
        return _lost_pct(_harvest(design, strip=turned), whole)

    along, across = (lost_pct(strip.replace(runs=runs)) for runs in ("along", "across"))
    return StripCost(_lost_pct(shaded.lit_share, 1), along, across)


@lru_cache(maxsize=16)
def cover_cost(design: Design) -> tuple[float, float] | None:
    """The shares of the room's lux and of the harvest that a coloured cover takes, in per cent."""
    cover = design.cell.cover
    if not cover or not (whole := _harvest(design, cover=None)):
        return None
    seen = exposure(design).spectrum.shape * photopic()
    return _lost_pct(float(seen @ cover.on_grid), seen.sum()), _lost_pct(_harvest(design), whole)
