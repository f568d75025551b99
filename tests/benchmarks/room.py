"""The box room, beside Radiance on the same room. Every repeat is a new room, so that no cache helps."""

import tempfile
import time
from pathlib import Path

from pvdesign import room_light, verdict
from pvdesign.design.examples import examples
from pvdesign.room.box.tiles import Tiles
from pvdesign.studies.room_map import room_map
from tests.benchmarks.timing import medians_s, row
from tests.room.box import radiance
from tests.room.box.rooms import ROOMS

ROOM = ROOMS["corner office"]
DESIGN = examples()["wall-thermostat"]
# Enough for about 5 %, and an eighth of what the reference tests use.
RAYS = 16384
SOME_TILES = 20


def designed(**box):
    lamp = ROOM.lamps[0].replace(on="08:00", off="18:00", days="weekdays")
    # So dark that the device lives in only a part of it, which makes the map do all its work.
    return DESIGN.replace(room=ROOM.replace(box=ROOM.box.replace(loss_pct=88, **box), lamps=[lamp]))


def new_room(turn):
    return designed(size_m=(9, 7 + turn / 100, 3.2), front_azimuth_deg=135 + turn)


def radiance_s(spots):
    with tempfile.TemporaryDirectory() as folder:
        start = time.perf_counter()
        radiance.lamps_lx(Path(folder), ROOM.box, ROOM.lamps[0].fittings, spots, rays=512)
        radiance.daylight_lx(Path(folder), ROOM.box, ROOM.daylight.weather, spots, RAYS)
        return time.perf_counter() - start


def rows():
    tiles = Tiles.of(ROOM.box)
    one_s, some_s = (
        radiance_s([ROOM.box.spot]),
        radiance_s([tiles.spot(30 * n) for n in range(SOME_TILES + 1)]),
    )
    each_s = (some_s - one_s) / SOME_TILES

    (year_s,) = medians_s(lambda turn: room_light(new_room(turn)), repeats=5)
    yield row("A new box room's year", year_s, one_s, "Radiance", 0.1)

    light_s, verdict_s = medians_s(
        lambda turn: room_light(designed(cell=tiles.spot(7 * turn))),
        lambda turn: verdict(designed(cell=tiles.spot(7 * turn + 3))),
        repeats=15,
    )
    yield row("Moving the device in it", light_s, each_s, "Radiance, for a spot", 0.4)
    yield row("The same, with its verdict", verdict_s, each_s, "Radiance, for a spot")

    for turn in range(4):
        room_light(new_room(10 + turn))
    (map_s,) = medians_s(lambda turn: room_map(new_room(10 + turn)), repeats=3)
    count = len(tiles.plane)
    yield row(
        f"Its map of {count} verdicts",
        map_s,
        one_s + count * each_s,
        f"Radiance, light only, from {SOME_TILES} spots",
        0.011,
    )
