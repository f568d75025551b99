"""How the modules lie on the product, and what a strip or a cover costs."""

import math
from collections.abc import Sequence

from pvdesign.base.formats import figure
from pvdesign.cells.modules import Modules, pieces, whole_modules
from pvdesign.design.design import Design
from pvdesign.studies.covering import cover_cost, strip_cost
from pvdesign.wording.amounts import counted
from pvdesign.wording.summary import Figure


def size_mm(sides_mm: Sequence[float]) -> str:
    return " × ".join(figure(side, 4 if side >= 100 else 3) for side in sides_mm) + " mm"


def wiring(modules: Modules) -> str:
    """A sentence, or nothing for a single module."""
    if modules.series > 1 and modules.parallel > 1:
        return f"{modules.parallel} strings in parallel, each of {modules.series} in series."
    return f"All {modules.count} in {'series' if modules.series > 1 else 'parallel'}." * (modules.count > 1)


def piece_count(design: Design) -> str:
    """ "3 modules", or "1 custom part"."""
    cell = design.panel.cell
    noun = (
        "custom part"
        if not whole_modules(cell, design.cell)
        else "module"
        if cell.can_be_bought
        else "sample"
    )
    return counted(pieces(cell, design.cell)[0].count, noun)


def pieces_in_all(design: Design) -> str:
    """ "3 modules, 75 × 40 mm in all"."""
    return f"{piece_count(design)}, {size_mm(pieces(design.panel.cell, design.cell)[1].footprint_mm)} in all"


def layout_caption(design: Design) -> str:
    cell = design.panel.cell
    modules = pieces(cell, design.cell)[0]
    said = [f"To scale: {pieces_in_all(design)}.", wiring(modules)]
    said += ["The outline isn't known, so a square is assumed."] * (not cell.outline_mm)
    said += ["They lie edge to edge: leave room for contacts and tolerances."] * (modules.count > 1)
    return " ".join(filter(None, said))


def overhang(design: Design) -> str:
    """A sentence if the modules don't fit the space, and else nothing."""
    layout, space = pieces(design.panel.cell, design.cell)[1], design.cell.space_mm
    if layout.fits(space):
        return ""
    sides = zip(layout.footprint_mm, space, ("width", "height"), strict=True)
    more = [
        f"{math.ceil(10 * (used - room) - 1e-6) / 10:g} mm more {side}"
        for used, room, side in sides
        if used > room
    ]
    return f"The cells don't fit the space: they need {' and '.join(more)}."


def _lost(value_pct: float) -> str:
    return f"{figure(round(value_pct, 1))} %"


def cost_figures(design: Design) -> list[Figure]:
    found = []
    if (cost := strip_cost(design)) and (strip := design.cell.strip):
        along, across = (", as designed" * (strip.runs == runs) for runs in ("along", "across"))
        found += [
            Figure("The strip blocks", _lost(cost.light_pct), "of the light", "Over all the cells."),
            Figure(
                "Strip along the string", _lost(cost.along_pct), f"of the harvest is lost{along}",
                "Each cell of a module loses the same share, so its current falls by that share alone.",
            ),
            Figure(
                "Strip across the string", _lost(cost.across_pct), f"of the harvest is lost{across}",
                "One cell is darkened, and it throttles all the others in series with it.",
            ),
        ]  # fmt: skip
    if lost := cover_cost(design):
        found.append(
            Figure(
                "Coloured cover", _lost(lost[1]), f"of the harvest is lost, and {_lost(lost[0])} of the lux",
                "Under this room's light. The cell and the eye weigh colours differently.",
            )
        )  # fmt: skip
    return found


def cost_notes(design: Design) -> list[str]:
    notes, cover = [], design.cell.cover
    if design.panel.shaded:
        notes.append(
            "A darkened cell passes current only through its shunt, which is rarely measured. So the cost "
            "across a string is an estimate: cover a sample to check it."
        )
    if cover:
        notes.append(
            f"'{cover.name}' is known from {cover.wavelength_nm[0]:.0f} to {cover.wavelength_nm[-1]:.0f} nm, "
            "and is assumed to keep its last value beyond."
        )
    return notes
