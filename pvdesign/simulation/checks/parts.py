"""Whether the parts are ones that the brief allows, and the cell can be bought and fits on the product."""

from collections.abc import Iterator

from pvdesign.cells.modules import UNLIMITED, area_of_cm2, closest_layout, module_mm, whole_modules
from pvdesign.power.harvester import Harvester
from pvdesign.simulation.findings import cases
from pvdesign.simulation.findings.figures import Footprint, RuledOut
from pvdesign.simulation.findings.finding import AnyFinding
from pvdesign.simulation.simulation import Simulation

# A module stretched further than this says little about any part that its maker could supply.
_FARTHEST_STRETCH = 20


def brief(simulation: Simulation) -> Iterator[AnyFinding]:
    """Finds each part that the design's brief rules out."""
    design, cell = simulation.system.design, simulation.system.panel.cell
    wishes, storage = design.brief, design.storage
    if not design.allows_cell(cell):
        yield cases.RULED_OUT.found("risk", RuledOut("cell"))
    if not wishes.allows_harvester(Harvester.library()[design.harvester.id]):
        yield cases.RULED_OUT.found("risk", RuledOut("harvester"))
    if not wishes.allows_storage(storage.entry):
        yield cases.RULED_OUT.found("risk", RuledOut("storage"))
    if storage.backup and not wishes.allows_backup(storage.library()[storage.backup]):
        yield cases.RULED_OUT.found("risk", RuledOut("backup cell"))


def cell(simulation: Simulation) -> Iterator[AnyFinding]:
    """Finds a cell that isn't sold, isn't sold in this size, or doesn't fit its space."""
    panel = simulation.system.panel
    part, mounting = panel.cell, panel.mounting
    if part.kind == "upper bound" and mounting.shunt_ohm_cm2 is None:
        yield cases.UPPER_BOUND.found("risk", None)
    space_mm = mounting.space_mm
    modules = whole_modules(part, mounting) if part.can_be_bought else None
    if part.can_be_bought and not modules and panel.total_cm2:
        count = panel.total_cm2 / part.area_cm2
        yield cases.STRETCHED.found("risk" if count > _FARTHEST_STRETCH else "note", None)
    if space_mm == UNLIMITED:
        return
    if modules:
        layout = closest_layout(module_mm(part), modules.count, space_mm)
        if not layout.fits(space_mm):
            yield cases.OVERHANGS.found("stop", Footprint(layout.footprint_mm))
    elif panel.total_cm2 > area_of_cm2(space_mm):
        yield cases.TOO_LARGE.found("stop", None)
