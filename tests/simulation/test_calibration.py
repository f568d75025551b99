from pathlib import Path

import pytest

from pvdesign import (
    design_from_toml,
    design_to_toml,
    evaluate,
    hourly,
    load_design,
    report_html,
    size,
    verdict,
)
from pvdesign.design.link import design_from_link, design_to_link
from pvdesign.simulation.calibration import factors_of, prototype_of, tolerances_of, without_calibration
from pvdesign.studies.size_map import size_map

# Its factors are 1.25 on the harvest and 0.8 on the drain.
GOOD = load_design(Path(__file__).parents[1] / "frozen" / "calibrated.toml")
PLAIN = without_calibration(GOOD)


def calibrated(design, harvest, drain, **more):
    changes = {"harvest_factor": harvest, "drain_factor": drain, "prototype": prototype_of(design)}
    return design.replace(calibration=GOOD.calibration.replace(**changes, **more))


def in_force(design):
    factors = factors_of(design)
    return factors.harvest, factors.drain


BAD = calibrated(GOOD, 0.5, 2)
CHANGES = {
    "cell": {"cell": GOOD.cell.for_cell("amorton-am-1454")},
    "harvester": {"harvester": {"id": "aem10941"}},
    "storage": {"storage": {"capacity_mAh": 5, "nominal_V": 3.7, "min_V": 3, "max_V": 4.2}},
    "device": {"load": {"sleep_uA": 10}},
}


def test_a_saved_calibration_still_knows_its_parts():
    for design in (GOOD, design_from_toml(design_to_toml(GOOD)), design_from_link(design_to_link(GOOD))):
        assert in_force(design) == (1.25, 0.8)
        assert verdict(design).verdict.endswith("(calibrated).")


def test_every_path_takes_it_as_the_parts_that_it_stands_for():
    """Half the harvest and twice the drain is the design with half the cell and twice the currents."""
    base = PLAIN.replace(harvester={"id": "bq25570", "quiescent_nA": 500}, load={"sleep_uA": 2})
    base = base.replace(storage=base.storage.replace(leakage_uA=0.1), tolerances=GOOD.tolerances)
    base = base.replace(room=base.room.scaled(2))
    design = calibrated(base, 0.5, 2)
    twin = base.with_area(14.1).replace(
        harvester={"id": "bq25570", "quiescent_nA": 1000},
        load={"sleep_uA": 4},
        storage=base.storage.replace(leakage_uA=0.2),
    )
    result, expected = evaluate(design), evaluate(twin)
    for key in ("harvested_uW", "load_uW", "dark_autonomy_h", "lowest_charge_pct", "first_start_h"):
        assert getattr(result, key) == pytest.approx(getattr(expected, key), rel=1e-6), key
    assert result.light_in_J == pytest.approx(sum(result.losses_J.values()) + result.used_J, rel=1e-6)
    assert hourly(design)["harvested_uW"].mean() == pytest.approx(expected.harvested_uW, rel=1e-3)
    assert size(design).min_area_cm2 == pytest.approx(2 * size(twin).min_area_cm2, rel=0.02)
    assert evaluate(design).chance_pct == pytest.approx(evaluate(twin).chance_pct, abs=1)
    assert size_map(design, 8).lowest_charge_pct == pytest.approx(
        size_map(twin, 8).lowest_charge_pct, nan_ok=True
    )


@pytest.mark.parametrize(
    ("part", "kept"),
    [("cell", (1, 0.8)), ("harvester", (1, 1)), ("storage", (1.25, 1)), ("device", (1.25, 1))],
)
def test_good_news_stays_only_with_the_parts_that_earned_it_and_bad_news_always(part, kept):
    good, bad = GOOD.replace(**CHANGES[part]), BAD.replace(**CHANGES[part])
    assert in_force(good) == kept
    assert factors_of(bad).harvest == 0.5
    assert factors_of(bad).drain >= 2
    for design in (good, bad):
        result = verdict(design)
        assert "(calibrated on other parts)" in result.verdict
        assert any(f"the {part}" in text and "changed" in text for text in result.warnings)


def test_tolerances_widen_again_for_a_changed_part():
    assert (tolerances_of(GOOD).cell_pct, tolerances_of(GOOD).load_pct) == (5, 5)
    assert (
        tolerances_of(cell := GOOD.replace(**CHANGES["cell"])).cell_pct,
        tolerances_of(cell).load_pct,
    ) == (10, 5)
    assert tolerances_of(GOOD.replace(**CHANGES["device"])).load_pct == 15
    assert tolerances_of(GOOD.replace(room=GOOD.room.scaled(2))).light_pct == 25


def test_more_of_the_same_cell_keeps_it_and_says_so():
    larger = GOOD.with_area(56.4)
    assert in_force(larger) == (1.25, 0.8)
    assert "calibrated before the last changes" in verdict(larger).verdict


def test_a_longer_interval_does_not_shrink_an_excess_that_may_be_in_the_sleep_current():
    # Reports take 2 µA of the designed 10.5, and 0.2 µA once they are ten times rarer.
    then_uA = GOOD.calibration.prototype.dark_uA
    rarer = {"load": GOOD.load.reporting_every(3000)}
    assert factors_of(BAD.replace(**rarer)).drain * (then_uA - 1.8) == pytest.approx(2 * then_uA - 1.8)
    assert factors_of(GOOD.replace(**rarer)).drain * (then_uA - 1.8) == pytest.approx(0.8 * then_uA)


def test_a_gain_found_without_lux_is_not_counted_again_in_a_brighter_room():
    design = calibrated(GOOD, 2, 1, light_was_logged=False)
    harvests = [factors_of(design.replace(room=design.room.scaled(by))).harvest for by in (0.5, 1.6, 3)]
    assert harvests == pytest.approx([2, 1.25, 1])
    other = design.replace(room={"lamps": [{"source": "led-b3", "illuminance_lx": 100}]})
    assert factors_of(other).harvest == 1


def test_a_fix_cannot_turn_green_by_shedding_it():
    design = calibrated(GOOD, 0.25, 2)
    result = verdict(design)
    assert (evaluate(PLAIN).status, result.status) == ("green", "red")
    assert factors_of(result.fixed).harvest == 0.25
    assert factors_of(result.fixed).drain >= 2


def test_the_report_has_the_evidence():
    page = report_html(GOOD.replace(calibration=GOOD.calibration.replace(log="<b>desk</b>")))
    assert "0.03 V rms over the 7 days that the fit didn&#39;t see" in page
    assert "&lt;b&gt;desk" in page
    assert "<b>desk" not in page
