"""Events in their hours, runs, the shelf and the network, for whole designs. Figures are by hand."""

import pytest

from pvdesign import Design, InputError, design_from_toml, evaluate, find_parts, report_html, size, verdict
from pvdesign.charts.year import charge_chart, day_chart
from pvdesign.power.events import Event
from pvdesign.simulation.hourly import hourly
from pvdesign.studies.alternatives import longer_intervals_s
from pvdesign.studies.assessment import assess
from pvdesign.studies.criteria import is_green
from pvdesign.studies.device_energy import device_uses
from pvdesign.wording.sizing import sizing_rows
from pvdesign.wording.stress import stress_rows, unstated_cases

LAMP = {"source": "led-b3", "illuminance_lx": 600, "on": "07:00", "off": "19:00"}
CHRISTMAS = [{"first": "12-20", "last": "01-04"}]
CAPACITOR = {"capacitance_F": 0.9, "max_V": 5.5, "full_V": 4.5, "cutoff_V": 2.4, "restart_V": 2.8}
BATTERY = {"capacity_mAh": 40, "nominal_V": 3.0}
PLAIN = Design(cell={"id": "epishine-mc15-50x50", "area_cm2": 25}, room={"lamps": [LAMP]}, storage=CAPACITOR)
KEYS = {"name": "Key", "charge_uC": 72, "per_day": 6000, "when": "in-use", "peak_mA": 8}


def with_events(*events, design=PLAIN, **load):
    return design.replace(load={"sleep_uA": 1, "events": events} | load)


def codes(design, level=None):
    return {
        f.code for f in evaluate(design).findings if f.level == level or (not level and f.level != "note")
    }


def test_a_night_light_takes_its_whole_energy_from_the_storage():
    blink = {"charge_uC": 250, "peak_mA": 5}
    at_night, spread = (
        with_events(blink | {"period_s": 5, "when": "dark"}),
        with_events(blink | {"period_s": 10}),
    )
    assert evaluate(at_night).load_uW == pytest.approx(evaluate(spread).load_uW) == pytest.approx(26 * 3)
    assert evaluate(at_night).dark_autonomy_h == pytest.approx(0.9 * 2.1 / 51e-6 / 3600, rel=1e-3)
    (device,) = (trace for trace in day_chart(at_night).traces if trace["name"] == "Device")
    assert (device["y"][3], device["y"][12]) == (51 * 3, 3)
    assert (evaluate(at_night).status, evaluate(spread).status) == ("red", "green")


def test_a_keyboard_draws_only_its_sleep_while_the_office_is_shut():
    office = {"lamps": [LAMP | {"days": "weekdays"}], "closed": CHRISTMAS}
    keyboard = with_events(KEYS, design=PLAIN.replace(room=office))
    assert evaluate(keyboard).self_sufficient
    assert not evaluate(with_events(KEYS | {"when": "always"}, design=keyboard)).self_sufficient
    # The model year begins on a Monday, and has 261 weekdays, of which 12 are closed.
    assert evaluate(keyboard).load_uW == pytest.approx(3 * (1 + 72 * 6000 / 86400 * 249 / 365))
    volts = hourly(keyboard).storage_V
    assert volts[356 * 24] - volts[360 * 24] == pytest.approx(1e-6 * 4 * 86400 / 0.9, rel=0.01)


def test_daylight_and_a_night_lamp_do_not_put_a_room_in_use():
    room = {
        "lamps": [
            LAMP | {"days": "weekdays", "control": "switch"},
            {"source": "led-b3", "illuminance_lx": 20},
        ],
        "daylight": {"factor_pct": 5, "site": "greensboro"},
    }
    design = with_events({"charge_uC": 10, "period_s": 1, "when": "in-use"}, design=PLAIN.replace(room=room))
    assert evaluate(design).load_uW == pytest.approx(3 * (1 + 10 * 261 / 365 / 2), rel=1e-3)


def test_a_count_whose_hours_never_come_is_not_lost():
    lit = PLAIN.replace(room={"lamps": [{"source": "led-b3", "illuminance_lx": 600}]})
    assert evaluate(with_events(KEYS | {"when": "dark"}, design=lit)).load_uW == pytest.approx(3 * 6)
    assert "never-comes" in codes(
        with_events({"charge_uC": 9, "period_s": 5, "when": "dark"}, design=lit), "note"
    )


