import math

import pytest
from hypothesis import given
from hypothesis import strategies as st

from pvdesign.base.formats import duration, figure, percent, round_up, si
from pvdesign.base.year import date_name


@pytest.mark.parametrize(
    ("value", "text"),
    [
        (1234.5, "1,230"),
        (0.05, "0.05"),
        (999.6, "1,000"),
        (-0.0, "0"),
        (-12.34, "-12.3"),
        (2.5e6, "2,500,000"),
    ],
)
def test_figure(value, text):
    assert figure(value) == text


@pytest.mark.parametrize(
    ("value", "text"),
    [(1.154e-4, "115 µW"), (9.996e-4, "1 mW"), (0, "0 W"), (-2e-9, "-2 nW"), (1000, "1 kW"), (1e-6, "1 µW")],
)
def test_si(value, text):
    assert si(value, "W") == text


@pytest.mark.parametrize(
    ("value", "text"), [(99.97, "99.9 %"), (100, "100 %"), (6.063, "6.06 %"), (0, "0 %")]
)
def test_an_outage_never_rounds_to_100_per_cent(value, text):
    assert percent(value) == text


@pytest.mark.parametrize(
    ("hours", "text"),
    [
        (288, "12 days"),
        (36_800, "4.2 years"),
        (4380, "6 months"),
        (1, "1 hour"),
        (0.5, "30 minutes"),
        (0.0075 / 3600, "7.5 ms"),
        (0, "0 seconds"),
        (1e7, "over 100 years"),
        (None, "unlimited"),
        (math.inf, "unlimited"),
    ],
)
def test_duration(hours, text):
    assert duration(hours) == text


@given(st.floats(1e-9, 1e9))
def test_a_minimum_rounded_up_is_still_enough(value):
    assert value * (1 - 1e-9) <= round_up(value) <= value * 1.0101


def test_round_up_leaves_round_numbers():
    assert [round_up(value) for value in (1.7331, 1.1, 0)] == [1.74, 1.1, 0]


def test_dates_wrap_around_the_year():
    assert [date_name(hour) for hour in (0, 8500, 8760 + 59 * 24)] == ["1 January", "21 December", "1 March"]
