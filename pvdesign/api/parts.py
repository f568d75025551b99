"""`find_parts`: from a device, a room and a space to parts that can be ordered."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from typing import Any

from pvdesign.base.errors import InputError
from pvdesign.base.progress import watched_by
from pvdesign.cells.modules import pieces
from pvdesign.design.design import Design
from pvdesign.design.files import design_to_toml
from pvdesign.studies.candidates import makers
from pvdesign.studies.parts.brief import Brief, with_parts_of
from pvdesign.studies.parts.options import Option, options_for
from pvdesign.wording import options as words
from pvdesign.wording.progress import STAGES


@dataclass(frozen=True)
class Parts:
    """`cell`, `harvester` and `storage` are ids, and `design` is the text of a whole design file."""

    title: str
    why: str
    cell: str
    modules: int
    modules_in_series: int
    footprint_mm: tuple[float, float]
    harvester: str
    storage: str
    storage_parts: int
    design: str

    def as_json(self) -> dict[str, Any]:
        return vars(self) | {"footprint_mm": list(self.footprint_mm)}


@dataclass(frozen=True)
class PartsOption(Parts):
    """`cost` is of its priced parts, once the cell, the harvester and the storage are among them."""

    chance_pct: float
    least_light_pct: float
    first_start_h: float | None
    dark_autonomy_h: float | None
    parts: int
    cost: float | None
    # The share of its kind's rooms or of its survey's places, if the design is for many rooms.
    working_pct: float | None = None
    # How many parts `cost` leaves out for want of a price.
    unpriced_parts: int | None = None


@dataclass(frozen=True)
class FoundParts:
    """`options` has the best first. If it is empty, `closest` has what would work after one change."""

    options: tuple[PartsOption, ...]
    closest: tuple[Parts, ...]
    notes: tuple[str, ...]
    warnings: tuple[str, ...]

    def as_json(self) -> dict[str, Any]:
        return {
            "options": [option.as_json() for option in self.options],
            "closest": [parts.as_json() for parts in self.closest],
            "notes": list(self.notes),
            "warnings": list(self.warnings),
        }


def find_parts(
    design: Design,
    *,
    within_mm: tuple[float | None, ...] | None = None,
    years: float | None = None,
    cell: str | Iterable[str] = (),
    harvester: str | Iterable[str] = (),
    storage: str | Iterable[str] = (),
    no_lithium: bool = False,
    without_makers: str | Iterable[str] = (),
    own_cells: bool = True,
    progress: Callable[[float, str], None] | None = None,
) -> FoundParts:
    """Green designs in whole modules and catalogue parts, for the design's device, room and aim.

    `within_mm` is a width, a height and any depth, and `years` the life; both default to the design's.
    `cell`, `harvester` and `storage` hold a part to one id, or to a few. These and the other filters take the
    place of those in the design's `[brief]`, and each option keeps them. `progress` is given the share that
    is done, and a few words on what is being done.
    """
    if within_mm is not None:
        if isinstance(within_mm, str) or not isinstance(within_mm, Iterable) or len(within_mm) not in (2, 3):
            raise InputError("within_mm must be a width and a height, such as (80, 60), and may add a depth")
        design = design.replace(
            cell=design.cell.replace(**dict(zip(words.SPACE_FIELDS, within_mm, strict=False)))
        )
    if years is not None:
        design = design.replace(aim=design.aim.replace(years=years))
    lists = {"cells": cell, "harvesters": harvester, "storage": storage, "without_makers": without_makers}
    wishes: dict[str, Any] = {key: ids for key, given in lists.items() if (ids := _several(given))}
    wishes |= {"no_lithium": True} if no_lithium else {}
    wishes |= {} if own_cells else {"own_cells": False}
    design = design.replace(brief=design.brief.replace(**wishes))
    for maker in design.brief.without_makers:
        if maker.casefold() not in map(str.casefold, known := makers(design)):
            raise InputError(f"no part is made by '{maker}'. The makers are {', '.join(known)}")
    tell = progress or (lambda *_: None)
    with watched_by(lambda done, stage: tell(done, STAGES[stage])):
        found = options_for(Brief.of(design))
    tell(1, STAGES["done"])
    return FoundParts(
        tuple(_option(design, option) for option in found.options),
        tuple(
            _parts(with_parts_of(design, given.design), *words.concession_words(design, given))
            for given in found.concessions
        ),
        tuple(words.notes(found)),
        () if found.options else (words.nothing_fits(found),),
    )


def _several(given: str | Iterable[str]) -> tuple[str, ...]:
    return (given,) if isinstance(given, str) else tuple(given)


def _parts(design: Design, title: str, why: str) -> Parts:
    (modules, layout), values = pieces(design.panel.cell, design.cell), design.storage.values
    return Parts(
        title=title,
        why=why,
        cell=design.cell.id,
        modules=modules.count,
        modules_in_series=modules.series,
        footprint_mm=layout.footprint_mm,
        harvester=design.harvester.id,
        storage=design.storage.id or "",
        storage_parts=values["series"] * values["parallel"],
        design=design_to_toml(design),
    )


def _option(design: Design, option: Option) -> PartsOption:
    whole = option.tally.bill
    return PartsOption(
        **vars(_parts(with_parts_of(design, option.design), words.title(option), words.why(option))),
        chance_pct=option.chance_pct,
        least_light_pct=100 * option.light_share,
        first_start_h=option.first_start_h,
        dark_autonomy_h=option.dark_autonomy_h,
        parts=option.tally.parts,
        cost=whole.amount if whole else None,
        unpriced_parts=whole.unpriced if whole else None,
        working_pct=option.rooms.working_pct if option.rooms else None,
    )