@pytest.mark.parametrize("when", ["in-use", "dark"])
def test_trials_in_daylight_agree_with_the_verdict(when):
    room = {
        "lamps": [LAMP | {"days": "weekdays", "illuminance_lx": 150}],
        "daylight": {"factor_pct": 0.5, "site": "greensboro"},
    }
    design = with_events(KEYS | {"when": when}, design=PLAIN.replace(room=room, storage=BATTERY))
    least_cm2 = size(design).min_area_cm2
    assert evaluate(design.with_area(least_cm2)).self_sufficient
    assert not evaluate(design.with_area(0.97 * least_cm2)).self_sufficient
    for factor in (1.2, 1.6, 2.2, 3):
        tried = design.with_area(factor * least_cm2)
        assert is_green(tried) == (evaluate(tried).status == "green")
    result = evaluate(design)
    assert result.light_in_J == pytest.approx(
        sum(result.losses_J.values()) + result.used_J + result.storage_change_J
    )


def test_the_spread_and_the_map_follow_the_hours():
    design = with_events({"charge_uC": 100, "period_s": 5, "when": "dark"})
    # A night takes 21 µA × 12 h = 0.907 C, which leaves 3.49 V.
    left_pct = 100 * (3.492**2 - 2.4**2) / (4.5**2 - 2.4**2)
    assert evaluate(design).lowest_charge_pct == pytest.approx(left_pct, rel=0.01)
    assert 100 - assess(design).spread.needed_pct == pytest.approx(left_pct, abs=2)


@pytest.mark.parametrize(("volts", "event_uC"), [(1.8, 20.4), (2.4, 13.3 * 3 / 2.4), (3.3, 13.3 * 3 / 3.3)])
def test_a_radio_with_its_own_converter_takes_constant_power_until_it_is_bypassed(volts, event_uC):
    event = {"charge_uC": 13.3, "period_s": 2, "converter_gain": 20.4 / 13.3}
    design = with_events(event, design=PLAIN.replace(storage=BATTERY | {"nominal_V": volts}), max_V=3.6)
    assert evaluate(design).dark_autonomy_h == pytest.approx(40_000 / (1 + event_uC / 2), rel=1e-3)


def test_behind_a_regulator_it_sees_only_that_voltage():
    event = {"charge_uC": 12, "period_s": 2, "converter_gain": 2}
    design = with_events(
        event, design=PLAIN.replace(storage=BATTERY | {"nominal_V": 4}), linear_regulator=True
    )
    assert evaluate(design).dark_autonomy_h == pytest.approx(40_000 / 7, rel=1e-3)


def test_its_peak_rises_too():
    # 26 mA at 3.3 V are 43 mA at the 2 V floor, which drop 0.43 V in 10 Ω, not 0.26 V.
    storage = {"capacity_mAh": 40, "nominal_V": 2.35, "esr_ohm": 10}
    event, load = (
        {"charge_uC": 100, "period_s": 60, "peak_mA": 26},
        {"voltage_V": 3.3, "min_V": 2, "max_V": 3.6},
    )
    assert "brown-out" not in codes(with_events(event, design=PLAIN.replace(storage=storage), **load))
    assert "brown-out" in codes(
        with_events(event | {"converter_gain": 2}, design=PLAIN.replace(storage=storage), **load)
    )


@pytest.mark.parametrize(
    ("keys", "cause"),
    [
        ({"per_day": 5, "burst": 5, "gap_s": 30_000}, "longer than its day"),
        ({"per_day": 1000, "peak_mA": 0.01}, "overlap"),
        ({"period_s": 10, "burst": 3, "gap_s": 20}, "from one burst to the next"),
        ({"per_day": 5, "period_s": 60}, "not both"),
        ({}, "period_s is required, or else per_day"),
    ],
)
def test_impossible_events_are_refused_with_their_cause(keys, cause):
    with pytest.raises(InputError, match=cause):
        Event(charge_uC=1000, **keys)


