"""The Room page without a browser. PVGIS is always a mock on loopback."""

from datetime import time
from html import escape, unescape
from pathlib import Path

import pvlib
import pytest
from streamlit.testing.v1 import AppTest

from pvdesign.base.catalogue import APP_ROOT
from pvdesign.base.errors import InputError
from pvdesign.design.examples import examples
from pvdesign.light.sources import MeasuredLight, find_light
from pvdesign.room.daylight import Daylight
from pvdesign.room.logs.log import LightLog
from pvdesign.room.room import Room
from pvdesign.room.window import Window
from pvdesign.ui.room import site
from pvdesign.ui.room.log import read_log
from tests.designs import AWKWARD_NAMES, SMALLEST
from tests.room.test_pvgis import mock, year  # noqa: F401

OFFICE = examples()["office-sensor"]
TABS = ("Lamps", "Daylight", "Site", "Cell's place", "Light log")


class Page:
    def __init__(self, design, tab="Lamps"):
        self.app = AppTest.from_file(APP_ROOT / "app.py", default_timeout=60).switch_page("pages/room.py")
        self.app.session_state.design = design
        self.open(tab)

    def open(self, tab):
        self.tab = tab
        self.run()

    def run(self):
        self.app.session_state["kept.room.tab"] = self.tab
        self.app.run()
        assert not self.app.exception
        assert "Where will it live?" in self.html
        assert "Something went wrong" not in self.html
        assert "can&#x27;t go on" not in self.html

    def find(self, kind, label, nth=0):
        return [widget for widget in getattr(self.app, kind) if widget.label == label][nth]

    def set(self, kind, label, value, nth=0):
        self.find(kind, label, nth).set_value(value)
        self.run()

    def click(self, label):
        self.set("button", label, True)

    def upload(self, name, data):
        self.app.file_uploader[0].set_value((name, data, "text/plain"))
        self.run()

    @property
    def html(self):
        return "".join(element.proto.body for element in self.app.get("html"))

    @property
    def text(self):
        return unescape(self.html)

    @property
    def room(self):
        return self.app.session_state.design.room


@pytest.fixture(autouse=True)
def pvgis(mock, monkeypatch):  # noqa: F811
    monkeypatch.setenv("PVDESIGN_PVGIS_URL", mock.url.rstrip("/"))
    return mock


def log_file(head="Time,Illuminance (lx)", day="2024-03-04", level="300"):
    """A day that is lit from 08:00 to 16:00."""
    rows = (
        f"{day} {hour:02}:00,{level if 8 <= hour < 16 else level.replace('3', '0')}" for hour in range(24)
    )
    return "\n".join([head, *rows]).encode()


def awkward():
    name = AWKWARD_NAMES[0]
    own = MeasuredLight(id="own.1", name=name, wavelength_nm=[400, 550, 700], relative_power=[1, 2, 1])
    place = {"latitude_deg": -90, "longitude_deg": 180, "timezone": "UTC", "cloudiness_pct": 75}
    room = Room(
        lamps=[SMALLEST.room.lamps[0].replace(source=own.id, off="24:00", days=["tue"])],
        closed=[{"name": name, "first": "02-29", "last": "02-29"} for name in AWKWARD_NAMES],
        daylight=Daylight(site={"name": name, "source": name} | place, window=Window(), blinds_pct=100),
        placement={"tilt_deg": 33, "angular_loss": 0.5},
        log=LightLog(name=name, source=own.id, start="2024-03-04T09:00", lux=[0], notes=[name]),
    )
    return SMALLEST.replace(room=room, lights=[own])


@pytest.mark.parametrize("design", [SMALLEST.replace(room=Room()).with_area(0), awkward()])
def test_every_tab_shows_an_extreme_room_and_changes_nothing(design, pvgis):
    page = Page(design)
    for tab in TABS:
        page.open(tab)
        assert "<script>" not in page.html
        assert " nan" not in page.text.lower()
    assert (escape(AWKWARD_NAMES[0]) in page.html) == bool(design.lights)
    assert page.room == design.room
    assert pvgis.requests == []


