import csv
import io

import numpy as np
import plotly.graph_objects as go
import pytest

from pvdesign.charts.chart import thinned
from pvdesign.charts.rig_fit import LEVEL_FIGURES, levels_overlay, sweeps_overlay
from pvdesign.charts.rig_records import records_chart
from pvdesign.rig.example import example_files, example_setup
from pvdesign.rig.fit.run import fit_cell
from pvdesign.rig.kinds.iv.sweep import Sweep
from pvdesign.rig.kinds.light_log import LoggedLight
from pvdesign.rig.read import read_file
from pvdesign.rig.templates import templates


def rows(chart):
    """Also checks the chart against Plotly's schema."""
    go.Figure(chart.figure)
    return list(csv.reader(io.StringIO(chart.csv().decode("utf-8-sig"))))


def sweep(name, unit="A"):
    current = np.array([2e-4, 1.9e-4, 1.5e-4, -1e-5])
    return Sweep(name=name, voltage_V=np.array([0, 0.4, 0.6, 0.7]), current=current, current_unit=unit)


@pytest.mark.parametrize("template", templates().values(), ids=list(templates()))
def test_every_kind_has_a_chart(template):
    assert len(rows(records_chart(read_file(template.file_name, template.data).records))) > 2


def test_a_sweep_is_drawn_in_a_unit_that_suits_it():
    assert rows(records_chart([sweep("a")]))[:2] == [
        ["Series", "Voltage (V)", "Current (µA)"],
        ["a", "0", "200"],
    ]
    assert rows(records_chart([sweep("a", None)]))[0][2] == "Current (unit not known)"


def test_curves_in_other_units_or_beyond_the_most_are_counted_but_not_drawn():
    chart = records_chart([sweep("<b>a"), sweep("b", "A/cm²"), *(sweep(f"c{n}") for n in range(20))])
    assert [trace["name"] for trace in chart.traces[:2]] == ["&lt;b&gt;a", "c0"]
    assert "12 of the 22 curves" in chart.caption


def test_thinning_keeps_the_peak_and_the_dip():
    y = np.ones(100_001)
    y[[12_345, 99_999]] = 9, 0
    x, kept = thinned(np.arange(y.size), y)
    assert (len(x) <= 2002, x[kept.argmax()], x[kept.argmin()], x[-1]) == (True, 12_345, 99_999, 100_000)


def test_a_log_shows_no_light_in_a_gap():
    time_s = np.array([0.0, 60, 120, 9000, 9060, 9120])
    chart = records_chart([LoggedLight(name="a", start=None, time_s=time_s, level=np.ones(6), unit="lx")])
    assert chart.traces[0]["y"].count(None) == 1


def test_diodes_and_efficiency_curves_overlay_their_levels_and_sweeps():
    result = fit_cell([read_file(*file) for file in example_files()[1:5]], example_setup())
    for candidate in (result.candidates[0], result.recommended, result.candidates[-1]):
        for key in LEVEL_FIGURES:
            measured = [
                row[1] for row in rows(levels_overlay(result, candidate, key)) if row[0] == "Measured"
            ]
            assert measured == ["100", "200", "500", "1000"]
        if candidate.sweeps:
            assert {"500 lx", "500 lx, measured"} < {row[0] for row in rows(sweeps_overlay(candidate))}