def test_events_that_overlap_only_in_this_room_or_in_a_saved_design_are_not_green():
    assert "overlap" in codes(with_events({"charge_uC": 10, "period_s": 5, "peak_mA": 0.001}))
    assert "overlap" in codes(with_events(KEYS | {"per_day": 5, "burst": 5, "gap_s": 12_000}))


FRAME = PLAIN.replace(
    storage=CAPACITOR | {"capacitance_F": 5, "cutoff_V": 3, "restart_V": 4.4},
    load={"sleep_uA": 100_000},
    aim={"goal": "when-charged"},
)
PICTURE = {"name": "Picture", "charge_uC": 1e6, "peak_mA": 100, "per_day": 1}


def test_runs_a_day_are_the_harvest_over_a_run():
    result = evaluate(FRAME)
    assert result.runs_a_day == pytest.approx(result.stored_uW * 0.0864 / (2.5 * (4.4**2 - 9)), rel=0.01)
    assert result.status == "green"
    # One picture takes the 5 F from 4.4 to 4.2 V, and the sleep 1 µA at about 4.3 V.
    result = evaluate(with_events(PICTURE, design=FRAME))
    assert result.runs_a_day == pytest.approx((result.stored_uW - 4.3) * 0.0864 / 4.3, rel=0.01)
    assert result.used_J == pytest.approx(365 * 4.3 * result.runs_a_day, rel=1e-3)
    assert evaluate(PLAIN).runs_a_day is None
    assert charge_chart(FRAME).traces[0]["y"][5] == pytest.approx(evaluate(FRAME).runs_a_day, rel=0.05)
    assert "Runs a day" in report_html(FRAME)


def test_too_few_runs_are_red_and_too_few_in_winter_are_amber():
    by_day = with_events(
        PICTURE, design=FRAME.replace(room={"daylight": {"factor_pct": 1, "site": "greensboro"}})
    )
    mean, least = evaluate(by_day).runs_a_day, evaluate(by_day).least_runs_a_day
    aims = [by_day.aim.replace(runs_a_day=runs) for runs in (0.4 * least, (least + mean) / 2, 1.1 * mean)]
    assert [evaluate(by_day.replace(aim=aim)).status for aim in aims] == ["green", "amber", "red"]


def test_a_run_that_the_storage_cannot_pay_for_never_counts():
    found = verdict(with_events(PICTURE | {"charge_uC": 8e6}, design=FRAME))
    assert (found.runs_a_day, found.status) == (0, "red")
    assert "never finish a run" in found.verdict


def test_a_run_wears_a_battery_by_its_own_depth():
    # 257 µW at 2.3 V pass 1 Ah a year through 50 mAh, which is 20 of its 2,000 cycles.
    design = with_events(
        PICTURE | {"charge_uC": 1000, "peak_mA": 8}, design=FRAME.replace(storage={"id": "lto-50mah"})
    )
    assert evaluate(design).runs_a_day > 5000
    assert "cycle-life" not in codes(design)


def test_no_search_wins_runs_by_shrinking_them():
    wanting = FRAME.replace(aim=FRAME.aim.replace(runs_a_day=2))
    assert verdict(wanting).fixed.storage == FRAME.storage
    with pytest.raises(InputError, match="charge of one run as an event"):
        find_parts(wanting)


def test_parts_are_found_for_runs_and_for_hours():
    runs = with_events(
        PICTURE | {"charge_uC": 2e5}, design=FRAME.replace(aim=FRAME.aim.replace(runs_a_day=4))
    )
    for design in (runs, with_events(KEYS), with_events(KEYS | {"when": "dark"})):
        options = find_parts(design).options
        assert options
        assert {evaluate(design_from_toml(option.design)).status for option in options} == {"green"}


def boxed(months, shipping="running", **changes):
    design = PLAIN.replace(storage=BATTERY, load={"sleep_uA": 10, "off_uA": 1}).replace(**changes)
    return design.replace(aim=design.aim.replace(shelf_months=months, shipping=shipping))


