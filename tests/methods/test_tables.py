import csv

import pytest

from pvdesign.methods import tables
from pvdesign.methods.validation import ValidationCheck, cases, checks


@pytest.mark.parametrize(
    ("number", "unit", "shown"),
    [(6.4e-7, "A", "6.4 × 10⁻⁷ A"), (1388.89, "h", "1,389 h"), (0.69444, "", "0.6944")],
)
def test_a_value_has_four_digits_and_no_computer_notation(number, unit, shown):
    assert tables.value(number, unit) == shown


@pytest.mark.parametrize(("computed", "shown"), [(101.5, "+1.5 %"), (92, "−8 %"), (99.9999, "0 %")])
def test_a_deviation_has_its_sign(computed, shown):
    assert (
        tables.deviation(ValidationCheck(cases()[0].replace(expected=100), computed).deviation_pct) == shown
    )


def test_the_csv_has_every_case_with_its_origin():
    rows = list(csv.DictReader(tables.checks_csv(checks()).decode("utf-8-sig").splitlines()))
    assert len(rows) == len(cases())
    row = next(row for row in rows if row["case"].startswith("1 F from 3.3 to 2.0 V"))
    # 1.3 C / 5 µA
    assert (row["expected"], row["computed"], row["result"]) == ("72.2", "72.2222", "agrees")
    assert row["origin"].startswith("By hand.")
