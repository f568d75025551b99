"""The model. Every repeat has a slightly different room, so that no cached result is timed."""

import numpy as np
from pvlib.pvsystem import singlediode

from pvdesign import evaluate
from pvdesign.cells.library import cells
from pvdesign.cells.lookup import max_power_W
from pvdesign.cells.models.protocol import thermal_V
from pvdesign.cells.panel import Panel
from pvdesign.design.examples import examples
from pvdesign.simulation.system import System
from pvdesign.studies.criteria import is_green
from pvdesign.studies.ranking import ranking
from pvdesign.studies.size_map import size_map
from pvdesign.studies.spread import spread_of
from tests.benchmarks.timing import medians_s, row, shown

CELL = cells()["reich-mc-si"]
# Daylight, a BQ25570 and a supercapacitor.
DESIGN = examples()["office-sensor"].replace(storage={"id": "supercap-10f", "leakage_uA": 2})


def fresh(turn):
    return DESIGN.replace(room=DESIGN.room.scaled(1 + (turn + 1) / 1000))


def pvlib_W(photocurrent_A, method="newton"):
    model = CELL.model
    parameters = (
        model.saturation_A_cm2,
        model.series_ohm_cm2,
        1 / model.shunt_S_cm2,
        model.ideality * thermal_V(25),
    )
    return np.asarray(singlediode(photocurrent_A, *parameters, method=method)["p_mp"])


def rows():
    light_A = np.exp(np.random.default_rng(1).uniform(np.log(1e-7), np.log(3e-2), 525_600))
    # pvlib's fourth method, brentq, is a Python loop, so it is tried on a hundredth of the levels.
    shares = {"newton": 1, "lambertw": 1, "chandrupatla": 1, "brentq": 100}
    tasks = [lambda _, m=method, n=step: pvlib_W(light_A[::n], m) for method, step in shares.items()]
    theirs, method = min(
        zip(np.multiply(medians_s(*tasks, repeats=1), list(shares.values())), shares, strict=True)
    )
    (ours,) = medians_s(lambda _: max_power_W(Panel.bare(CELL), light_A), repeats=9)
    error = np.abs(max_power_W(Panel.bare(CELL), light_A) / pvlib_W(light_A) - 1).max()
    yield (
        "Cell power for 525,600 light levels",
        f"{shown(ours)}: {theirs / ours:.0f} times faster, within {error:.0e}",
        f"{shown(theirs)}: pvlib's fastest method, {method}",
        "50 times, 1e-4",
        theirs / ours >= 50 and error <= 1e-4,
    )

    ours, theirs = medians_s(
        lambda turn: evaluate(fresh(turn)), lambda _: pvlib_W(light_A[:8760]), repeats=21
    )
    yield row("A year's `evaluate`", ours, theirs, "pvlib, cell power alone for 8,760 hours")

    ours, theirs = medians_s(
        lambda turn: ranking(fresh(100 + turn)),
        lambda turn: [evaluate(fresh(turn).with_cell(cell)) for cell in cells().values()],
        repeats=3,
    )
    yield row(f"Ranking {len(cells())} cells", ours, theirs, "`evaluate` on each", 0.1)

    of_map, of_draws, sample = medians_s(
        lambda turn: size_map(fresh(200 + turn)),
        lambda turn: spread_of(System.of(fresh(300 + turn))),
        lambda turn: [is_green(fresh(turn).with_area(area)) for area in np.geomspace(2, 200, 20)],
        repeats=5,
    )
    for name, ours, count, most in (
        ("A 21×21 map", of_map, 441, 0.25),
        ("1,000 Monte Carlo draws", of_draws, 1000, 0.1),
    ):
        yield row(name, ours, sample * count / 20, "one at a time, scaled from 20", most)
