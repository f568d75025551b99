"""Gliding through a band, and skipping days that repeat, give what single steps give."""

import numpy as np
import pytest

from pvdesign import Design
from pvdesign.power.run import RunLog
from pvdesign.power.stepper import Stepper
from pvdesign.simulation.system import System


@pytest.mark.parametrize(("share", "is_on"), [(1.0, True), (0.5, True), (0.0, False)])
@pytest.mark.parametrize("storage", ["lic-250f", "lto-40mah", "supercap-10f"])
def test_a_glide_changes_nothing(monkeypatch, storage, share, is_on):
    system = System.of(
        Design(
            cell={"id": "amorton-am-1454", "area_cm2": 10.941},
            room={"daylight": {"factor_pct": 2, "site": "sand-point"}},
            harvester={"id": "aem10941"},
            storage={"id": storage},
            load={"sleep_uA": 15},
        )
    )
    stepper = Stepper(system.circuit)
    start_J = share * system.circuit.full_J
    start_J = max(start_J, 1.01 * system.circuit.cutoff_J) if is_on else start_J
    glided = stepper.run(system.year, start_J, is_on)
    monkeypatch.setattr(Stepper, "_glide", lambda self, log, state: None)
    stepped = stepper.run(system.year, start_J, is_on)
    assert np.array_equal(glided.energy_J, stepped.energy_J)
    assert np.array_equal(glided.down_s, stepped.down_s)
    assert glided.time_s == pytest.approx(stepped.time_s, rel=1e-9)
    assert glided.outages_s == stepped.outages_s


WEEKDAYS = {"source": "led-b3", "illuminance_lx": 400, "on": "08:00", "off": "18:00", "days": "weekdays"}
ROOMS = {
    "weekdays": {"lamps": [WEEKDAYS], "closed": [{"first": "07-20", "last": "08-09"}]},
    "over midnight": {"lamps": [WEEKDAYS | {"on": "20:00", "off": "03:00", "days": "daily"}]},
    "flicker": {
        "log": {"name": "l", "source": "led-b3", "start": "2025-01-06T00:00", "lux": [600, 0, 90] * 32}
    },
}


@pytest.mark.parametrize("is_on", [True, False])
@pytest.mark.parametrize("farad", [2e-4, 0.01, 0.3, 2])
@pytest.mark.parametrize("room", ROOMS)
def test_skipping_days_that_repeat_changes_nothing(monkeypatch, room, farad, is_on):
    system = System.of(
        Design(
            cell={"id": "amorton-am-1454", "area_cm2": 33},
            room=ROOMS[room],
            storage={"capacitance_F": farad, "max_V": 4.5, "leakage_uA": 1},
            load={"sleep_uA": 9, "boot": {"charge_uC": 20}},
        )
    )
    stepper, year, start_J = Stepper(system.circuit), system.year.merged, is_on * system.circuit.full_J
    repeat, skipped = RunLog.repeat, []
    monkeypatch.setattr(RunLog, "repeat", lambda log, *how: (skipped.append(how), repeat(log, *how)))
    quick = stepper.run(year, start_J, is_on)
    monkeypatch.setattr(RunLog, "is_periodic", lambda *_: False)
    stepped = stepper.run(year, start_J, is_on)
    assert skipped or (room, farad) == ("flicker", 2)
    assert quick.energy_J == pytest.approx(stepped.energy_J, rel=1e-9)
    assert quick.down_s == pytest.approx(stepped.down_s, abs=1e-3)
    assert quick.time_s == pytest.approx(stepped.time_s, rel=1e-6, abs=1e-3)
    assert np.ravel(quick.outages_s) == pytest.approx(np.ravel(stepped.outages_s), abs=1e-3)
    assert (quick.boots, quick.ends_on) == (stepped.boots, stepped.ends_on)
