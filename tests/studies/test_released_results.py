"""The 400 seeded designs against what release 1.1.0 gave for them."""

import json

import pytest

from pvdesign import Design, evaluate, size
from tests.frozen import frozen
from tests.sweeps import seeds

RELEASED = [json.loads(line) for line in frozen("seeded_results.jsonl").splitlines()]
# Stores that drain over many years. The release skipped some of those years at the rate of the band above.
SLOW_DRAINS = {2, 330, 338, 341}
# Just at their limit these work and fail by turns as a size grows, so a search may settle on any turn.
RAGGED_LIMITS = {17, 35, 38, 55, 148, 163, 171, 187, 190, 195, 206, 210, 231, 244, 254, 276, 302, 320, 349}
RAGGED_LIMITS |= {365, 370, 372, 383, 391}


def assert_near(record, expected, **tolerance):
    assert {key: getattr(record, key) for key in expected} == {
        key: None if value is None else pytest.approx(value, **tolerance) for key, value in expected.items()
    }


@pytest.mark.parametrize("seed", seeds(400, quick=12))
def test_a_design_keeps_its_results(seed):
    then = RELEASED[seed]
    design = Design(**then["design"])
    result, sizes = evaluate(design), size(design)
    assert_near(result, then["figures"], rel=1e-2 if seed in SLOW_DRAINS else 1e-4, abs=1e-6)
    assert_near(sizes, then["sizes"], rel=0.07 if seed in RAGGED_LIMITS else 2e-3)
    assert result.status == then["status"]
    assert [found.code for found in result.findings if found.level != "note"] == then["faults"]