@pytest.mark.parametrize(("shipping", "uA"), [("running", 10), ("ship-mode", 1), ("pull-tab", 0)])
def test_what_is_left_on_arrival(shipping, uA):
    left_pct = 100 * (1 - uA * 3 * 730 / 40_000)
    assert assess(boxed(3, shipping)).simulation.arrival.left_pct == pytest.approx(left_pct, abs=0.01)
    assert (
        f"arrives with {left_pct:.0f} % of its charge, and works at once"
        in verdict(boxed(3, shipping)).verdict
    )


def test_a_lithium_capacitor_is_damaged_in_its_box_and_the_fix_seals_it():
    design = boxed(3, storage={"id": "lic-30f", "leakage_uA": 1}, harvester={"id": "bq25570"})
    assert "shelf" in codes(design, "stop")
    assert [case.passed for case in evaluate(design).stress if case.case == "shelf"] == [False]
    assert evaluate(design).chance_pct < 50
    assert verdict(design).fixed.aim.shipping != "running"


def test_a_battery_that_arrives_flat_or_low_is_not_green():
    assert "arrives flat" in verdict(boxed(6)).verdict
    # 40 mAh less 10 µA for 5.3 months leave 1.3 mAh, and the 16 days of Christmas take 3.8.
    room = {"lamps": [LAMP], "closed": CHRISTMAS}
    assert "stop soon after it is installed" in verdict(boxed(5.3, room=room)).verdict
    assert evaluate(boxed(3, room=room)).status == "green"


def test_a_plain_capacitor_arrives_empty_and_starts_in_the_room():
    design = boxed(12, storage=CAPACITOR)
    assert "arrives empty, and works after up to" in verdict(design).verdict
    assert evaluate(design).status == "green"


def test_the_shelf_shortens_a_primary_cell_and_a_backup():
    dark = {"room": {}, "aim": {"goal": "lasts", "years": 2}}
    primary = {"capacity_mAh": 225, "nominal_V": 3, "rechargeable": False}
    assert evaluate(boxed(12, storage=primary, **dark)).first_outage_h == pytest.approx(
        22_500 - 8760, rel=1e-3
    )
    backed = [evaluate(boxed(n, storage=CAPACITOR | {"backup": "cr2032"}, **dark)) for n in (0, 12)]
    assert backed[0].first_outage_h - backed[1].first_outage_h == pytest.approx(8760, rel=0.01)
    assert "shelf" in codes(boxed(40, storage=primary, **dark), "stop")


UPLINK = {"charge_uC": 5400, "period_s": 900, "offline_uC": 45_000}


def test_a_radio_lasts_less_with_its_network_down_and_that_counts_only_where_it_is_stated():
    design = with_events(UPLINK)
    # From a moment in the night, t at 51 µA and the 12 h before it at 7 µA take 0.9 F × 2.05 V.
    lasts_h = (0.9 * 2.05 / 3600e-6 - 7 * 12) / (51 - 7)
    assert assess(design).stress.network_down.lasts_h == pytest.approx(lasts_h, rel=0.03)
    assert "With its network down, it lasts 9" in unstated_cases(assess(design))
    assert evaluate(design).status == "green"
    assert "network-down" not in codes(design.replace(stress={"network_down_days": 0.2}))
    stated = design.replace(stress={"network_down_days": 3})
    assert "network-down" in codes(stated, "stop")
    assert [case.passed for case in evaluate(stated).stress if case.case == "network-down"] == [False]
    assert evaluate(verdict(stated).fixed).status == "green"


def test_a_large_store_rides_out_the_outage_and_a_small_one_browns_out_at_once():
    assert assess(with_events(UPLINK).with_storage_size(5)).stress.network_down.lasts_h is None
    lit = PLAIN.replace(room={"lamps": [{"source": "led-b3", "illuminance_lx": 600}]}).with_storage_size(0.01)
    assert assess(with_events(UPLINK, design=lit)).stress.network_down.lasts_h == 0


def test_a_stated_outage_is_never_passed_in_silence():
    assert "network-down" in codes(with_events(KEYS).replace(stress={"network_down_days": 3}), "risk")


