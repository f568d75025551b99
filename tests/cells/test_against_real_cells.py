"""The library and the fitter against makers' own figures and other people's measurements."""

import numpy as np
import pandas as pd
import pytest

from pvdesign import evaluate, fit_cell, load_design, operating_point
from pvdesign.cells.cell import Specimen
from pvdesign.cells.datasheet import cell_from_datasheet
from pvdesign.cells.library import cells, find_cell
from pvdesign.cells.panel import Panel
from pvdesign.cells.response import Response, band_edge_response
from pvdesign.light.sources import find_light
from pvdesign.methods.computed.hardware import kit_uptime_pct, without_level_uW
from tests.designs import SMALLEST

# Cui et al., under a 2700 K LED: Jsc (µA/cm²), Voc and FF at 1000 lx, then the power (µW/cm²) at 200 lx.
CUI = [(94.1, 0.784, 0.741, 9.59), (113, 0.712, 0.780, 11.0), (95.8, 0.962, 0.722, 12.3)]


def typed(rating, technology="organic", response=None):
    known = {"id": "mine", "name": "Mine", "kind": "datasheet", "source": "Typed"}
    return cell_from_datasheet(
        Specimen(**known, technology=technology, ratings=[rating], response=response or Response())
    )


def photocurrent(cell, light, lux):
    spectrum = find_light(light).spectrum
    return Panel.bare(cell).photocurrent_A_cm2([spectrum], [lux / spectrum.efficacy_lm_W])


def current_uA(cell, light, lux, volts):
    return 1e6 * Panel.bare(cell, cell.area_cm2).current_A(photocurrent(cell, light, lux), volts)


@pytest.mark.parametrize("with_isc", [True, False])
@pytest.mark.parametrize(("jsc", "voc", "fill_factor", "at_200_lx"), [*CUI, (105, 1.14, 0.655, 14.7)])
def test_one_level_at_1000_lx_predicts_an_organic_cell_at_200(jsc, voc, fill_factor, at_200_lx, with_isc):
    rating = {"light": "led-b1", "illuminance_lx": 1000, "voc_V": voc, "pmax_uW": jsc * voc * fill_factor}
    point = operating_point(typed(rating | {"isc_uA": jsc if with_isc else None}), "led-b1", lux=200)
    assert point.power_uW_cm2 == pytest.approx(at_200_lx, rel=0.05)
    assert point.power_low_uW_cm2 < at_200_lx < point.power_high_uW_cm2


def test_a_poor_fill_factor_at_200_lx_does_not_promise_too_much_in_brighter_light():
    """Luebke et al.'s PBDB-T:F-M has a fill factor of 0.61 at 200 lx, and keeps 0.64 in ten times the light.

    Blamed on a shunt, the loss would all but vanish there.
    """
    rating = {"illuminance_lx": 200, "voc_V": 0.7345, "isc_uA": 25, "pmax_uW": 25 * 0.7345 * 0.6105}
    assert 0.9 * 0.64 < operating_point(typed(rating), "led-b3", lux=2000).fill_factor < 0.64


def test_the_power_alone_of_a_cell_with_a_high_voltage_is_taken():
    """PBQx-TCl:BTA3 has 1.1 V, and gives 86.1 µW/cm² at 1000 lx and 15.65 at 200."""
    cell = typed(
        {"light": "led-b1", "illuminance_lx": 1000, "pmax_uW": 86.1}, response=band_edge_response(690)
    )
    assert cell.eqe.max() <= 1
    assert operating_point(cell, "led-b1", lux=200).power_uW_cm2 == pytest.approx(15.65, rel=0.05)


