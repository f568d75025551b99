"""A result hour by hour, for charts and for download."""

from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from pvdesign.base.arrays import Array
from pvdesign.base.year import DAYS, HOUR_S, HOURS, START
from pvdesign.cells.lookup import max_power_W
from pvdesign.design.design import Design
from pvdesign.simulation.simulation import simulate


@dataclass(frozen=True, eq=False)
class Hourly:
    """A design's year in 8,760 hours of standard time. Powers are means, and charges each hour's lowest."""

    illuminance_lx: Array
    irradiance_W_m2: Array
    harvested_uW: Array
    charge_pct: Array
    first_year_charge_pct: Array
    storage_V: Array
    uptime_pct: Array
    clock_shift_h: Array

    def columns(self) -> dict[str, list[str] | list[float]]:
        """The series by name, with each hour's number and date, for a table."""
        hours = np.datetime64(START, "h") + np.arange(HOURS)
        dates = [text[5:].replace("T", " ") + ":00" for text in np.datetime_as_string(hours).tolist()]
        series = {key: values.tolist() for key, values in vars(self).items() if values.size == HOURS}
        return {"hour_of_year": list(range(HOURS)), "month_day_standard_time": dates, **series}

    def by_clock(self, series: Array) -> Array:
        """An hourly series as a table, with a row for each day and a column for each hour of the clock."""
        hours = np.arange(HOURS) - np.repeat(self.clock_shift_h.round().astype(np.intp), 24)
        return series[hours % HOURS].reshape(DAYS, 24)


@lru_cache(maxsize=16)
def hourly(design: Design) -> Hourly:
    """A design's year, hour by hour."""
    simulation = simulate(design)
    system, balance = simulation.system, simulation.balance
    circuit, panel, light = system.circuit, system.panel, system.exposure
    firsts = np.searchsorted(light.year.edges_s, np.arange(HOURS) * HOUR_S)

    def mean(series: Array) -> Array:
        return np.add.reduceat(series * light.duration_s, firsts) / HOUR_S

    def lowest(energy_J: Array) -> Array:
        return np.minimum.reduceat(np.minimum(energy_J[:-1], energy_J[1:]), firsts)

    return Hourly(
        illuminance_lx=mean(light.year.lux.sum(axis=0)),
        irradiance_W_m2=mean(light.irradiance_W_m2.sum(axis=0)),
        harvested_uW=1e6 * panel.harvest_factor * mean(max_power_W(panel, light.photocurrent_A_cm2(panel))),
        charge_pct=circuit.charge_pct(lowest(balance.run.energy_J)),
        first_year_charge_pct=circuit.charge_pct(lowest(balance.first.energy_J)),
        storage_V=circuit.voltage_V(lowest(balance.run.energy_J)),
        uptime_pct=np.clip(100 - 100 * mean(balance.down_s / light.duration_s), 0, 100),
        clock_shift_h=light.year.clock_shift_h,
    )
