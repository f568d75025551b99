import pytest

from pvdesign.studies.assessment import assess
from pvdesign.studies.tolerances import leakage_tolerance_pct
from tests.designs import SMALLEST

# Schurter gives 1 µA as typical and 2 µA at most.
THIN = SMALLEST.replace(storage={"id": "scpc-dual-400mf"})


@pytest.mark.parametrize(
    ("tolerances", "used_pct"), [({}, 70.5), ({"leakage_pct": 50}, 50), ({"leakage_pct": 0}, 0)]
)
def test_the_draws_use_a_typed_tolerance_as_it_stands(tolerances, used_pct):
    swings = assess(THIN.replace(tolerances=tolerances)).spread.swings
    leakage = next(swing for swing in swings if swing.name == "Leakage")
    # P90 is 1.28 deviations up.
    assert (1 / leakage.low_factor, leakage.high_factor) == pytest.approx(
        [(1 + used_pct / 100) ** 1.2816] * 2, rel=1e-3
    )


@pytest.mark.parametrize(
    ("storage", "expected_pct"),
    [
        # exp(sqrt(ln(1.5)² + ln(√2)²)) = 1.705
        ({"id": "scpc-dual-400mf"}, 70.5),
        ({"id": "scpc-dual-400mf", "capacitance_F": 4}, 70.5),
        ({"id": "scpc-dual-400mf", "leakage_uA": 0.8}, 50),
        ({"id": "lic-10f"}, 50),
        ({"capacity_J": 10}, 50),
    ],
)
def test_a_makers_spread_adds_to_the_tolerance_unless_the_leakage_is_typed(storage, expected_pct):
    design = SMALLEST.replace(storage=storage)
    assert leakage_tolerance_pct(design.tolerances, design.storage) == pytest.approx(expected_pct, abs=0.05)