def test_the_form_and_the_rig_make_the_same_cell_of_the_same_figures(tmp_path):
    table = tmp_path / "levels.csv"
    table.write_text("Illuminance (lx),Jsc (uA/cm2),Voc (V),FF\n1000,105,1.14,0.655\n")
    rig = fit_cell(table, light="led-b3", technology="organic", band_edge_nm=700).cell
    rating = {"illuminance_lx": 1000, "voc_V": 1.14, "isc_uA": 105, "pmax_uW": 105 * 1.14 * 0.655}
    form = typed(rating, response=band_edge_response(700))
    for light, lux in (("led-b3", 20), ("halogen", 200), ("am15g", 20_000)):
        ours, theirs = (operating_point(cell, light, lux=lux).power_uW_cm2 for cell in (form, rig))
        assert ours == pytest.approx(theirs, rel=0.001)


@pytest.mark.parametrize(("lux", "pmax_uW"), [(50, 31.2), (100, 64.9), (150, 99.4), (250, 175.7)])
def test_the_am_1522_predicts_a_level_left_out_of_its_fit(lux, pmax_uW):
    assert without_level_uW("amorton-am-1522", "fl2", lux) == pytest.approx(pmax_uW, rel=0.04)


def test_every_amorton_keeps_its_power_in_dim_light_as_the_am_1522_does():
    """Panasonic's curves give 31.2 µW at 50 lx and 135.3 µW at 200 lx."""
    for key in (key for key in cells() if key.startswith("amorton")):
        dim, rated = (operating_point(key, "fl2", lux=lux).power_uW_cm2 for lux in (50, 200))
        assert dim / rated == pytest.approx(31.2 / 135.3, rel=0.04), key


def test_the_am_1454_gives_its_rated_current_and_more_than_its_rated_power():
    cell = find_cell("amorton-am-1454")
    assert current_uA(cell, "fl2", 200, 1.5) == pytest.approx(33.3, rel=0.01)
    assert operating_point(cell, "fl2", lux=200).power_uW_cm2 * cell.area_cm2 > 1.15 * 1.5 * 33.3


@pytest.mark.parametrize("key", [key for key in cells() if key.startswith("powerfilm")])
def test_powerfilms_best_voltage_is_its_makers_share_of_voc(key):
    cell = find_cell(key)
    voc_V = operating_point(cell, "led-b3", lux=200).voc_V
    shares = np.linspace(0.5, 0.9, 401)
    power = shares * current_uA(cell, "led-b3", 200, shares * voc_V)
    assert shares[power.argmax()] == pytest.approx(0.67, rel=0.03)


def test_a_powerfilm_module_does_better_tracked_at_70_per_cent_than_at_80():
    design = SMALLEST.replace(
        cell={"id": "powerfilm-ll200-2.4-75", "area_cm2": 68.62},
        room={"lamps": [{"source": "led-b3", "illuminance_lx": 200, "off": "00:00"}]},
        storage={"id": "lir2032"},
    )
    at_70, at_80 = (
        evaluate(design.replace(harvester={"id": "bq25570", "tracking_pct": share})).stored_uW
        for share in (70, 80)
    )
    assert at_70 > 1.03 * at_80


def test_the_design_with_an_am_1454_harvests_more_than_its_rated_point_gives(samples):
    """1.5 V and 33.3 µA at 200 lx, and this design has 240 lx all day."""
    design = load_design(samples.parent / "cases/18-am1454-current.toml")
    assert evaluate(design).harvested_uW > 1.5 * 33.3 * 240 / 200


@pytest.mark.parametrize("key", ["anysolar-sm141k06l", "anysolar-kxob25-02x8tf"])
@pytest.mark.parametrize(("irradiance_W_m2", "voc_V"), [(2, 0.48), (10, 0.535), (100, 0.613), (1000, 0.69)])
def test_anysolars_range_reaches_the_makers_curve_of_voc(key, irradiance_W_m2, voc_V):
    """With the current in proportion, and the datasheet's fill factor of 184 / (4.15 × 58.6)."""
    cell = find_cell(key)
    one_sun_uW = cell.ratings[0].pmax_uW
    makers_uW = one_sun_uW * irradiance_W_m2 / 1000 * voc_V / 0.69
    assert operating_point(cell, "am15g", irradiance_W_m2=irradiance_W_m2).power_high_uW_cm2 > (
        makers_uW / cell.area_cm2
    )


