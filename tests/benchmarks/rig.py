"""Reading a light log into a design, and fitting a cell."""

import io
import tracemalloc

import numpy as np
import pandas as pd
from pvlib.pvsystem import i_from_v
from scipy.optimize import least_squares

from pvdesign import evaluate
from pvdesign.design.examples import examples
from pvdesign.light.sources import lights
from pvdesign.rig.convert import room_log
from pvdesign.rig.fit.run import fit_cell
from pvdesign.rig.fit.setup import FitSetup
from pvdesign.rig.read import read_file
from tests.benchmarks.timing import medians_s, row, shown

LEVELS_LX = (50, 100, 200, 500, 1000, 2000)


def log_file(minutes):
    times = pd.date_range("2025-01-01", periods=minutes, freq="min")
    lux = (times.hour.to_numpy() // 9 == 1) * np.random.default_rng(1).uniform(300, 700, minutes)
    return pd.DataFrame({"Time": times, "Illuminance (lx)": lux.round(1)}).to_csv(index=False).encode()


def use_log(data, turn):
    """From the file's bytes to the design's result."""
    log = room_log(read_file("log.csv", data).records[0], lights()["led-b3"])
    return evaluate(examples()["office-sensor"].replace(room={"log": log.replace(name=f"Log {turn}")}))


def peak_MB(data):
    tracemalloc.start()
    use_log(data, "traced")
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return peak / 1e6


def current_A(volts, lux, parameters=(1.3e-7, 1e-11, 4.0, 5e5, 0.04)):
    return i_from_v(volts, parameters[0] * lux, *parameters[1:])


def rows():
    year, tenth = log_file(525_600), log_file(52_560)
    long, short, theirs = medians_s(
        lambda turn: use_log(year, turn),
        lambda turn: use_log(tenth, turn),
        lambda _: pd.read_csv(io.BytesIO(year), parse_dates=["Time"]),
        repeats=7,
    )
    yield row("A year of one-minute readings, file to result", long, theirs, "`pandas.read_csv` alone", 45)
    large, small = peak_MB(year), peak_MB(tenth)
    yield (
        "That log against one a tenth as long",
        f"{long / short:.1f} times the time, {large / small:.1f} times the memory",
        f"{shown(short)} and {small:.0f} MB",
        "12 times",
        max(long / short, large / small) <= 12,
    )

    volts, noise = np.linspace(-0.05, 0.7, 76), np.random.default_rng(1)
    sweeps = [current_A(volts, lux) + noise.normal(0, 2e-10 * lux, volts.size) for lux in LEVELS_LX]
    files = [pd.DataFrame({"V (V)": volts, "I (A)": sweep}).to_csv(index=False).encode() for sweep in sweeps]
    readings = [read_file("sweep.csv", data) for data in files]

    def misfit(logarithms):
        parameters = np.exp(logarithms)
        return np.concatenate(
            [
                (current_A(volts, lux, parameters) - sweep) / lux * 1e7
                for lux, sweep in zip(LEVELS_LX, sweeps, strict=True)
            ]
        )

    ours, theirs = medians_s(
        lambda _: fit_cell(readings, FitSetup(lux=LEVELS_LX, area_cm2=1)),
        lambda _: least_squares(misfit, np.log([1e-7, 1e-10, 10, 1e6, 0.05])),
        repeats=3,
    )
    yield row(
        "A six-level fit, every method and left-out error",
        ours,
        theirs,
        "one model, by SciPy and pvlib from a close guess",
        20,
    )
