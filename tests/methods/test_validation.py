"""The cases of the Methods page. Each names its origin in data/methods/cases/."""

import numpy as np
import pytest

from pvdesign.base.errors import InputError
from pvdesign.light.spectrum import GRID_NM
from pvdesign.methods.computed.light import example_response
from pvdesign.methods.validation import ValidationCheck, cases, check, checks


@pytest.mark.parametrize("case", cases(), ids=lambda case: f"{case.group}: {case.name}")
def test_case(case):
    close = pytest.approx(case.expected, rel=case.tolerance_pct / 100, abs=0)
    if case.differs:
        assert check(case).computed != close, "the values now agree: drop `differs`"
    else:
        assert check(case).computed == close


def test_the_table_has_every_case_once_and_none_fails():
    assert len({(row.case.group, row.case.name) for row in checks()}) == len(cases())
    assert {row.verdict for row in checks()} == {"agrees", "known difference"}


@pytest.mark.parametrize(
    ("computed", "differs", "verdict"),
    [
        (100.9, "", "agrees"),
        (98, "", "fails"),
        (np.nan, "", "fails"),
        (98, "A misprint.", "known difference"),
    ],
)
def test_verdict(computed, differs, verdict):
    case = cases()[0].replace(expected=100, tolerance_pct=1, differs=differs)
    assert ValidationCheck(case, computed).verdict == verdict


def test_a_case_cannot_cite_an_unknown_work():
    with pytest.raises(InputError, match="Did you mean 'reich-2009'"):
        cases()[0].replace(reference="reich-2008")


def test_the_example_response_is_pvlibs():
    from pvlib.spectrum import get_example_spectral_response

    expected = get_example_spectral_response(np.array(GRID_NM))
    np.testing.assert_allclose(example_response(), expected, atol=0.003)
