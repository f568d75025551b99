"""A modelled prototype and three weeks of its log, to try the check on. Nothing in it was measured."""

from dataclasses import replace
from functools import cache

import numpy as np

from pvdesign.base.arrays import floats
from pvdesign.base.year import DAY_S, HOUR_S
from pvdesign.design.design import Design
from pvdesign.power.stepper import Stepper
from pvdesign.power.timeline import Timeline
from pvdesign.simulation.calibration import drained
from pvdesign.simulation.exposure import supply
from pvdesign.simulation.system import System

FILE_NAME = "modelled-prototype.csv"
HARVEST, DRAIN = 0.8, 1.4
_DAYS, _STEP_S = 21, 600


@cache
def example_design() -> Design:
    """The design whose modelled log the Rig data page shows as an example."""
    return Design(
        name="Modelled prototype",
        cell={"id": "amorton-am-1815ca", "area_cm2": 28.2},
        room={
            "lamps": [
                {"source": "led-b3", "illuminance_lx": 300, "on": "08:00", "off": "18:00", "days": "weekdays"}
            ]
        },
        harvester={"id": "aem10941"},
        storage={
            "capacitance_F": 3.3,
            "max_V": 5.0,
            "full_V": 4.5,
            "cutoff_V": 2.8,
            "restart_V": 3.04,
            "leakage_uA": 1,
        },
        load={"sleep_uA": 3, "events": [{"charge_uC": 1200, "period_s": 300, "peak_mA": 12}]},
    )


@cache
def example_log() -> bytes:
    """A modelled log: office hours that vary by the day, from a Monday, read with 10 mV of noise."""
    system, random = System.of(example_design()), np.random.default_rng(3)
    time_s = np.arange(0, _DAYS * DAY_S, _STEP_S)
    day, hour = time_s // DAY_S, time_s % DAY_S / HOUR_S
    on, off, level = (
        random.normal(mean, spread, _DAYS)[day] for mean, spread in ((8, 0.5), (18, 1), (290, 45))
    )
    lux = (level * random.normal(1, 0.05, day.size) * ((hour > on) & (hour < off) & (day % 7 < 5))).round()
    spectrum = system.exposure.spectrum
    levels, step = np.unique(lux, return_inverse=True)
    photocurrent = system.panel.photocurrent_A_cm2([spectrum], [levels / spectrum.efficacy_lm_W])
    circuit = drained(
        replace(system.circuit, supply=supply(system.panel, photocurrent).times(HARVEST)), DRAIN
    )
    run = Stepper(circuit).run(Timeline(step, floats(np.full(lux.size, _STEP_S))), 0.7 * circuit.full_J)
    volts = circuit.voltage_V(run.energy_J[:-1]) + random.normal(0, 0.01, lux.size)
    times = np.datetime_as_string(np.datetime64("2025-03-03T00:00") + time_s.astype("m8[s]"), "m")
    rows = (
        f"{time.replace('T', ' ')},{light:.0f},{V:.2f}"
        for time, light, V in zip(times, lux, volts, strict=True)
    )
    head = ("# Modelled, not measured.", "Time,Illuminance (lx),Storage voltage (V)")
    return "\n".join([*head, *rows, ""]).encode()
