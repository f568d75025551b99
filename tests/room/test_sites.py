"""Bundled and modelled years against the files that pvlib ships, and the figures in docs/weather.md."""

import csv
import re
from importlib.resources import files

import numpy as np
import pandas as pd
import pytest
from pvlib import iotools, location

from pvdesign.base.errors import InputError
from pvdesign.base.schema import unpack
from pvdesign.room.modelled import ModelledSite
from pvdesign.room.sites import site_weather, sites
from pvdesign.room.weather import read_weather

FILES = {"greensboro": "723170TYA.CSV", "sand-point": "703165TY.csv", "miami": "12839.tm2"}
MONTHS = pd.date_range("2029-01-01", periods=8760, freq="h").month - 1


def monthly(values):
    return np.bincount(MONTHS, values)


def darkest_week(hourly):
    return np.convolve(np.tile(hourly.reshape(365, 24).sum(axis=1), 2), np.ones(7), "valid").min()


@pytest.fixture(scope="module", params=[*FILES, "amsterdam"])
def real(request, pvlib_data):
    """Our year, and pvlib's reading of the same file: header, global and diffuse in W/m², then in lux."""
    if request.param == "amsterdam":
        path = request.getfixturevalue("samples") / "weather/NLD_Amsterdam_IWEC.epw"
        weather = read_weather(path.read_bytes()).replace(timezone="Europe/Amsterdam")
        table, header = iotools.read_epw(path)
        columns = ["ghi", "dhi", "global_hor_illum", "diffuse_horizontal_illum"]
    else:
        weather, path = site_weather(request.param), pvlib_data / FILES[request.param]
        if path.suffix == ".tm2":
            (table, header), columns = iotools.read_tmy2(path), ["GHI", "DHI", "GHillum", "DHillum"]
        else:
            (table, header), columns = (
                iotools.read_tmy3(path),
                ["ghi", "dhi", "GH illum (lx)", "DH illum (lx)"],
            )
    ghi, dhi, global_lx, diffuse_lx = table[columns].to_numpy(float).T
    # pvlib's files hold hundreds of lux, and Sand Point's changes unit on the way.
    days = np.arange(8760) // 24
    unit = np.where(np.bincount(days, global_lx) < 10 * np.bincount(days, ghi), 100, 1)[days]
    return weather, header, ghi, dhi, unit * global_lx, unit * diffuse_lx


def test_a_year_equals_its_file(real):
    weather, header, ghi, dhi, *_ = real
    assert np.array_equal(unpack(weather.ghi_W_m2), ghi)
    assert np.array_equal(unpack(weather.dhi_W_m2), dhi)
    place = (weather.latitude_deg, weather.longitude_deg, weather.utc_offset_h)
    assert place == pytest.approx((header["latitude"], header["longitude"], header["TZ"]), abs=1e-3)
    assert abs(weather.sun_lag_h) < 0.15


def test_lux_from_irradiance_matches_the_files_illuminance(real):
    weather, *_, global_lx, diffuse_lx = real
    for ours, theirs, low in ((weather.global_lx, global_lx, 0.95), (weather.diffuse_lx, diffuse_lx, 0.875)):
        ratios = monthly(ours) / monthly(theirs)
        assert low < ratios.min() <= ratios.max() < 1.06


def modelled(latitude_deg, longitude_deg, timezone, cloudiness_pct):
    return site_weather(ModelledSite(**locals()))


# From docs/weather.md, by latitude and in per cent: the errors of the diffuse light in the year, in its two
# worst months and in its darkest week, and of the global light in its two worst months.
DOCUMENTED = {
    36: (-5, -15, 26, 39, -4, 6),
    55: (7, -4, 13, 0, -20, 23),
    26: (-13, -27, 5, 11, -8, 7),
    52: (-10, -18, 12, 18, -8, 22),
}


