"""A design as a circuit board: how its chip is set, and what feeds its device."""

from dataclasses import dataclass
from functools import lru_cache
from typing import Any, Literal

from pvdesign.design.design import Design
from pvdesign.power.chip_settings import (
    Settings,
    Thresholds,
    chip_settings,
    datasheets,
    settable,
    thresholds_of,
)
from pvdesign.power.load import Demand

Regulator = Literal["none", "linear", "switching", "in chip"]
# Rounding to E96, and room for the parts' tolerances, move a threshold by less than this.
_NOTICEABLE = 0.045


@dataclass(frozen=True, eq=False)
class Board:
    """A design as it would be built. `sheet` and `settings` are those of a chip that was checked."""

    design: Design
    sheet: dict[str, Any]
    settings: Settings | None
    regulator: Regulator

    @property
    def thresholds(self) -> Thresholds:
        """The thresholds as the chip is really set, or else as the design has them."""
        return self.settings.thresholds if self.settings else thresholds_of(self.design.storage)

    @property
    def tracking_pct(self) -> float:
        return self.settings.tracking_pct if self.settings else self.design.harvester.converter.tracking_pct

    @property
    def has_window(self) -> bool:
        """Whether something must stop the charging and the device at set voltages."""
        storage = self.design.storage
        return storage.store.rechargeable and not storage.is_ideal

    @property
    def as_set(self) -> Design:
        """The design with the thresholds and the tracking that its chip can be set to."""
        found = settable(self.design.harvester, self.design.storage)
        return self.design.replace(harvester=found[0], storage=found[1]) if found else self.design

    @property
    def departs(self) -> bool:
        """Whether the chip can't be set as the design asks, by more than rounding."""
        asked, real = (
            (*thresholds_of(d.storage), d.harvester.converter.tracking_pct)
            for d in (self.design, self.as_set)
        )
        return any(abs(a - b) > _NOTICEABLE * b for a, b in zip(asked, real, strict=True))


def peak_mA(demand: Demand) -> float:
    """The device's highest known current."""
    return max((pulse.peak_mA for pulse in (*demand.events, demand.boot) if pulse), default=0)


@lru_cache(maxsize=16)
def board(design: Design) -> Board:
    """The board that a design describes."""
    demand, sheet = design.load.demand, datasheets().get(design.harvester.id, {})
    regulator: Regulator = "switching" if demand.regulator_efficiency else design.load.regulator
    if regulator == "linear" and design.storage.store.full_V <= demand.voltage_V:
        regulator = "none"
    # A backup cell joins after the chip, so it can't feed the chip's own regulator.
    suits_buck = regulator == "switching" and not design.storage.backup
    suits_buck &= peak_mA(demand) <= sheet.get("buck", {}).get("highest_mA", -1)
    settings = chip_settings(design.harvester, design.storage, demand.voltage_V if suits_buck else None)
    return Board(design, sheet, settings, "in chip" if settings and settings.output_V else regulator)