@pytest.mark.parametrize(
    ("part", "key", "within"),
    [("SM141K06L", "anysolar-sm141k06l", 0.11), ("KXOB25-02X8F", "anysolar-kxob25-02x8tf", 0.21)],
)
def test_anysolars_middle_is_near_the_measured_samples_and_its_range_covers_them(samples, part, key, within):
    for level in pd.read_csv(samples.parent / "measured/anysolar.csv").query("part == @part").itertuples():
        point, measured = (
            operating_point(key, "led-b3", lux=level.lux),
            level.pmax_uW / find_cell(key).area_cm2,
        )
        assert point.power_uW_cm2 == pytest.approx(measured, rel=within)
        assert point.power_low_uW_cm2 < measured < point.power_high_uW_cm2


def test_with_the_librarys_cell_the_real_kit_is_not_called_self_sufficient(samples):
    levels = pd.read_csv(samples.parent / "measured/bq25570-kit-uptime.csv").tail(8)
    found = [kit_uptime_pct(lux) for lux in levels.lux_equiv]
    assert found == pytest.approx(levels.duty_pct.tolist(), rel=0.08)
    assert max(found) < 95


@pytest.mark.parametrize(
    ("name", "technology", "within"),
    [("bi", "organic", 0.01), ("zhang", "organic", 0.01), ("zhou", "perovskite", 0.03)],
)
def test_a_cells_own_band_edge_gives_its_current_in_other_light(samples, name, technology, within):
    wavelength_nm, eqe_pct = np.loadtxt(samples.parent / f"measured/eqe-{name}.csv", delimiter=",").T
    edge_nm = wavelength_nm[eqe_pct > eqe_pct.max() / 2].max()
    rating = {"illuminance_lx": 1000, "voc_V": 1.0, "isc_uA": 100, "pmax_uW": 75}
    measured = typed(rating, technology, Response(wavelength_nm=wavelength_nm, eqe=eqe_pct.clip(0) / 100))
    own_edge, typical = typed(rating, technology, band_edge_response(edge_nm)), typed(rating, technology)
    for light in ("daylight-clear", "halogen"):
        true, found = (operating_point(cell, light, lux=500) for cell in (measured, own_edge))
        assert found.jsc_uA_cm2 == pytest.approx(true.jsc_uA_cm2, rel=within)
        vague = operating_point(typical, light, lux=500)
        assert vague.power_low_uW_cm2 < true.power_uW_cm2 < vague.power_high_uW_cm2


def test_no_entry_contradicts_a_first_hand_figure_by_over_3_per_cent(samples):
    folder = samples.parent / "facts/first-hand"
    sizes = pd.read_csv(folder / "cells.tsv", sep="\t").query("maker != 'IXYS'")
    ratings = pd.read_csv(folder / "cell_ratings.tsv", sep="\t")
    assert len(sizes) == 20
    for size in sizes.itertuples():
        (cell,) = (cell for cell in cells().values() if size.part in cell.name)
        assert cell.outline_mm == tuple(sorted((size.width_mm, size.length_mm)))
        assert cell.cells_in_series == size.cells_in_series
        for rated in ratings.query("part == @size.part").itertuples():
            light, lux = ("fl2", rated.illuminance_lx) if size.maker == "Panasonic" else ("am15g", 109_500)
            point = operating_point(cell, light, lux=lux)
            pairs = [
                (point.voc_V, rated.voc_V),
                (point.jsc_uA_cm2 * cell.area_cm2, rated.isc_uA),
                (point.power_uW_cm2 * cell.area_cm2, rated.pmax_uW),
                (current_uA(cell, light, lux, np.nan_to_num(rated.operating_V)), rated.operating_uA),
                (current_uA(cell, light, lux, np.nan_to_num(rated.vmp_V)), rated.imp_uA),
            ]
            assert [pair for pair in pairs if abs(pair[0] / pair[1] - 1) > 0.03] == [], size.part
