"""Starts from empty, boots and the current while off, against hand calculations."""

import pytest

from pvdesign import Design, evaluate, verdict
from pvdesign.design.examples import DEFAULT, examples
from pvdesign.simulation.simulation import simulate
from pvdesign.studies.assessment import assess
from pvdesign.wording.stress import stress_cases
from tests.designs import SMALLEST

# 277 µW while lit, which is for ten hours a day from 08:00.
LIT_W = 277e-6
CAPACITOR = {"capacitance_F": 0.5, "max_V": 4.5, "cutoff_V": 3.0, "restart_V": 3.05}
JOINING = SMALLEST.replace(
    storage=CAPACITOR, load={"sleep_uA": 3, "boot": {"charge_uC": 150_000, "peak_mA": 40}}
)


def main(design):
    return evaluate(design).findings[0]


def with_storage(design, **changes):
    return design.replace(storage=design.storage.replace(**changes))


def test_the_first_start_by_hand():
    result = evaluate(JOINING.replace(load={"sleep_uA": 3}))
    assert result.first_start_h == pytest.approx(8 + 0.5 * 0.5 * 3.05**2 / LIT_W / 3600, rel=1e-3)
    assert (result.usual_lx, result.charging_uA) == pytest.approx((500, 277 / 3.025), rel=1e-3)


def test_a_boot_that_the_hysteresis_cannot_pay_for_is_a_restart_loop():
    # 0.5 F × 0.05 V is 25 mC. The boot's 150 mC need 0.3 V of hysteresis, or 3 F.
    result = evaluate(JOINING)
    assert (result.status, result.starts, result.first_start_h) == ("red", False, None)
    assert (main(JOINING).code, main(JOINING).level) == ("restart-loop", "stop")
    assert "150 mC" in main(JOINING).text and "25 mC" in main(JOINING).text
    assert "restart at 3.3 V or more, or use 3" in main(JOINING).text
    # Those only just do. One part in ten has 15 % less capacitance, and needs 0.355 V.
    assert evaluate(with_storage(JOINING, restart_V=3.3)).status == "amber"
    assert evaluate(with_storage(JOINING, capacitance_F=3.01)).status == "amber"
    assert evaluate(with_storage(JOINING, restart_V=3.36)).status == "green"
    assert evaluate(with_storage(JOINING, restart_V=3.29)).status == "red"


def test_the_boots_peak_current_counts_too():
    # 40 mA through 5 Ω take another 0.2 V.
    assert "restart at 3.5 V or more" in main(with_storage(JOINING, restart_V=3.4, esr_ohm=5)).text


def test_a_switching_regulator_takes_the_boots_energy():
    # 150 mC × 3 V / 0.9 is 0.5 J, and ½ × 0.5 F × (V² − 9) holds that from 3.317 V.
    design = JOINING.replace(load=JOINING.load.replace(regulator_efficiency_pct=90))
    assert "restart at 3.32 V or more" in main(design).text


def test_a_battery_that_never_runs_out_meets_its_restart_loop_only_as_a_risk():
    battery = {"capacity_mAh": 40, "nominal_V": 3.7, "min_V": 3.0, "max_V": 4.2, "restart_V": 3.01}
    found = main(JOINING.replace(storage=battery))
    assert (found.code, found.level) == ("restart-loop", "risk")


def test_an_event_straight_after_the_start_may_loop_too():
    event = {"name": "Join", "charge_uC": 150_000, "period_s": 3e7}
    found = main(JOINING.replace(load={"sleep_uA": 3, "events": [event]}))
    assert (found.code, found.level) == ("restart-loop", "risk")


def test_each_boot_is_paid_for():
    # It stops every night and boots every morning, from 4.0 V to 3.5 V of 1 mF.
    storage = {"capacitance_F": 1e-3, "max_V": 4.5, "cutoff_V": 2.0, "restart_V": 4.0}
    design = SMALLEST.replace(storage=storage, load={"sleep_uA": 20, "boot": {"charge_uC": 500}})
    result = evaluate(design)
    assert result.losses_J["boot"] == pytest.approx(365 * 0.5e-3 * (4.0**2 - 3.5**2))
    assert sum(result.losses_J.values()) + result.used_J + result.storage_change_J == pytest.approx(
        result.light_in_J
    )


def test_a_current_while_off_that_exceeds_the_cells_stalls_the_start():
    # 277 µW feed 450 µA only up to 0.62 V.
    design = JOINING.replace(load={"sleep_uA": 3, "off_uA": 450})
    assert (evaluate(design).status, main(design).code, evaluate(design).first_start_h) == (
        "red",
        "off-current",
        None,
    )
    assert evaluate(design.replace(load={"sleep_uA": 3, "off_uA": 0.5})).status == "green"


def test_no_hysteresis_and_no_current_while_off_is_a_risk():
    design = with_storage(JOINING, restart_V=3.0).replace(load={"sleep_uA": 3})
    assert (main(design).code, main(design).level) == ("off-current", "risk")


def test_a_slow_start_through_a_diode_is_found_as_behind_a_chip():
    cell = {"id": "amorton-am-1815ca", "area_cm2": 2.8}
    storage = {"capacitance_F": 10, "max_V": 5.5, "cutoff_V": 1.8, "restart_V": 2.0}
    design = SMALLEST.replace(cell=cell, harvester={"id": "diode"}, storage=storage, load={"sleep_uA": 0.5})
    system = simulate(design).system
    # Far below its open-circuit voltage the cell is a source of current, for ten hours a day.
    mean_A = system.circuit.supply.current_A(1.2 + 0 * system.photocurrent_A_cm2)[-1] * 10 / 24 - 0.1e-6
    assert evaluate(design).first_start_h == pytest.approx(10 * 2.0 / mean_A / 3600, rel=0.03)
    assert (main(design).code, main(design).level) == ("slow-start", "risk")


def test_the_worst_season_is_found_in_either_hemisphere():
    def start(latitude_deg):
        site = {"latitude_deg": latitude_deg, "longitude_deg": 0, "timezone": "UTC", "cloudiness_pct": 45}
        room, storage = {"daylight": {"factor_pct": 2, "site": site}}, {"capacitance_F": 10, "max_V": 4.5}
        return simulate(Design(cell=SMALLEST.cell, room=room, storage=storage, load={"sleep_uA": 3})).start

    north, south = start(53), start(-53)
    assert north.day > 320 and 140 < south.day < 180
    assert south.time_s == pytest.approx(north.time_s, rel=0.3)


def test_the_worst_day_is_the_worst_of_all_that_have_light():
    lamp = SMALLEST.room.lamps[0].replace(days="weekdays")
    room = {"lamps": [lamp], "closed": [{"first": "12-24", "last": "01-01"}]}
    simulation = simulate(SMALLEST.replace(room=room, storage={"capacitance_F": 10, "max_V": 4.5}))
    year, stepper = simulation.system.year.merged, simulation.stepper
    workdays = [day for day in range(1, 357) if day % 7 < 5]
    times_s = [
        stepper.run(year.starting_at(day * 86400), 0.0, False, until_start=True).first_start_s
        for day in workdays
    ]
    assert simulation.start.time_s == pytest.approx(max(times_s))


def test_the_opening_example_has_no_amber_and_passes_its_stress_cases():
    design = examples()[DEFAULT]
    assert {found.level for found in verdict(design).findings} <= {"note"}
    assert all(case.passed for case in stress_cases(assess(design)))
