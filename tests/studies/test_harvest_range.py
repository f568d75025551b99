"""The cell's range in a design: under the harvest, and in the Monte Carlo."""

import pytest

from pvdesign import evaluate, operating_point
from pvdesign.base.formats import si_range
from pvdesign.studies.assessment import assess
from pvdesign.studies.confidence import confidence
from pvdesign.studies.harvest_range import harvest_range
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
def test_under_one_lamp_the_draws_have_the_range_of_that_point(cell):
    design, point = lit(cell), operating_point(cell, "led-b3", lux=500)
    expected = [point.power_low_uW_cm2 / point.power_uW_cm2, point.power_high_uW_cm2 / point.power_uW_cm2]
    found, drawn = harvest_range(design), confidence(design).harvested_uW
    assert [found.low, found.high] == pytest.approx(expected, rel=0.01)
    middle = evaluate(design).harvested_uW
    # The percentiles of a thousand draws are off by about a twentieth of a standard deviation.
    assert [drawn.p10 / middle, drawn.p90 / middle] == pytest.approx(expected, rel=0.1)


def test_a_tolerance_that_the_user_sets_replaces_the_range():
    swing = next(s for s in confidence(lit("anysolar-sm141k06l", cell_pct=5)).swings if s.name == "Cell")
    assert (swing.low_factor, swing.high_factor) == pytest.approx((1.05**-1.2816, 1.05**1.2816))


def test_a_dark_room_has_no_range():
    design = lit("amorton-am-1522", lux=0)
    assert (harvest_range(design).low, confidence(design, 5).harvested_uW.p90) == (1, 0)


def test_the_range_stands_under_the_harvested_power():
    design = lit("amorton-am-1522")
    middle_W = evaluate(design).harvested_uW * 1e-6
    low, high = (float(word) for word in key_figures(assess(design))[0].note.split()[1:4:2])
    assert [low * 1e-6, high * 1e-6] == pytest.approx([middle_W / 1.11, middle_W * 1.11], rel=0.015)


def test_a_range_names_its_unit_once_where_it_can():
    assert si_range(5e-6, 2e-5, "W") == "5 to 20 µW"
    assert si_range(9e-4, 1.2e-3, "W") == "900 µW to 1.2 mW"