def test_a_modelled_year_is_as_near_a_real_one_as_its_documents_say(real):
    weather = real[0]
    place = (weather.latitude_deg, weather.longitude_deg, weather.timezone)
    cloudiness_pct = 100 * (1 - weather.ghi_kWh_m2 / modelled(*place, 0).ghi_kWh_m2)
    model = modelled(*place, cloudiness_pct)
    diffuse, whole = (
        monthly(getattr(model, key)) / monthly(getattr(weather, key)) for key in ("diffuse_lx", "global_lx")
    )
    ratios = (
        model.diffuse_lx.sum() / weather.diffuse_lx.sum(),
        diffuse.min(),
        diffuse.max(),
        darkest_week(model.diffuse_lx) / darkest_week(weather.diffuse_lx),
        whole.min(),
        whole.max(),
    )
    assert [100 * (ratio - 1) for ratio in ratios] == pytest.approx(
        DOCUMENTED[round(weather.latitude_deg)], abs=1.5
    )
    assert 0.7 < darkest_week(model.global_lx) / darkest_week(weather.global_lx) < 1.4


def kWh_m2(packed):
    return tuple(monthly(unpack(packed)) / 1000)


@pytest.mark.parametrize(
    ("has_diffuse", "month_error", "week_ratio"), [(False, 0.26, 1.37), (True, 5e-3, 1.23)]
)
def test_a_year_made_from_real_months_is_near_the_real_one(real, has_diffuse, month_error, week_ratio):
    weather = real[0]
    site = ModelledSite(
        **weather.model_dump(include={"latitude_deg", "longitude_deg", "timezone"}),
        monthly_ghi_kWh_m2=kWh_m2(weather.ghi_W_m2),
        monthly_dhi_kWh_m2=kWh_m2(weather.dhi_W_m2) if has_diffuse else (),
    )
    model = site_weather(site)
    for ours, theirs in ((model.global_lx, weather.global_lx), (model.diffuse_lx, weather.diffuse_lx)):
        assert monthly(ours) == pytest.approx(monthly(theirs), rel=month_error)
        assert 0.7 < darkest_week(ours) / darkest_week(theirs) < week_ratio


def test_every_city_meets_its_months_and_its_diffuse_light_could_be_told_without_them():
    ratios = []
    for city in sites().values():
        if not getattr(city, "monthly_ghi_kWh_m2", ()):
            continue
        year = site_weather(city)
        assert kWh_m2(year.ghi_W_m2) == pytest.approx(city.monthly_ghi_kWh_m2, rel=1e-4)
        assert abs(year.sun_lag_h) < 0.15
        assert abs(year.utc_offset_h - city.longitude_deg / 15) < 1.5
        assert "modelled" in city.name
        if diffuse := city.monthly_dhi_kWh_m2:
            assert kWh_m2(year.dhi_W_m2) == pytest.approx(diffuse, rel=1e-4)
            ratios += [np.divide(kWh_m2(site_weather(city.replace(monthly_dhi_kWh_m2=())).dhi_W_m2), diffuse)]
    errors = np.array(ratios) - 1
    assert errors.shape == (16, 12)
    assert np.sqrt(np.mean(errors**2)) < 0.105
    assert np.abs(errors).max() < 0.28


def test_every_city_of_the_published_table_is_offered(samples):
    lines = (samples.parent / "facts/monthly-sunshine.tsv").read_text(encoding="utf-8").splitlines()
    for row in csv.DictReader(lines, delimiter="\t"):
        city = sites()[row["id"]]
        months = tuple(float(text) for key, text in row.items() if key.endswith("kWh_m2") and text)
        assert city.monthly_ghi_kWh_m2 + city.monthly_dhi_kWh_m2 == months
        assert (city.latitude_deg, city.timezone) == (float(row["latitude_deg"]), row["timezone"])


def test_the_ids_that_saved_designs_name_are_still_known():
    saved = "amsterdam berlin chicago dubai johannesburg london los-angeles madrid new-york paris sao-paulo "
    assert set((saved + "shanghai singapore stockholm sydney tokyo").split()) <= sites().keys()


