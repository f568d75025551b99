"""The check of a year of one-minute readings, from its file, beside pandas reading that file alone."""

from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np
import pandas as pd

from pvdesign import check_prototype, hourly
from pvdesign.studies.prototype.example import example_design
from tests.benchmarks.timing import medians_s, row

MINUTES = 365 * 1440


def write_year(path):
    """The example's year with a smaller cell and a hungrier device, through a noisy lux meter and logger."""
    design, random = example_design(), np.random.default_rng(1)
    real = design.with_area(0.8 * design.cell.area_cm2).replace(load=design.load.replace(sleep_uA=5))
    year, hours = hourly(real), np.arange(MINUTES) / 60
    # An hour's voltage is its lowest: at its start while it charges, and else at its end.
    is_lit = year["illuminance_lx"].to_numpy() > 0
    volts = np.interp(hours, np.arange(8760) + np.where(is_lit, 0.001, 0.999), year["storage_V"])
    lux = np.repeat(year["illuminance_lx"].to_numpy(), 60) * random.normal(1, 0.05, MINUTES)
    columns = {
        "Time": pd.date_range("2024-01-01", periods=MINUTES, freq="min"),
        "Illuminance (lx)": lux.round(1),
        "Storage voltage (V)": (volts + random.normal(0, 0.01, MINUTES)).round(3),
    }
    pd.DataFrame(columns).to_csv(path, index=False)


def rows():
    with TemporaryDirectory() as folder:
        write_year(path := Path(folder) / "year.csv")

        def check(turn, fit_days=None):
            design = example_design().with_area(28.2 + turn / 100)
            assert check_prototype(design, path, fit_days=fit_days).can_calibrate

        usual_s, half_s, pandas_s = medians_s(
            check, lambda turn: check(turn, 180), lambda _: pd.read_csv(path, parse_dates=["Time"]), repeats=3
        )
    for name, ours_s in (
        ("Check a year of one-minute readings", usual_s),
        ("The same, fitted on 180 days", half_s),
    ):
        yield row(name, ours_s, pandas_s, "pandas, reading it", 50)
