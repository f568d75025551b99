"""The 400 seeded designs against what release 1.1.0 gave for them."""

import json

import pytest

from pvdesign import Design, evaluate, size
from tests.frozen import frozen
from tests.sweeps import seeds

RELEASED = [json.loads(line) for line in frozen("seeded_results.jsonl").splitlines()]


def assert_near(record, expected, **tolerance):
    assert {key: getattr(record, key) for key in expected} == {
        key: None if value is None else pytest.approx(value, **tolerance) for key, value in expected.items()
    }


@pytest.mark.parametrize("seed", seeds(400, quick=12))
def test_a_design_keeps_its_results(seed):
    then = RELEASED[seed]
    design = Design(**then["design"])
    result, sizes = evaluate(design), size(design)
    assert_near(result, then["figures"], rel=1e-4, abs=1e-6)
    assert_near(sizes, then["sizes"], rel=2e-3)
    assert result.status == then["status"]
    assert [found.code for found in result.findings if found.level != "note"] == then["faults"]
