import runpy
from collections import Counter

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from pvdesign.base.catalogue import DATA, read_rows
from pvdesign.base.errors import InputError
from pvdesign.cells.cell import Cell
from pvdesign.cells.fluorescent import fluorescent_fits, nominal_W_m2
from pvdesign.cells.library import cells, find_cell
from pvdesign.cells.panel import Mounting, Panel
from pvdesign.cells.performance import performance, single_point
from pvdesign.light.sources import find_light, lights
from pvdesign.light.spectrum import am15g

RATED = [key for key, cell in cells().items() if cell.ratings]


def power_uW_cm2(cell_id, lux, light="led-b3"):
    spectrum = find_light(light).spectrum
    return performance(Panel.bare(find_cell(cell_id)), spectrum, lux / spectrum.efficacy_lm_W).power_uW_cm2


def test_the_papers_cells_are_all_there_and_no_id_is_used_twice():
    starts = ("randall-", "record-2009-", "reich-2011-", "reich-mc-si")
    assert [sum(key.startswith(start) for key in cells()) for start in starts] == [21, 13, 3, 1]
    rows = [
        row for name in ("rated", "diode", "randall", "records") for row in read_rows(f"cells/{name}.csv")
    ]
    assert Counter(row["id"] for row in rows) == Counter(list(cells()))
    assert {row["id"] for row in read_rows("cells/ratings.csv")} <= set(cells())
    assert len({cell.name for cell in cells().values()}) == len(cells()) >= 65


@pytest.mark.parametrize("key", cells())
def test_each_entry_says_where_it_comes_from(key):
    cell = find_cell(key)
    assert key == key.lower()
    assert "first-hand" in cell.source or "second-hand" in cell.source
    assert cell.caveat.endswith(".")
    assert cell.name.endswith("record)" if cell.kind == "upper bound" else f"({cell.kind})")
    assert cell.eqe.max() <= 1
    assert Cell(**cell.model_dump()) == cell


def test_the_cells_that_can_be_bought_are_the_vendors():
    vendors = {"amorton", "powerfilm", "epishine", "ricoh", "anysolar"}
    sold = {key.split("-")[0] for key, cell in cells().items() if cell.can_be_bought}
    unsold = {key.split("-")[0] for key, cell in cells().items() if not cell.can_be_bought}
    assert vendors <= sold - unsold
    assert {"randall", "record", "reich", "opv"} <= unsold - sold


@pytest.mark.parametrize("key", [key for key, cell in cells().items() if cell.can_be_bought])
def test_each_product_has_its_maker_and_an_outline_that_holds_its_area(key):
    cell = find_cell(key)
    width, length = cell.outline_mm
    assert cell.name.startswith(cell.maker)
    assert width <= length
    share = np.pi / 4 if "Round" in cell.caveat else 1
    assert cell.area_cm2 == pytest.approx(share * width * length / 100, rel=0.001)


@pytest.mark.parametrize("key", cells())
def test_no_cell_is_unphysical_under_any_light(key, assert_physical):
    assert_physical(find_cell(key))


@given(
    key=st.sampled_from(list(cells())),
    light=st.sampled_from(list(lights())),
    lux=st.floats(1e-6, 1e5),
    step=st.floats(1e-4, 0.5),
    temperature_C=st.floats(-40, 100),
)
def test_more_light_never_gives_less_power(key, light, lux, step, temperature_C):
    panel = Panel(find_cell(key), Mounting(id=key, area_cm2=1, temperature_C=temperature_C))
    spectrum = find_light(light).spectrum
    irradiance = lux / spectrum.efficacy_lm_W * (1 - step) ** np.arange(40)
    assert (np.diff(performance(panel, spectrum, irradiance).power_uW_cm2) <= 0).all()


@pytest.mark.parametrize("key", RATED)
def test_each_entry_meets_its_own_ratings_within_3_per_cent(key):
    cell = find_cell(key)
    panel = Panel.bare(cell, cell.area_cm2)
    for rating in cell.ratings:
        spectrum = find_light(rating.light).spectrum
        level = rating.light_W_m2(spectrum)
        ours = performance(panel, spectrum, level)
        operating_A = panel.current_A(panel.photocurrent_A_cm2([spectrum], [level]), rating.operating_V or 0)
        for rated, modelled in [
            (rating.voc_V, ours.voc_V),
            (rating.isc_uA, ours.jsc_uA_cm2 * cell.area_cm2),
            (rating.pmax_uW, ours.power_uW_cm2 * cell.area_cm2),
            (rating.operating_uA, operating_A * 1e6),
        ]:
            assert rated is None or modelled == pytest.approx(rated, rel=0.03)
        assert ours.in_range


