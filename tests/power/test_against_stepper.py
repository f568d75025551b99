from functools import partial

import numpy as np
import pytest

from pvdesign.power.circuit import Circuit
from pvdesign.power.harvester import Harvester, Supply
from pvdesign.power.load import Load
from pvdesign.power.stepper import Stepper
from pvdesign.power.storage import Storage
from pvdesign.power.timeline import Timeline
from tests.power.second_by_second import Cell, chip_W, diode_W, simulate

HOUR = 3600
FOUR_CELLS, EIGHT_CELLS = Cell(0.16, 1e-11), Cell(0.32, 1e-10)
DAY = [(0, 8 * HOUR), (30e-6, HOUR), (120e-6, 7 * HOUR), (8e-6, 2 * HOUR), (0, 6 * HOUR)]
LONG_WEEKEND = [*DAY, (0, 40 * HOUR), *DAY, *DAY]
CHIP = Harvester(id="bq25570", efficiency_pct=80), partial(chip_W, efficiency=0.8)
DIODE = Harvester(id="diode"), diode_W
CURRENT = Load(sleep_uA=12), lambda volts: 12e-6 * volts
POWER = Load(average_uW=45), lambda volts: 45e-6
HUNGRY = Load(average_uW=600), lambda volts: 600e-6
BOOTING = Load(sleep_uA=12, boot={"charge_uC": 15_000}, off_uA=0.1), CURRENT[1]
HUNGRY_BOOTING = Load(sleep_uA=200, boot={"charge_uC": 20_000}, off_uA=2), lambda volts: 200e-6 * volts
SAVING = (
    Load(
        sleep_uA=2, events=[{"charge_uC": 600, "period_s": 60}], saving={"below_V": 3.3, "interval_factor": 5}
    ),
    lambda volts: (4e-6 if volts < 3.3 else 12e-6) * volts,
)

CASES = {
    "a cold start against the current while off, and a boot": (FOUR_CELLS, CHIP, BOOTING, 0.047, 0.0, 100),
    "a boot after every brown-out": (EIGHT_CELLS, DIODE, HUNGRY_BOOTING, 0.1, 4.5, 100),
    "reporting less often when low": (FOUR_CELLS, CHIP, SAVING, 0.1, 4.5, 100),
    "brown-out, then a cold start": (FOUR_CELLS, CHIP, CURRENT, 0.1, 4.5, 100),
    "a start from empty": (FOUR_CELLS, CHIP, POWER, 0.1, 0.0, 100),
    "brown-out every few minutes": (FOUR_CELLS, CHIP, HUNGRY, 0.1, 4.5, 100),
    "lossy charging": (FOUR_CELLS, CHIP, POWER, 0.47, 4.5, 70),
    "a cell above the storage voltage": (EIGHT_CELLS, CHIP, HUNGRY, 0.47, 4.5, 100),
    "a diode, levelling out below Voc": (EIGHT_CELLS, DIODE, CURRENT, 0.22, 4.5, 100),
}


def both(cell, harvester, load, farad, start_V, keeps_pct):
    """What the one-second stepper gives, and the product's circuit and run."""
    volts = {"full_V": 4.5, "cutoff_V": 2.2, "restart_V": 2.8}
    boot_C, off_A = 1e-6 * (load[0].boot.charge_uC if load[0].boot else 0), 1e-6 * (load[0].off_uA or 0)
    expected = simulate(
        LONG_WEEKEND, partial(harvester[1], cell), load[1],
        farad=farad, start_V=start_V, leak_A=1e-6, keeps=keeps_pct / 100, boot_C=boot_C, off_A=off_A, **volts,
    )  # fmt: skip

    light_A, level = np.unique([current for current, _ in LONG_WEEKEND], return_inverse=True)
    current_A = np.vectorize(lambda light, volts: cell.current_A(light, volts), otypes=[float])
    grid = np.linspace(0, 5, 2000)[:, None]
    supply = Supply(
        np.array([cell.voc_V(light) for light in light_A]),
        (grid * current_A(light_A, grid)).max(axis=0),
        partial(current_A, light_A),
    )
    storage = Storage(capacitance_F=farad, leakage_uA=1, charge_efficiency_pct=keeps_pct, **volts)
    circuit = Circuit(supply, harvester[0].converter, storage.store, load[0].demand)
    timeline = Timeline(level, np.array([float(seconds) for _, seconds in LONG_WEEKEND]))
    return (
        expected,
        circuit,
        Stepper(circuit).run(timeline, circuit.full_J if start_V else 0.0, is_on=start_V > 0),
    )


@pytest.mark.parametrize("case", CASES.values(), ids=CASES)
def test_it_agrees_with_a_one_second_stepper(case):
    (expected, circuit, run), start_V = both(*case), case[4]
    flows = {name: (flow * run.time_s).sum() for name, flow in circuit.flows_W.items()}
    assert run.outages_s
    assert run.outages_s[0][0 if start_V else 1] == pytest.approx(expected["first_change_s"], rel=0.01)
    assert sum(seconds for _, seconds in LONG_WEEKEND) - run.down_s.sum() == pytest.approx(
        expected["up_s"], rel=0.01
    )
    assert flows["used"] + flows["regulator"] == pytest.approx(expected["drawn_J"], rel=0.01)
    assert run.energy_J[-1] == pytest.approx(expected["end_J"], abs=0.01 * circuit.full_J)
    # Where it boots again and again, dusk can find the two at different points of that cycle.
    cycle_J = case[3] * (2.8**2 - 2.2**2) / 2 * (run.boots > 10)
    assert flows["off"] == pytest.approx(expected["off_J"], rel=0.01, abs=cycle_J)
    assert run.boots == pytest.approx(expected["boots"], rel=0.01, abs=1 if run.boots > 10 else 0)
    booted_J = run.boots * circuit.boot_J
    assert flows["stored"] - booted_J == pytest.approx(run.change_J, abs=1e-9 * flows["used"])


def test_a_restart_loop_agrees_with_it_too():
    # 0.1 F × 0.6 V is 60 mC of hysteresis, and the boot takes 70 mC.
    load = Load(sleep_uA=12, boot={"charge_uC": 70_000}, off_uA=0.4), CURRENT[1]
    expected, _, run = both(EIGHT_CELLS, DIODE, load, 0.1, 0.0, 100)
    assert (expected["up_s"], expected["first_change_s"], run.first_start_s) == (0, None, None)
    assert run.boots == pytest.approx(expected["boots"], rel=0.01)
    assert expected["boots"] > 100