HAMBURG = (14, 26, 64, 118, 155, 145, 138, 130, 70, 53, 20, 11)


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"cloudiness_pct": 40}, "either cloudiness_pct or monthly_ghi_kWh_m2"),
        ({"monthly_ghi_kWh_m2": ()}, "either cloudiness_pct or monthly_ghi_kWh_m2"),
        ({"monthly_ghi_kWh_m2": HAMBURG[:11]}, "12 numbers from January on, not 11"),
        ({"monthly_ghi_kWh_m2": [month / 30 for month in HAMBURG]}, "not its mean day"),
        ({"latitude_deg": -53.6}, "118 kWh/m² in April is more than the sun gives"),
        ({"monthly_dhi_kWh_m2": [12] * 12}, "none above its month's global one"),
        ({"monthly_dhi_kWh_m2": [5]}, "must hold 12 numbers"),
    ],
)
def test_impossible_months_are_refused(change, message):
    with pytest.raises(InputError, match=message):
        sites()["hamburg"].replace(**{"monthly_ghi_kWh_m2": HAMBURG, "monthly_dhi_kWh_m2": ()} | change)


def test_months_of_polar_night_stay_dark():
    months = (0, 1, 20, 85, 160, 175, 150, 85, 35, 4, 0, 0)
    site = ModelledSite(latitude_deg=78, longitude_deg=15, timezone="Europe/Oslo", monthly_ghi_kWh_m2=months)
    assert kWh_m2(site_weather(site).ghi_W_m2) == pytest.approx(months, abs=0.01)


def test_no_cloud_is_pvlibs_clear_sky_in_standard_time():
    times = pd.date_range("2029-01-01 00:30", periods=8760, freq="h", tz="Etc/GMT-10")
    expected = location.Location(-33.87, 151.22, altitude=0).get_clearsky(times, model="haurwitz")["ghi"]
    year = modelled(-33.87, 151.22, "Australia/Sydney", 0)
    np.testing.assert_allclose(unpack(year.ghi_W_m2), expected, atol=1e-3)
    assert year.kind == "modelled"


@pytest.mark.parametrize("cloudiness_pct", [10, 45, 75])
def test_cloud_takes_its_stated_share(cloudiness_pct):
    clear, cloudy = (modelled(-33.87, 151.22, "Australia/Sydney", pct) for pct in (0, cloudiness_pct))
    assert cloudy.ghi_kWh_m2 / clear.ghi_kWh_m2 == pytest.approx(1 - cloudiness_pct / 100, rel=0.01)
    assert (unpack(cloudy.dhi_W_m2) <= unpack(cloudy.ghi_W_m2)).all()


def test_each_hemisphere_has_its_own_winter():
    assert monthly(site_weather("amsterdam").diffuse_lx).argmin() == 11
    assert monthly(site_weather("sydney").diffuse_lx).argmin() == 5
    polar = monthly(modelled(-90, 0, "UTC", 40).global_lx)
    assert polar[5] == 0 < polar[11]


def test_cities_with_an_assumed_cloudiness_stand_where_the_time_zone_database_has_them():
    table = (files("tzdata") / "zoneinfo/zone.tab").read_text(encoding="utf-8")
    cities = [site for site in sites().values() if getattr(site, "cloudiness_pct", None)]
    assert cities
    for city in cities:
        parts = re.search(
            rf"([+-])(\d\d)(\d\d)\d*([+-])(\d{{3}})(\d\d)\d*\t{city.timezone}\b", table
        ).groups()
        expected = [int(f"{parts[i]}1") * (int(parts[i + 1]) + int(parts[i + 2]) / 60) for i in (0, 3)]
        assert [city.latitude_deg, city.longitude_deg] == pytest.approx(expected, abs=0.025)
        assert "modelled" in city.name
        assert "assumed" in city.source