@pytest.mark.parametrize("row", read_rows("cells/records.csv"), ids=lambda row: row["id"])
def test_record_cells_give_their_stated_efficiency_and_say_they_are_upper_bounds(row):
    point = single_point(find_cell(row["id"]), find_light("am15g"), 1000)
    assert point.efficiency_pct == pytest.approx(float(row["efficiency_pct"]), rel=0.01)
    assert "upper bound" in point.warnings[0]


@pytest.mark.parametrize("row", read_rows("cells/randall.csv"), ids=lambda row: row["id"])
def test_randalls_cells_follow_their_lines(row):
    irradiance = np.array([2, 10, 100])
    ours = performance(Panel.bare(find_cell(row["id"])), am15g(), irradiance)
    np.testing.assert_allclose(ours.efficiency_pct, float(row["a"]) * np.log(irradiance) + float(row["b"]))
    assert ours.in_range.all()


def test_the_fitted_table_is_what_the_ratings_give():
    """After a change to the ratings, the technologies or the fit, run data/cells/refit.py."""
    fresh = runpy.run_path(str(DATA / "cells/refit.py"))["fitted_rows"]()
    for new, kept in zip(fresh, read_rows("cells/fitted.csv"), strict=True):
        for column, text in new.items():
            if column in ("id", "family", "name", "assumed"):
                assert text == kept.get(column, "")
            else:
                # A saturation current is an exponential of the rest, and magnifies a solver's last digits.
                rel = 0.05 if "saturation" in column else 0.005
                assert float(text) == pytest.approx(float(kept[column]), rel=rel, abs=0), (new["id"], column)


def test_assumed_parameters_are_flagged():
    assert "stand in for: diode ideality, series resistance, shunt" in find_cell("perovskite-he").caveat
    assert "contradict the maker's curve" in find_cell("anysolar-kxob25-05x3tf").caveat


@pytest.mark.parametrize("key", [key for key in RATED if cells()[key].technology == "a-si"])
def test_amorphous_silicon_keeps_its_efficiency_indoors(key):
    """Of the modules rated at both levels, the worst keeps 76 % (PowerFilm: 206 µW against 1350/5)."""
    assert 0.72 < 5 * power_uW_cm2(key, 200) / power_uW_cm2(key, 1000) < 1


def test_a_rated_operating_point_is_not_taken_for_the_maximum():
    assert power_uW_cm2("amorton-am-1417", 200, "fl2") * 4.865 > 1.1 * 1.5 * 13.3


def test_the_better_cell_in_the_sun_is_the_worse_indoors():
    silicon, amorphous = "anysolar-kxob25-05x3tf", "amorton-am-1815ca"
    assert power_uW_cm2(silicon, 1e5, "am15g") > 2 * power_uW_cm2(amorphous, 1e5, "am15g")
    assert power_uW_cm2(silicon, 100) < power_uW_cm2(amorphous, 100) / 2


def test_the_fluorescent_fits_are_on_the_papers_own_axis():
    """Randall and Jacot's table 3: aSi-Tess has a = 0.57 and b = 6.11, with G = lux/120."""
    assert len(fluorescent_fits()) == 6
    assert set(fluorescent_fits()) <= set(cells())
    fit = fluorescent_fits()["randall-asi-tess"]
    assert nominal_W_m2(600) == 5
    np.testing.assert_allclose(fit.nominal_efficiency_pct([0, 120, 120 * np.e]), [0, 6.11, 6.68])
    assert fit.in_range([50, 500, 5000]).tolist() == [False, True, False]


def test_finding_a_cell():
    own = find_cell("reich-mc-si").replace(id="mine")
    assert find_cell("mine", [own]) is own
    with pytest.raises(InputError, match="Did you mean 'randall-asi-tess'"):
        find_cell("randall-asi-tes")
