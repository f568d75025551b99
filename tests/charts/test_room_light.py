import csv
import io
import json

import numpy as np
import plotly.graph_objects as go
import pytest

from pvdesign.charts.room_light import heat_map, log_chart, month_chart
from pvdesign.light.sources import MeasuredLight
from pvdesign.room.daylight import Daylight
from pvdesign.room.logs.log import LightLog
from pvdesign.room.room import Room
from tests.designs import AWKWARD_NAMES, OFFICE, SMALLEST

LAMP = SMALLEST.room.lamps[0]
LOG = LightLog(name="Desk", source="led-b3", start="2024-03-04T09:00", lux=[0, 120, 480, 30])
DESIGNS = {
    "office": OFFICE,
    "empty": SMALLEST.replace(room=Room()),
    "zero lux": SMALLEST.replace(room=SMALLEST.room.scaled(0)),
    "brightest": SMALLEST.replace(room=SMALLEST.room.scaled(1e6)),
    "log": SMALLEST.replace(room=Room(log=LOG)),
}


def rows(chart):
    """The chart's CSV, once Plotly has accepted its figure."""
    go.Figure(chart.figure)
    json.dumps(chart.figure, allow_nan=False)
    return list(csv.reader(io.StringIO(chart.csv().decode("utf-8-sig"))))


@pytest.mark.parametrize("name", DESIGNS)
def test_any_room_gives_a_row_for_each_day_and_month(name):
    assert np.shape(rows(heat_map(DESIGNS[name]))) == (366, 25)
    assert len(rows(month_chart(DESIGNS[name]))) == 13


def test_the_heat_map_keeps_clock_hours_through_daylight_saving():
    room = SMALLEST.room.replace(daylight=Daylight(factor_pct=0, site="greensboro"))
    chart = heat_map(SMALLEST.replace(room=room))
    by_date = {date: [float(lux) for lux in hours] for date, *hours in rows(chart)[1:]}
    assert by_date["15 January"] == by_date["15 July"] == [0] * 8 + [500] * 10 + [0] * 6
    trace = chart.traces[0]
    assert (trace["z"][8][195], trace["customdata"][8][195], trace["z"][7][195]) == (1, 500, 0)
    # Colour is the root of the share of 500 lx, and the bar's labels must say so.
    bar = trace["colorbar"]
    assert [500 * value**2 for value in bar["tickvals"]] == pytest.approx(list(map(float, bar["ticktext"])))


def test_months_are_split_by_source():
    night = LAMP.replace(source="fl2", illuminance_lx=20, on="22:00", off="02:00")
    head, *months = rows(month_chart(SMALLEST.replace(room=Room(lamps=[LAMP, night]))))
    assert "Sunlight" in head[1]
    assert "fluorescent" in head[2]
    assert {tuple(month[1:]) for month in months} == {("5000", "80")}  # 500 lx · 10 h and 20 lx · 4 h


def test_own_lights_names_stay_text():
    own = [
        MeasuredLight(id=f"own-{n}", name=name, wavelength_nm=[400, 550, 700], relative_power=[1, 2, 1])
        for n, name in enumerate(AWKWARD_NAMES)
    ]
    room = Room(lamps=[LAMP.replace(source=light.id) for light in own])
    chart = month_chart(SMALLEST.replace(room=room, lights=own))
    assert not set("<$") & set("".join(trace["name"] for trace in chart.traces))
    assert rows(chart)[0][4] == "4. =1+1 (lx·h a day)"


def test_a_long_log_is_thinned_without_losing_a_peak_or_a_dip():
    assert rows(log_chart(LOG))[1:3] == [["2024-03-04 09:00", "0"], ["2024-03-04 09:15", "120"]]
    lux = np.full(35_000, 100.0)
    lux[[12_345, 23_456]] = 9000, 0
    chart = log_chart(LOG.replace(lux=lux))
    shown = chart.traces[0]["y"]
    assert (min(shown), max(shown), len(rows(chart))) == (0, 9000, 35_001)
    assert len(shown) <= 2000


def test_what_fills_a_gap_is_not_drawn_as_measured():
    chart = log_chart(LOG.replace(lux=[100, 900, 300], gaps=[0, 1, 0]), np.array([50, 400, 60]))
    assert [trace["y"] for trace in chart.traces] == [[100, 0, 300], [50, 0, 60]]
    assert [row[1:3] for row in rows(chart)[1:]] == [["100", "yes"], ["900", "no"], ["300", "yes"]]
