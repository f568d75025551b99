"""Why a design runs out. The verdict adds when it does."""

import math

from pvdesign.base.formats import duration, figure, si
from pvdesign.simulation.findings import cases
from pvdesign.simulation.findings.figures import Flows
from pvdesign.simulation.findings.finding import AnyFinding, Finding
from pvdesign.simulation.system import System
from pvdesign.studies.blame import least_cell_V
from pvdesign.wording.findings.said import Cases, Said, volts

_RUNS_OUT = "It runs out"


def too_few_cells(system: System, needed_V: float, what: str) -> tuple[str, str]:
    """The reason and the way out, where the cell's voltage is too low."""
    voc_V = float(system.circuit.supply.voc_V[system.bright_level])
    # Under load a cell gives less than its open-circuit voltage.
    count = math.floor(needed_V / max(0.97 * voc_V, 1e-12) * system.panel.cells_in_series) + 1
    digits = 2 if voc_V < 0.97 * needed_V else 4
    return (
        f"{figure(voc_V, digits)} V at {figure(system.lux_at(system.bright_level))} lx is below {what}",
        f"use at least {count} cells in series" if count <= 200 else "use more light or another cell",
    )


def _low_voltage(found: AnyFinding, system: System) -> Said:
    needed_V, is_diode = least_cell_V(system), system.circuit.converter.kind == "diode"
    what = "it takes to charge through the diode" if is_diode else "the harvester needs"
    return Said(_RUNS_OUT, *too_few_cells(system, needed_V, f"the {volts(needed_V)} that {what}"))


def _leakage(found: Finding[Flows], system: System) -> Said:
    store, storage_V = system.circuit.store, found.figures.volts
    leakage, load = (
        si(power_W / storage_V, "A") for power_W in (found.figures.leakage_W, found.figures.load_W)
    )
    heat = f" at {figure(store.temperature_C)} °C" * (store.leakage_factor(store.temperature_C) > 1.5)
    return Said(
        _RUNS_OUT,
        f"the storage leaks {leakage}{heat}, while the device uses only {load}",
        "use a part that leaks less" + ", or keep it cooler" * bool(heat),
    )


def _share(part_W: float, whole_W: float) -> str:
    pct = 100 * part_W / whole_W if part_W > 1e-12 else 0
    return "nothing" if not pct else f"only {figure(pct, 2)} %" if pct < 99.5 else "barely all"


def _harvester_loss(found: Finding[Flows], system: System) -> Said:
    share, harvested = (
        _share(found.figures.supplied_W, found.figures.harvested_W),
        si(found.figures.harvested_W, "W"),
    )
    return Said(
        _RUNS_OUT, f"the harvester passes on {share} of the cell's {harvested}", "try another harvester"
    )


def _low_charge(found: AnyFinding, system: System) -> Said:
    circuit = system.circuit
    reached_V = float(circuit.supply.voc_V[system.bright_level]) - circuit.converter.diode_drop_V
    reason = (
        "through the diode the cell charges the storage only to "
        f"{volts(reached_V)} of {volts(circuit.store.full_V)}"
    )
    return Said(_RUNS_OUT, reason, "use more cells in series, or a harvester chip")


def after_losses(flows: Flows, system: System) -> str:
    """A device that draws its current at a lower voltage than it is rated at may gain more than is lost."""
    gains = flows.supplied_W * system.circuit.demand.power_W > 1.001 * flows.harvested_W * flows.needed_W
    return f"at the storage's {volts(flows.volts)} and after losses" if gains else "after losses"


def _too_little_light(found: Finding[Flows], system: System) -> Said:
    """It quotes the same two powers as the figures under it, and puts the losses as a share."""
    if not system.circuit.store.rechargeable or system.design.aim.may_stop:
        return Said(_RUNS_OUT, "the cell is too small for this light", "use a larger one, or ask less of it")
    flows, load_W = found.figures, system.circuit.demand.power_W
    reason = f"it harvests {si(flows.harvested_W, 'W')}, and the device uses {si(load_W, 'W')}"
    if flows.harvested_W > 0.9 * load_W:
        share = _share(flows.supplied_W, flows.needed_W)
        reason += f", but {after_losses(flows, system)} it gets {share} of what it needs"
    return Said(_RUNS_OUT, reason)


def _storage_too_small(found: AnyFinding, system: System) -> Said:
    if not system.circuit.store.rechargeable:
        return Said(_RUNS_OUT, "the primary cell is too small")
    lasts_s = float(system.circuit.dark_time_s(from_J=system.circuit.charged_J))
    if lasts_s < 1:
        return Said(_RUNS_OUT, "there is no storage to carry it through the dark")
    return Said(
        _RUNS_OUT,
        f"the storage is too small for the dark spells, with charge for only {duration(lasts_s / 3600)}",
    )


CASES: Cases = {
    cases.DARK: lambda *_: Said(_RUNS_OUT, "the room has no light", "add a lamp or daylight"),
    cases.COVERED: lambda *_: Said(_RUNS_OUT, "no light that the cell can use reaches it", "check its cover"),
    cases.LOW_VOLTAGE: _low_voltage,
    cases.LEAKAGE: _leakage,
    cases.HARVESTER_LOSS: _harvester_loss,
    cases.LOW_CHARGE: _low_charge,
    cases.TOO_LITTLE_LIGHT: _too_little_light,
    cases.DIM_SEASON: lambda *_: Said(_RUNS_OUT, "the year has enough light, but its darkest weeks don't"),
    cases.STORAGE_TOO_SMALL: _storage_too_small,
    cases.PRIMARY_LIFE: lambda *_: Said(
        _RUNS_OUT,
        "a primary cell runs down in the end",
        "choose rechargeable storage, or set the aim to a number of years",
    ),
    cases.SHELF_ENDS: lambda *_: Said(
        _RUNS_OUT, "the primary cell's shelf life ends first", "choose rechargeable storage"
    ),
    cases.ANY_SIZE_LEAKS: lambda *_: Said(
        _RUNS_OUT,
        "storage of this type leaks too much at any size that bridges the dark spells",
        "use a larger cell or another type",
    ),
    cases.NO_WINDOW: lambda *_: Said(
        _RUNS_OUT, "the range that works is too narrow to rely on", "use a larger cell"
    ),
}