def test_lamps_are_added_edited_and_removed():
    page = Page(SMALLEST.replace(room=Room()))
    page.click("Add a lamp")
    page.click("Add a lamp")
    page.set("selectbox", "Light source", "fl2", nth=1)
    page.set("time_input", "Off at", time(1, 10), nth=1)
    page.set("button_group", "Days", ["sun", "sat"], nth=1)
    page.set("selectbox", "In daylight", "dim", nth=1)
    page.set("checkbox", "On when closed", True, nth=1)
    assert "the room has none" in page.text
    page.click("Remove lamp 1")
    (lamp,) = page.room.lamps
    assert tuple(dict(lamp).values()) == ("fl2", 100, "18:00", "01:10", "weekends", "dim", True, "panel", ())

    page.set("button_group", "Days", [])
    assert "Not changed: lamp 1 needs at least one day" in page.text
    assert page.room.lamps == (lamp,)
    assert page.find("button_group", "Days").value == ["sat", "sun"]


def test_a_closed_period_shows_its_length_even_backwards():
    page = Page(SMALLEST)
    page.click("Add a closed period")
    assert "Closed for 14 days a year" in page.text
    page.set("selectbox", "First day", "08-20")
    assert "Closed for 360 days a year" in page.text  # all but 15 to 19 August
    page.click("Remove closed period 1")
    assert page.room == SMALLEST.room


def test_an_estimated_factor_gives_way_to_a_typed_one():
    room = SMALLEST.room.replace(daylight=Daylight(site="miami", window=Window()))
    page = Page(SMALLEST.replace(room=room), "Daylight")
    assert "estimated from a window of 2.4 × 1.5 m" in page.text
    assert "of the diffuse light outdoors" in page.text

    page.set("selectbox", "Light outdoors", "global")
    page.set("number_input", "Blinds block (%)", 80.0)
    assert "of the global light outdoors" in page.text
    assert "always closed" in page.text
    page.set("number_input", "Daylight factor (%)", 2.0)
    assert page.room.daylight.desk_factor_pct == 2


def test_a_named_place_keeps_the_angular_loss():
    page = Page(SMALLEST, "Cell's place")
    page.set("number_input", "Angular loss", 0.16)
    page.set("selectbox", "The cell's place", "wall-facing-away")
    assert dict(page.room.placement) == {"tilt_deg": 90, "facing_deg": 180, "angular_loss": 0.16}
    assert "209 lx" in page.text  # 500 lx · (1/π + 0.2/2)
    page.set("number_input", "Tilt (°)", 45.0)
    assert "Your own angles" in page.text


def test_a_modelled_year_in_the_south_is_darkest_in_its_winter(pvgis):
    page = Page(OFFICE.replace(room=OFFICE.room.replace(lamps=[])), "Site")
    page.find("number_input", "Or any latitude (°)").set_value(-41.3)
    page.find("number_input", "Longitude (°)").set_value(174.8)
    page.set("selectbox", "Time zone", "Pacific/Auckland")
    assert page.room.daylight == OFFICE.room.daylight
    page.click("Use a modelled year")
    assert page.room.daylight.site.name == "41.30° S, 174.80° E (modelled)"
    assert ">June<" in page.html
    assert "The weather year is modelled" in page.text
    assert pvgis.requests == []


def test_typed_months_replace_the_cloudiness():
    page = Page(OFFICE, "Site")
    page.set("text_input", "Sunshine by month (kWh/m²)", "70 x")
    page.click("Use a modelled year")
    assert "must be 12 numbers" in page.text
    page.set("text_input", "Sunshine by month (kWh/m²)", "70,5; " + "100, " * 10 + "60.5")
    page.click("Use a modelled year")
    assert page.room.daylight.site.cloudiness_pct is None
    assert page.room.daylight.weather.ghi_kWh_m2 == pytest.approx(1131, rel=1e-4)


