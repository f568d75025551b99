"""The BQ25570 against two real boards of the Shepherd testbed (orgua/bq_characteristics)."""

import tomllib

import numpy as np
import pandas as pd
import pytest

from pvdesign import Design, evaluate, fit_cell
from pvdesign.power.harvester import Harvester


@pytest.fixture(scope="module")
def measured(samples):
    return samples.parent / "measured"


@pytest.mark.parametrize(
    ("points", "within_pct"),
    [
        ("input_uA > 45 and input_V >= 0.9", 1),
        ("input_uA > 45 and 0.4 <= input_V < 0.9", 1),
        ("input_uA > 45 and input_V < 0.4", 2),
        ("input_uA < 15 and input_V >= 0.9", 5),
    ],
)
def test_the_net_efficiency_is_that_on_a_source_meter(measured, points, within_pct):
    bench = pd.read_csv(measured / "bq25570-efficiency.csv").query(points)
    converter = Harvester.of("bq25570").converter
    found = converter.net_efficiency(bench.input_V, 1e-6 * bench.input_uA, bench.storage_V)
    assert 100 * np.median(found / bench.net_efficiency) == pytest.approx(100, abs=within_pct)


def kit_uptimes(measured, cell_id, own_cells=()):
    """The product's and the real board's, at each LED level or else at the three brightest."""
    table = tomllib.loads((measured / "bq25570-kit.toml").read_text())
    del table["format"]
    kit = Design(**table | {"cell": table["cell"] | {"id": cell_id}, "cells": own_cells})
    levels = pd.read_csv(measured / "bq25570-kit-uptime.csv").tail(8)
    rooms = [kit.room.scaled(lux / kit.room.lamps[0].illuminance_lx) for lux in levels.lux_equiv]
    return [evaluate(kit.replace(room=room)).uptime_pct for room in rooms], levels.duty_pct.tolist()


def test_with_a_fitted_cell_the_kits_uptime_is_within_ten_per_cent(measured):
    cell = fit_cell(
        sorted(measured.glob("sm141k06l-led-*.csv")),
        light="led-b3",
        lux=[1656, 7355, 14277],
        area_cm2=9.66,
        cells_in_series=6,
        technology="c-si",
    ).cell
    found, real = kit_uptimes(measured, cell.id, [cell])
    assert found == pytest.approx(real, rel=0.1)


def test_with_the_library_cell_the_kits_uptime_is_within_ten_per_cent_and_never_for_good(measured):
    # The library's cell was calibrated on sweeps of this very module, so this checks the chain, not the cell.
    found, real = kit_uptimes(measured, "anysolar-sm141k06l")
    assert found == pytest.approx(real, rel=0.1)
    assert max(found) < 100
