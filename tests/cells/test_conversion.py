import pytest
from numpy.testing import assert_allclose

from pvdesign.base.errors import InputError
from pvdesign.cells.conversion import MODEL_NAMES, in_model
from pvdesign.cells.library import cells, find_cell
from pvdesign.cells.panel import Panel
from pvdesign.cells.performance import performance, single_point
from pvdesign.light.sources import find_light
from pvdesign.light.spectrum import am15g
from tests.sweeps import IS_THOROUGH

CURVES = ("log-linear", "beyer-3", "beyer")
# Fitting every diode form to every cell takes most of a minute. Unless PVDESIGN_THOROUGH is set, that
# is done for these: the cells nearest the limit, the leakiest, a tandem, and each kind of model.
HARD_CASES = [
    *("record-2019-gainp", "record-2018-gaas", "record-2020-perovskite", "record-2009-cigs-sm"),
    *("randall-psi-main", "randall-mj-nrel", "randall-asi-tess", "reich-mc-si", "reich-2011-mc-si"),
    *("amorton-am-2709b", "anysolar-kxob25-02x8tf", "opv-pm6-y6"),
]


@pytest.mark.parametrize("key", cells())
def test_no_conversion_is_unphysical(key, assert_physical):
    for name in MODEL_NAMES:
        if IS_THOROUGH or key in HARD_CASES or name in CURVES:
            converted = in_model(find_cell(key), name)
            assert converted.model.name == name.removesuffix("-3")
            assert converted.kind == find_cell(key).kind
            assert_physical(converted)


@pytest.mark.parametrize("name", MODEL_NAMES)
@pytest.mark.parametrize(
    "key", ["reich-mc-si", "randall-asi-tess", "record-2009-cigs-sm", "amorton-am-2709b"]
)
def test_every_model_describes_the_same_cell(key, name):
    own, other = (
        performance(Panel.bare(cell), am15g(), [10, 100])
        for cell in (find_cell(key), in_model(find_cell(key), name))
    )
    assert_allclose(other.efficiency_pct, own.efficiency_pct, rtol=0.1)
    assert_allclose(other.voc_V, own.voc_V, rtol=0.1)


@pytest.mark.parametrize("name", MODEL_NAMES)
@pytest.mark.parametrize("key", ["anysolar-kxob25-02x8tf", "randall-asi-tess"])
def test_another_model_does_not_hide_an_extrapolation(key, name):
    """One cell is rated at 1 sun only, and the other was fitted up to 100 W/m²."""
    irradiance = 10 if key.startswith("anysolar") else 900
    point = single_point(in_model(find_cell(key), name), find_light("am15g"), irradiance)
    assert any("extrapolated" in warning for warning in point.warnings)


def test_estimated_voltages_stay_estimates_in_a_diode_model():
    point = single_point(in_model(find_cell("randall-asi-tess"), "one-diode"), find_light("am15g"), 10)
    assert point.warnings[0].endswith("are estimates.")


def test_an_unknown_model_suggests_the_nearest():
    with pytest.raises(InputError, match="Did you mean 'one-diode'"):
        in_model(find_cell("reich-mc-si"), "onediode")
