"""The answer to a brief: a handful of options, or what would have to give."""

from dataclasses import dataclass
from functools import lru_cache

from pvdesign.base import progress
from pvdesign.base.errors import InputError
from pvdesign.design.design import Design
from pvdesign.simulation.simulation import trial
from pvdesign.studies.assessment import assess
from pvdesign.studies.margin import least_light_share
from pvdesign.studies.parts.brief import Brief
from pvdesign.studies.parts.chance import chance_pct
from pvdesign.studies.parts.concessions import Concession, concessions
from pvdesign.studies.parts.goals import Merit, best_designs
from pvdesign.studies.parts.search import Search, Tally


@dataclass(frozen=True)
class Option:
    """A green design that still works with `light_share` of the light. `None` is unlimited, or never."""

    design: Design
    merits: tuple[Merit, ...]
    tally: Tally
    chance_pct: float
    light_share: float
    first_start_h: float | None
    dark_autonomy_h: float | None


@dataclass(frozen=True)
class Options:
    """Best first. Only where there are none are there `concessions`."""

    brief: Brief
    options: tuple[Option, ...]
    concessions: tuple[Concession, ...]
    # Whether any module fits the space, and any storage suits both a harvester and the device.
    has_cells: bool
    has_storage: bool
    is_exhaustive: bool
    simulated: int


@lru_cache(maxsize=16)
def options_for(brief: Brief) -> Options:
    """The options for a brief or, where nothing is green, the concessions that would do."""
    if not brief.design.load.demand.power_W:
        raise InputError("the design has no load, so there is nothing to find parts for: choose a device")
    with progress.stage("screening", last=0.1):
        search = Search(brief)
    best = best_designs(search)
    with progress.stage("options", first=0.8 if best else 0.3, last=1 if best else 0.3):
        options = tuple(_option(design, merits) for design, merits in best.items())
    return Options(
        brief,
        options,
        () if options else tuple(concessions(brief)),
        bool(search.cells),
        bool(search.packs),
        search.is_exhaustive,
        search.simulated,
    )


def _option(design: Design, merits: list[Merit]) -> Option:
    figures, share = assess(design).figures, least_light_share(trial(design))
    return Option(
        design,
        tuple(merits),
        Tally.of(design),
        chance_pct(design),
        share,
        figures.first_start_h,
        figures.dark_autonomy_h,
    )
