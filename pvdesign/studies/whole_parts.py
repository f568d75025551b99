"""Sizing in what can be ordered: whole modules, and storage parts from the library."""

import math
from collections.abc import Iterator

from pvdesign.base.errors import InputError
from pvdesign.base.formats import round_up
from pvdesign.cells.modules import whole_modules, with_modules
from pvdesign.design.design import Design
from pvdesign.power.storage import Storage
from pvdesign.studies.criteria import works
from pvdesign.studies.sizing import Sizer, least

MOST_STRINGS = 1000


def modules_in_series(design: Design) -> int:
    """The whole number of modules that comes nearest to the design's cells in series."""
    return max(round(design.panel.cells_in_series / design.panel.cell.cells_in_series), 1)


def with_strings(design: Design, strings: int, series: int | None = None) -> Design:
    series = series or modules_in_series(design)
    return design.replace(cell=with_modules(design.cell, design.panel.cell, series, strings))


def in_whole_modules(design: Design) -> Design:
    """With the number of modules that comes nearest to its area, if its cell is sold."""
    cell = design.panel.cell
    if not cell.can_be_bought:
        return design
    strings = round(design.panel.total_cm2 / cell.area_cm2 / modules_in_series(design))
    return with_strings(design, min(max(strings, 1), MOST_STRINGS))


def least_modules(design: Design, by_area: Sizer | None = None) -> Design | None:
    """The design with the fewest whole modules that work, with its margin. `None` if its cell isn't sold."""
    cell, series = design.panel.cell, modules_in_series(design)
    if not cell.can_be_bought or series * cell.cells_in_series > 200:
        return None
    one = with_strings(design, 1)
    # Where the wiring stays, the least area of the design itself has usually been found already.
    is_as_wired = by_area and one.panel.cells_in_series == design.panel.cells_in_series
    sized = by_area.least(digits=4) if by_area and is_as_wired else least(one, "area", digits=4)
    if sized is None:
        return None
    first = max(math.ceil(sized.design.panel.total_cm2 / one.panel.total_cm2 / 1.001), 1)
    tries = (with_strings(design, strings) for strings in range(first, min(first + 2, MOST_STRINGS + 1)))
    return next(filter(works, tries), None)


def in_place_of(storage: Storage, part_id: str, **wiring: int | None) -> Storage | None:
    """A library part where this storage was, or `None` if its voltages don't reach the cut-off.

    A cut-off that the design gives is where its device stops, so it stays as a floor.
    """
    part = Storage(id=part_id, temperature_C=storage.temperature_C, **wiring)
    cutoff_V = (
        storage.cutoff_V
        if (storage.cutoff_V or 0) > part.store.knots_V[int(not part.store.ships_empty)]
        else None
    )
    try:
        return part.replace(cutoff_V=cutoff_V, backup=storage.backup if part.store.rechargeable else None)
    except InputError:
        return None


def is_catalogue_part(storage: Storage) -> bool:
    return bool(storage.id) and not storage.is_edited


def least_part(design: Design) -> Design | None:
    """The design with the smallest library storage of its own chemistry that works, with its margin."""
    sized = least(design, "storage") if is_catalogue_part(design.storage) else None
    if sized is None:
        return None
    margin = 1 + design.sizing.margin_pct / 100
    least_J = sized.design.storage.store.usable_J / (1 if margin > 1 else 1.5)
    parts = sorted(
        (part for part in _relatives(design.storage) if part.store.usable_J >= least_J),
        key=_bulk,
    )
    return next(filter(works, (design.replace(storage=part) for part in parts[:8])), None)


def _relatives(storage: Storage) -> Iterator[Storage]:
    """Parts that take its place with the same thresholds, alone or up to four in parallel."""
    for key, entry in Storage.library().items():
        if entry.values.get("chemistry") != storage.values.get("chemistry"):
            continue
        for parallel in (None, 2, 3, 4):
            try:
                part = storage.replace(id=key, parallel=parallel)
            except InputError:
                break
            if abs(part.store.full_V / storage.store.full_V - 1) < 0.15:
                yield part


def with_more_cell(design: Design, factor: float) -> Design:
    """At least this many times the cell: in whole modules if it is sold, and else as a round area."""
    panel = design.panel
    if panel.cell.can_be_bought and whole_modules(panel.cell, design.cell):
        strings = math.ceil(factor * panel.total_cm2 / with_strings(design, 1).panel.total_cm2 - 0.02)
        return with_strings(design, min(strings, MOST_STRINGS))
    return design.with_area(min(round_up(factor * design.cell.area_cm2, 2), 1e5))


def with_more_storage(design: Design, factor: float) -> Design:
    """The same for the storage: a larger library part or several, or else a round size."""
    storage = design.storage
    if is_catalogue_part(storage):
        parts = [
            part for part in _relatives(storage) if part.store.usable_J >= factor * storage.store.usable_J
        ]
        return design.replace(storage=min(parts, key=_bulk, default=storage))
    return design.replace(storage=storage.resized(min(round_up(factor * storage.size, 2), 1e5)))


def _bulk(part: Storage) -> float:
    """Orders parts by their energy, with one part ahead of several that hold a little less."""
    return float(part.store.usable_J * part.values["parallel"] ** 0.5)
