"""The modules on the product, to scale: rectangles in per cent of the drawing, for a template to place."""

import math
from dataclasses import dataclass

import numpy as np

from pvdesign.cells.cover import Cover
from pvdesign.cells.modules import Layout, pieces
from pvdesign.cells.strip import covered_shares
from pvdesign.design.design import Design
from pvdesign.light.spectrum import GRID_NM

# More than this are too small to tell apart, and are drawn as one area.
_MOST_DRAWN = 600
# Roughly where a screen's red, green and blue lie.
_PRIMARIES_NM = ((590, 660), (510, 570), (430, 480))
Box = tuple[float, float, float, float]


@dataclass(frozen=True)
class Piece:
    """`cells` side by side if `is_row`, and else one above the other."""

    box: Box
    is_round: bool = False
    cells: int = 1
    is_row: bool = False


@dataclass(frozen=True)
class ProductDrawing:
    """A box is left, top, width and height. `measured_mm` is the space, or else the modules."""

    width_mm: float
    height_mm: float
    measured_mm: tuple[float, float]
    space: Box
    modules: Box
    pieces: list[Piece]
    strip: Box | None
    tint: str | None
    fits: bool


def drawing(design: Design) -> ProductDrawing:
    """The modules are centred in the space."""
    cell, mounting, strip = design.panel.cell, design.cell, design.cell.strip
    modules, layout = pieces(cell, mounting)
    used = layout.footprint_mm
    space = [side if math.isinf(room) else room for side, room in zip(used, mounting.space_mm, strict=True)]
    width, height = max(used[0], space[0]), max(used[1], space[1])

    def box(x: float, y: float, w: float, h: float, around: tuple[float, float] = used) -> Box:
        left, top = x + (width - around[0]) / 2, y + (height - around[1]) / 2
        return 100 * left / width, 100 * top / height, 100 * w / width, 100 * h / height

    is_round = cell.outline_mm is not None and math.isclose(
        100 * cell.area_cm2, math.pi / 4 * math.prod(cell.outline_mm), rel_tol=0.01
    )
    drawn, covered = [Piece(box(0, 0, *used))], None
    if modules.count <= _MOST_DRAWN:
        cells = design.panel.cells_in_series // modules.series
        rows = _cells_in_a_row(design, layout)
        drawn = [
            Piece(box(*place), is_round, 1 if is_row is None else cells, bool(is_row))
            for place, is_row in zip(layout.places_mm, rows, strict=True)
        ]
    if strip and strip.width_mm:
        is_level = strip.edge in ("top", "bottom")
        w, h = (
            (used[0], min(strip.width_mm, used[1])) if is_level else (min(strip.width_mm, used[0]), used[1])
        )
        covered = box((used[0] - w) * (strip.edge == "right"), (used[1] - h) * (strip.edge == "bottom"), w, h)
    measured = (space[0], space[1])
    return ProductDrawing(
        width, height, measured, box(0, 0, *measured, around=measured), box(0, 0, *used), drawn, covered,
        _tint(mounting.cover) if mounting.cover else None, layout.fits(mounting.space_mm),
    )  # fmt: skip


def _cells_in_a_row(design: Design, layout: Layout) -> list[bool | None]:
    """Only a strip's direction says which way a module's cells lie."""
    if not (strip := design.cell.strip):
        return [None] * len(layout.places_mm)
    return [is_along == (strip.edge in ("top", "bottom")) for _, is_along in covered_shares(layout, strip)]


def _tint(cover: Cover) -> str:
    """An impression of the cover's hue, and no colorimetry."""
    passed = np.array(
        [cover.on_grid[(low <= GRID_NM) & (high >= GRID_NM)].mean() for low, high in _PRIMARIES_NM]
    )
    return "#" + bytes((255 * passed / max(passed.max(), 1e-9)).astype(np.uint8)).hex()
