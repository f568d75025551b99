"""The map against the verdict itself, spot by spot. PVDESIGN_THOROUGH=1 tries more designs and spots."""

from collections import Counter

import numpy as np
import pytest

from pvdesign import InputError, room_light
from pvdesign.base.progress import watched_by
from pvdesign.design.examples import examples
from pvdesign.room.presets import presets
from pvdesign.simulation.system import System
from pvdesign.studies.assessment import assess
from pvdesign.studies.criteria import is_green, works
from pvdesign.studies.room_map import room_map
from tests.designs import SMALLEST
from tests.sweeps import IS_THOROUGH

RANKS = {"red": 0, "amber": 1, "green": 2}
THERMOSTAT = examples()["wall-thermostat"]
HOME, CLASS, STORE = (presets()[f"{key}-box"].room for key in ("home", "classroom", "warehouse"))
DIMMED = CLASS.replace(lamps=[CLASS.lamps[0].replace(control="dim")], placement={"angular_loss": 0.16})
CAPACITOR = {"id": "scpc-dual-400mf"}
DESIGNS = {
    "thermostat": THERMOSTAT,
    "cold start": THERMOSTAT.replace(room=DIMMED, storage=CAPACITOR, load={"average_uW": 3}),
}
if IS_THOROUGH:
    DESIGNS |= {
        f"{key} in {name}": design.replace(room=room)
        for key, design in examples().items()
        for name, room in (("a home", HOME), ("a classroom", DIMMED), ("a warehouse", STORE))
    }
    DESIGNS |= {
        "while lit": THERMOSTAT.replace(storage=CAPACITOR, aim={"goal": "while-lit"}),
        "for some years": THERMOSTAT.replace(
            storage={"id": "lir2032", "backup": "cr2032"}, room=HOME, aim={"goal": "lasts"}
        ),
        "slow start": THERMOSTAT.replace(storage={"id": "supercap-10f"}, load={"average_uW": 10}),
        "while lit at home": THERMOSTAT.replace(
            room=HOME, storage={"id": "scpc-dual-120mf"}, aim={"goal": "while-lit"}
        ),
        "a day's store": SMALLEST.replace(room=HOME, storage={"capacity_J": 1.5}, load={"average_uW": 8}),
    }


def placed(design, spot):
    return design.replace(room=design.room.replace(box=design.room.box.replace(cell=spot)))


def hardest_tiles(found, count):
    """For each good status, its dimmest tile on each plane, and some that border on a worse one."""
    tiles, rank = found.tiles, np.array([RANKS[status] for status in found.status])
    apart_m = np.linalg.norm(tiles.at_m[:, None] - tiles.at_m, axis=2) + 100 * (
        tiles.plane[:, None] != tiles.plane
    )
    on_edge = np.flatnonzero((rank[np.argsort(apart_m, axis=1)[:, 1:4]] < rank[:, None]).any(axis=1))
    chosen = set(np.random.default_rng(1).permutation(on_edge)[:count].tolist())
    for status, plane in {*zip(found.status, tiles.plane, strict=True)}:
        among = np.flatnonzero((found.status == status) & (tiles.plane == plane))
        chosen |= {int(among[found.darkest_lx_h[among].argmin()])} if status != "red" else set()
    return sorted(chosen)


@pytest.mark.parametrize("name", DESIGNS)
def test_the_map_is_never_more_hopeful_than_the_verdict(name):
    design = DESIGNS[name]
    found, pairs = room_map(design), Counter()
    assert IS_THOROUGH or len(set(found.status)) > 1
    for tile in hardest_tiles(found, 24 if IS_THOROUGH else 2):
        there = placed(design, found.tiles.spot(tile))
        pairs[str(found.status[tile]), assess(there).judgement.status] += 1
    print(name, dict(pairs))
    assert [pair for pair in pairs if RANKS[pair[0]] > RANKS[pair[1]]] == []


def test_the_map_is_more_cautious_only_near_the_edge():
    """No place that it marks down would be any better with a tenth less light."""
    found = room_map(THERMOSTAT)
    for tile in np.flatnonzero(found.status != "green")[:: 3 if IS_THOROUGH else 61]:
        dimmer = System.of(placed(THERMOSTAT, found.tiles.spot(tile))).with_light(0.9)
        assert not (is_green(dimmer) if found.status[tile] == "amber" else works(dimmer))


def test_a_tile_gets_the_light_that_a_cell_there_does():
    design = DESIGNS["cold start"]
    found = room_map(design)
    for tile in (0, 300, len(found.status) - 1):
        months = room_light(placed(design, found.tiles.spot(tile))).lx_h_a_day_by_month
        assert found.darkest_lx_h[tile] == pytest.approx(min(months), rel=1e-3)


def test_where_lamps_alone_shine_the_line_is_where_hand_arithmetic_has_it():
    """SMALLEST makes 115 µW of 5,000 lx·h a day, at 6.06 %. Its 20 µW take 990 lx·h, at 5.3 %."""
    room = SMALLEST.room.replace(box={"size_m": (4, 6, 2.7), "loss_pct": 50})
    found = room_map(SMALLEST.replace(room=room))
    assert found.darkest_lx_h[found.status == "red"].max() < 1150
    assert found.darkest_lx_h[found.status != "red"].min() > 900


def test_moving_the_cell_needs_no_new_map_and_progress_rises():
    design, told = THERMOSTAT.with_area(THERMOSTAT.cell.area_cm2 * 1.1), []
    with watched_by(lambda done, _: told.append(done)):
        found = room_map(design)
    assert told == sorted(told)
    assert told[0] == 0 < told[-1] <= 1
    assert room_map(placed(design, found.tiles.spot(5)).replace(name="Moved")) is found


def test_a_dark_box_fails_everywhere_and_a_typed_room_has_no_map():
    assert set(room_map(THERMOSTAT.replace(room={"box": {"size_m": (1, 1, 1.5)}})).status) == {"red"}
    with pytest.raises(InputError, match="only a room with a box"):
        room_map(SMALLEST)