def test_sizing_gives_the_most_uses_a_day():
    design = with_events(KEYS, design=PLAIN.replace(storage=BATTERY))
    # The harvest, less 1 µA of sleep, in keystrokes of 72 µC at 3 V.
    most = (evaluate(design).harvested_uW / 3 - 1) * 86400 / 72
    assert 86400 / size(design).min_interval_s == pytest.approx(most, rel=0.01)
    row = sizing_rows(assess(design))[-1]
    assert (row.name, row.note, row.design.load.events[0].when) == (
        "Key, at most",
        "now 6,000 times a day",
        "in-use",
    )


def test_a_modelled_radio_is_less_sure_than_the_same_one_measured():
    modelled = PLAIN.replace(storage=BATTERY, load={"radio": {"id": "stm32wle5", "period_s": 120}})
    radio = modelled.load.radio.replace(charge_uC=modelled.load.demand.events[0].charge_uC)
    measured = modelled.replace(load={"radio": radio})
    assert evaluate(measured).load_uW == pytest.approx(evaluate(modelled).load_uW)
    assert evaluate(modelled).chance_pct < evaluate(measured).chance_pct - 3


def test_a_battery_whose_first_event_would_trip_it_after_a_restart_says_so():
    storage = {"capacity_mAh": 800, "nominal_V": 3.7, "min_V": 3, "max_V": 4.2, "esr_ohm": 2}
    design = with_events(KEYS | {"peak_mA": 175}, design=PLAIN.replace(storage=storage))
    # 175 mA drop 0.35 V in 2 Ω, and it restarts 0.12 V above its cut-off.
    assert any("ever run flat it may keep restarting" in found.text for found in evaluate(design).findings)
    assert "may keep restarting" in next(
        case.text for case in evaluate(design).stress if case.case == "empty-start"
    )


def test_a_ship_mode_is_handed_over_with_its_current():
    assert "ship mode, in which the whole device draws at most 1 µA" in report_html(boxed(3, "ship-mode"))


def test_the_parts_of_a_run_add_up_to_what_the_year_uses():
    design = with_events(PICTURE, design=FRAME)
    pictures = max(use.power_W for use in device_uses(assess(design).system))
    assert pictures == pytest.approx(evaluate(design).runs_a_day * 1 * 3 / 86400)


def test_the_fix_keeps_to_the_duty_cycle_and_the_client_hears_of_a_breach():
    design = PLAIN.replace(storage=BATTERY, load={"radio": {"id": "stm32wle5", "period_s": 10}})
    # 206 ms on air are 1 % of 20.6 s.
    assert longer_intervals_s(design)[0] == 30
    assert (
        "Europe"
        in report_html(design, appendix=False).partition('id="warnings"')[2].partition("</section>")[0]
    )


@pytest.mark.parametrize("supply", [{}, {"min_V": 1.8, "max_V": 5.5}])
def test_the_client_hears_of_a_device_whose_voltage_range_is_unknown(supply):
    design = PLAIN.replace(storage=BATTERY, load={"sleep_uA": 1, "voltage_V": 3.3, **supply})
    warnings = report_html(design, appendix=False).partition('id="warnings"')[2].partition("</section>")[0]
    assert ("voltage range is not given" in warnings) == (not supply)


def test_behind_a_pull_tab_a_chip_waits_for_light():
    assert (
        "works once its cell has had light"
        in verdict(boxed(3, "pull-tab", harvester={"id": "bq25570", "tracking_pct": 60})).verdict
    )


@pytest.mark.parametrize(
    ("design", "cause"),
    [
        (with_events(KEYS).replace(stress={"network_down_days": 3}), "no event says what that costs"),
        (with_events({"charge_uC": 10, "period_s": 5, "peak_mA": 0.001}), "overlaps the next one"),
    ],
)
def test_parts_are_not_searched_for_where_none_could_be_green(design, cause):
    with pytest.raises(InputError, match=cause):
        find_parts(design)


def test_an_outage_of_unknown_cost_is_unchecked_wherever_it_is_named():
    design = with_events(KEYS).replace(stress={"network_down_days": 3})
    assert ("Network down for 3 days", "Not checked") in [row[:2] for row in stress_rows(assess(design))]
    assert "fails the stress case &#39;Network" not in report_html(design)