def test_pvgis_is_asked_once_a_click_and_a_fault_loses_nothing(pvgis, monkeypatch):
    page = Page(OFFICE, "Site")
    page.set("number_input", "Or any latitude (°)", 40.5)
    for status, body, timeout_s, message in (
        ("silent", b"", 0.2, "did not answer within 0.2 s"),
        (400, b'{"message": "Location over the sea"}', 30, "Location over the sea"),
    ):
        pvgis.status, pvgis.body = status, body
        monkeypatch.setattr(site, "PVGIS_TIMEOUT_S", timeout_s)
        page.click("Fetch a year from PVGIS")
        assert message in page.text
        assert page.room == OFFICE.room
    pvgis.status, pvgis.body = 200, year()
    page.click("Fetch a year from PVGIS")
    page.run()
    assert page.room.daylight.site.name == "PVGIS at 40.50°, -79.95°"
    assert pvgis.requests == ["/tmy?lat=40.5&lon=-79.95&outputformat=json"] * 3


def test_a_weather_file_is_offered_a_time_zone(pvgis):
    page = Page(OFFICE, "Site")
    page.upload("notes.txt", b"no weather")
    assert "'notes.txt' can't be used: this is no weather file" in page.text
    page.upload("year.csv", (Path(pvlib.__file__).parent / "data/703165TY.csv").read_bytes())
    assert "has no time zone" in page.text
    page.click("Fetch a year from PVGIS")
    assert "choose the place's time zone first" in page.text
    assert pvgis.requests == []

    assert page.find("selectbox", "The weather year's time zone").options[1].endswith("(UTC-9)")
    page.set("selectbox", "The weather year's time zone", "America/Anchorage")
    assert page.room.daylight.site.timezone == "America/Anchorage"
    assert "has no time zone" not in page.text


def test_a_log_of_two_distant_weekdays_says_its_gaps_and_why_its_daylight_is_left_out():
    rows = (
        f"2024-06-{day} {hour:02}:00,{max(0, 900 - 25 * (hour - 12) ** 2)}"
        for day in (11, 20)
        for hour in range(24)
    )
    page = Page(OFFICE, "Light log")
    page.upload("desk.csv", "\n".join(["Time,Illuminance (lx)", *rows]).encode())
    assert "% of the log is gaps." in page.text
    assert "weekends don't show it" in page.text
    assert "0 % or more" not in page.text
    assert "set Site to where it was logged" in page.text
    assert "What only working days show may be lamps" in page.text
    page.upload("day.csv", log_file())
    assert "of the log is gaps" not in page.text


def test_a_log_as_bright_as_outdoors_is_doubted_beside_the_verdict():
    page = Page(OFFICE, "Light log")
    page.upload("roof.csv", log_file(level="30000"))
    assert 0 < page.text.index("more like outdoors") < page.text.index("Light when lit")


def test_a_log_takes_the_chosen_light_and_is_removed():
    page = Page(OFFICE, "Light log")
    page.set("selectbox", "The log's light source", "fl11")
    page.upload("desk.csv", log_file())
    assert page.room.log.source == "fl11"
    assert "Another fortnight in December" in page.text
    page.set("number_input", "Daylight in the log (%)", 0)
    assert page.room.log.daylight_pct == 0
    page.set("selectbox", "The rest of the year", False)
    assert "2,400 lx·h" in page.text
    page.set("selectbox", "The log's light source", "halogen")
    assert page.room.log.source == "halogen"
    page.click("Remove the log")
    assert page.room == OFFICE.room


@pytest.mark.parametrize(
    ("data", "message"),
    [
        (log_file(day="03/04/2024"), "Rig data page"),
        (log_file("Time,Desk (lx),Wall (lx)", level="300,30"), "holds 2 logs.*Rig data page"),
        (log_file(day=""), "no dates.*Rig data page"),
        (b"Voltage (V),Current (mA)\n0,1\n0.1,1\n0.2,0.99\n0.3,0.9\n0.4,0.5\n0.5,-0.4\n", "I-V sweep"),
        (b"", "empty"),
    ],
    ids=["day or month", "two sensors", "no dates", "a sweep", "empty"],
)
def test_a_log_that_raises_a_question_is_never_guessed(data, message):
    with pytest.raises(InputError, match=message):
        read_log("file.csv", data, find_light("led-b3"))


def test_what_the_reader_doubts_stays_with_the_log_and_what_is_routine_does_not():
    assert not read_log("file.csv", log_file("Time,Light"), find_light("led-b3")).notes
    log = read_log("file.csv", log_file("Time,Light", level="250000"), find_light("led-b3"))
    assert "brighter than the sun" in log.warnings[-2]
