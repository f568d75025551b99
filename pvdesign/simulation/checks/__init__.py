"""What can stop a real board. Each check takes a simulation and yields its findings."""

from collections.abc import Callable, Iterable, Iterator

from pvdesign.simulation.checks import energy, parts, pulses, starting, voltages, wear
from pvdesign.simulation.findings.finding import AnyFinding
from pvdesign.simulation.simulation import Simulation

BoardCheck = Callable[[Simulation], Iterator[AnyFinding]]
# These ask only whether the parts suit each other, whatever the cell's size.
PAIRING_CHECKS: tuple[BoardCheck, ...] = (voltages.chip, voltages.diode, wear.temperature, voltages.device)
# The quickest come first, so that a search can stop at the first fault.
CHECKS: tuple[BoardCheck, ...] = (
    parts.cell,
    *PAIRING_CHECKS,
    starting.restart,
    energy.aim,
    pulses.events,
    starting.from_empty,
    voltages.backup,
    wear.cycles,
    wear.shelf_life,
)


def checked(simulation: Simulation, checks: Iterable[BoardCheck] = CHECKS) -> Iterator[AnyFinding]:
    """The findings of these checks, each worked out only when it is asked for."""
    for check in checks:
        yield from check(simulation)
