"""The cell's range in a design: under the harvest, and in the Monte Carlo."""

import pytest

from pvdesign import evaluate, operating_point
from pvdesign.base.formats import si_range
from pvdesign.studies.assessment import assess
from pvdesign.wording.confidence import spread_rows
from pvdesign.wording.summary import key_figures
from tests.designs import SMALLEST

ONLY_THE_CELL = dict.fromkeys(("light_pct", "load_pct", "leakage_pct", "capacity_pct"), 0)


def lit(cell, lux=500, **tolerances):
    return SMALLEST.replace(
        cell={"id": cell, "area_cm2": 10},
        room={"lamps": [{"source": "led-b3", "illuminance_lx": lux, "on": "08:00", "off": "18:00"}]},
        tolerances=ONLY_THE_CELL | tolerances,
    )


@pytest.mark.parametrize("cell", ["amorton-am-1522", "anysolar-sm141k06l"])
def test_under_one_lamp_the_harvest_has_the_range_of_that_point(cell):
    design, point = lit(cell), operating_point(cell, "led-b3", lux=500)
    expected = [point.power_low_uW_cm2 / point.power_uW_cm2, point.power_high_uW_cm2 / point.power_uW_cm2]
    spread, middle = assess(design).harvest_uW, evaluate(design).harvested_uW
    assert [spread.p10 / middle, spread.p90 / middle] == pytest.approx(expected, rel=0.01)


def test_a_tolerance_that_the_user_sets_replaces_the_range():
    swing = next(s for s in assess(lit("anysolar-sm141k06l", cell_pct=5)).spread.swings if s.name == "Cell")
    assert (swing.low_factor, swing.high_factor) == pytest.approx((1.05**-1.2816, 1.05**1.2816))


def test_a_dark_room_has_no_range():
    design = lit("amorton-am-1522", lux=0)
    assert (assess(design).harvest_uW.p10, assess(design).harvest_uW.p90) == (0, 0)


def test_the_range_stands_under_the_harvested_power():
    design = lit("amorton-am-1522")
    middle_W = evaluate(design).harvested_uW * 1e-6
    low, high = (float(word) for word in key_figures(assess(design))[0].note.split()[1:4:2])
    assert [low * 1e-6, high * 1e-6] == pytest.approx([middle_W / 1.11, middle_W * 1.11], rel=0.015)


def test_design_and_power_show_one_range_which_has_the_lights_tolerance_too():
    """Together, 8 % of the cell and 25 % of the light are 1.35 times at P90, and a little more in power."""
    assessed = assess(lit("amorton-am-1522", light_pct=25))
    low, high = (float(word) for word in key_figures(assessed)[0].note.split()[1:4:2])
    _, p10, _, p90 = spread_rows(assessed)[0]
    assert [low, high] == pytest.approx([float(p10.split()[0]), float(p90.split()[0])], abs=0.5)
    assert 1.35 < assessed.harvest_uW.p90 / assessed.harvest_uW.p50 < 1.42


def test_a_range_names_its_unit_once_where_it_can():
    assert si_range(5e-6, 2e-5, "W") == "5 to 20 µW"
    assert si_range(9e-4, 1.2e-3, "W") == "900 µW to 1.2 mW"
