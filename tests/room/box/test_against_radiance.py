"""The box against ray tracing: others' stored results, and Radiance itself on rooms of our own."""

import json
from itertools import chain

import numpy as np
import pytest

from pvdesign import room_light
from pvdesign.base.year import MONTH_START_DAYS
from pvdesign.room.box.photometry import read_luminaire
from pvdesign.room.box.shape import Spot
from pvdesign.room.room import Room
from tests.designs import SMALLEST
from tests.room.box import radiance
from tests.room.box.made_files import WALL_WASHER_IES
from tests.room.box.rooms import ROOMS, meters, scattered

WINTER = [10, 11, 0]
LIMITS = {"lamps": 0.05, "daylight factor": 0.08, "year": 0.10, "winter": 0.15}


def assert_nine_in_ten(ratios):
    for name, found in ratios.items():
        errors = np.abs(np.array(found) - 1)
        print(f"{name}: {(errors <= LIMITS[name]).sum()} of {errors.size}, worst {errors.max():.1%}")
        assert (errors <= LIMITS[name]).mean() >= 0.9, name


def test_the_stored_ray_tracing(samples):
    ratios, days = {name: [] for name in LIMITS}, np.diff(MONTH_START_DAYS)
    for traced in json.loads((samples.parent / "rooms/ray-traced.json").read_text()):
        box = {key: traced[key] for key in ("size_m", "reflectance")}
        box["windows"] = [traced["window"]] if "window" in traced else []
        lamps = [{"source": "led-b3", "fittings": traced["fittings"]}]
        for turn, azimuth in enumerate(traced.get("front_azimuth_deg", [180])):
            for point in traced["points"]:
                placed = box | {
                    "front_azimuth_deg": azimuth,
                    "cell": {k: point[k] for k in ("at_m", "normal")},
                }
                room = Room(box=placed, lamps=lamps, daylight={"site": traced.get("site", "miami")})
                found = room_light(SMALLEST.replace(room=room))
                ratios["lamps"] += [found.lamps_lx / point["lamps_lx"]] * (turn == 0)
                if box["windows"]:
                    factor = found.daylight_factor_pct / point["daylight_factor_pct"]
                    ratios["daylight factor"] += [factor] * (turn == 0)
                    ours = found.daylight_lx_h_a_day_by_month * days
                    theirs = point["daylight_lx_h_a_day_by_month"][str(azimuth)] * days
                    ratios["year"].append(ours.sum() / theirs.sum())
                    ratios["winter"].append(ours[WINTER].sum() / theirs[WINTER].sum())
    assert_nine_in_ten(ratios)


def six_of(luminaire):
    fittings = [{"at_m": (x, y)} for x in (1, 3) for y in (1, 3, 5)]
    lamp = {"source": "led-b3", "luminaire": luminaire, "fittings": fittings}
    return Room(box={"size_m": (4, 6, 2.7)}, lamps=[lamp])


def along_the_walls():
    return {
        "front": [Spot(at_m=(x, 0.01, 1.5), normal=(0, 1, 0)) for x in np.arange(0.25, 4, 0.5)],
        "back": [Spot(at_m=(x, 5.99, 1.5), normal=(0, -1, 0)) for x in np.arange(0.25, 4, 0.5)],
        "right": [Spot(at_m=(0.01, y, 1.5), normal=(1, 0, 0)) for y in np.arange(0.25, 6, 0.5)],
        "left": [Spot(at_m=(3.99, y, 1.5), normal=(-1, 0, 0)) for y in np.arange(0.25, 6, 0.5)],
    }


@pytest.mark.parametrize(("number", "share"), [(1, 0.64), (2, 0.42), (5, 0.35), (6, 0.87)])
def test_a_makers_fitting_gives_the_walls_its_stated_share(samples, number, share):
    """Over all four walls.

    File 6 washes one wall, and Radiance gives it 87 % over all four. Its source states
    113 % without saying which walls it read, so that figure is not tested.
    """
    path = samples.parent / f"rooms/luminaire-{number}.ldt"
    room = six_of(read_luminaire(path.name, path.read_bytes()))
    light, sensors = meters(room, list(chain(*along_the_walls().values())))
    assert light.lamps_lx(sensors).mean() / light.desk_lamps_lx[0] == pytest.approx(share, rel=0.1)


def test_a_lopsided_ies_file_lights_the_room_as_ies2rad_has_it(tmp_path):
    room = six_of(read_luminaire("washer.ies", WALL_WASHER_IES.encode()))
    spots = [wall[3] for wall in along_the_walls().values()] + [Spot(at_m=(1.7, 2.2, 0.75))]
    light, sensors = meters(room, spots)
    places_m = [fitting.at_m for fitting in room.lamps[0].fittings]
    traced_lx = radiance.ies_lx(tmp_path, room.box, WALL_WASHER_IES, places_m, spots, rays=1024)
    assert traced_lx.max() > 1.5 * traced_lx.min()
    assert light.lamps_lx(sensors)[0] == pytest.approx(traced_lx, rel=0.05)


def test_lamps_and_overcast_sky_in_a_room_of_our_own(tmp_path):
    room = ROOMS["corner office"]
    spots = scattered(room.box)
    light, sensors = meters(room, spots)
    lamps_lx = radiance.lamps_lx(tmp_path, room.box, room.lamps[0].fittings, spots, rays=256)
    factor_pct = radiance.daylight_factor_pct(tmp_path, room.box, spots, rays=16384)
    ours = light.lamps_lx(sensors)[0], light.daylight_factor_pct(sensors)
    assert_nine_in_ten({"lamps": ours[0] / lamps_lx, "daylight factor": ours[1] / factor_pct})


def test_all_four_figures_in_rooms_of_our_own(tmp_path):
    ratios = {name: [] for name in LIMITS}
    for room in ROOMS.values():
        box, spots = room.box, scattered(room.box)
        light, sensors = meters(room, spots)
        ratios["lamps"] += list(
            light.lamps_lx(sensors)[0] / radiance.lamps_lx(tmp_path, box, room.lamps[0].fittings, spots, 4096)
        )
        ratios["daylight factor"] += list(
            light.daylight_factor_pct(sensors) / radiance.daylight_factor_pct(tmp_path, box, spots, 131072)
        )
        ours = radiance.monthly_lx_h(sum(light.daylight_lx(sensors)))
        theirs = radiance.monthly_lx_h(
            radiance.daylight_lx(tmp_path, box, room.daylight.weather, spots, 131072)
        )
        ratios["year"] += list(ours.sum(axis=1) / theirs.sum(axis=1))
        ratios["winter"] += list(ours[:, WINTER].sum(axis=1) / theirs[:, WINTER].sum(axis=1))
    assert_nine_in_ten(ratios)
