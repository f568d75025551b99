import base64
import csv
import io
import json
import math
import re

import numpy as np
import plotly.graph_objects as go
import pytest

from pvdesign import evaluate
from pvdesign.design.examples import examples
from pvdesign.design.files import Pin
from pvdesign.power.storage import Storage
from pvdesign.report.document import report_html
from tests.designs import AWKWARD_NAMES, SMALLEST
from tests.frozen import EVERY_TABLE, LOGGED
from tests.report.reading import Report

AWKWARD = " ".join(AWKWARD_NAMES)


@pytest.fixture(scope="module")
def smallest():
    return Report(report_html(SMALLEST.replace(client="A client", notes="A note")))


@pytest.fixture(scope="module")
def awkward():
    """Every table, with awkward text wherever a user can type."""
    cell, lamp, load = EVERY_TABLE.cells[0], EVERY_TABLE.lights[0], EVERY_TABLE.load
    named = {"name": AWKWARD, "source": AWKWARD}
    design = EVERY_TABLE.replace(
        name=AWKWARD,
        client=AWKWARD,
        notes=AWKWARD,
        cells=[
            cell.replace(**named, caveat=AWKWARD, record=[*cell.record, {"label": AWKWARD, "text": AWKWARD}])
        ],
        lights=[lamp.replace(**named)],
        harvester={"id": "bq25505"},
        load=load.replace(**named, events=[load.events[0].replace(name=AWKWARD)]),
    )
    pins = [Pin(name=name, design=SMALLEST.with_area(10 + at)) for at, name in enumerate(AWKWARD_NAMES)]
    return design, Report(report_html(design, pins))


def test_the_first_page_has_the_project_verdict_decision_and_figures(smallest):
    parts = [
        "Shelf sensor",
        "Prepared for A client",
        "It works all year",
        "Go ahead and build a prototype",
        "Harvested power 115 µW",
        "58 days",
    ]
    assert re.search(
        ".*".join([*parts, "In brief", "Not checked yet", "A note"]), smallest.sections["header"]
    )


def test_the_sections_come_in_order(smallest, awkward):
    working = ["charts", "losses", "sizing", "confidence", "inputs", "assumptions", "sources"]
    client = ["header", "savings", "year", "product", "warnings"]
    assert list(smallest.sections) == [*client, "handover", *working]
    assert list(Report(report_html(SMALLEST, has_appendix=False)).sections) == client
    client[3] = "comparison"
    assert list(awkward[1].sections) == [
        *client,
        "handover",
        "remarks",
        "differences",
        "charts",
        "device",
        *working[1:],
    ]


def test_losses_and_sizing_are_the_hand_figures(smallest):
    # 4.568 W/m² on 10 cm² for 3,650 h is 60.0 kJ, and 20 µW for a year is 631 J.
    assert re.search("Light in 60 kJ .* Used by the device 631 J", smallest.sections["losses"])
    # The night's 1.008 J, for a unit with 0.97^5 of its storage, and 19 % less of it for its load.
    storage_J = float(re.search(r"Smallest storage (\S+) J", smallest.sections["sizing"])[1])
    assert storage_J == pytest.approx(
        1.008 / 0.97**5 * math.exp(1.2816 * math.hypot(0.1398, 0.0953)), rel=0.015
    )


def test_the_hourly_results_are_in_the_file(smallest):
    link = next(attrs["href"] for _, attrs in smallest.tags if "download" in attrs)
    rows = list(csv.DictReader(io.StringIO(base64.b64decode(link.partition(",")[2]).decode("utf-8-sig"))))
    assert len(rows) == 8760
    assert np.mean([float(row["harvested_uW"]) for row in rows]) == pytest.approx(115.4, rel=1e-3)


def test_it_refers_to_nothing_outside_itself(awkward):
    addresses = [
        value for _, attrs in awkward[1].tags for key, value in attrs.items() if key in ("src", "href")
    ]
    assert addresses
    assert all(address.startswith(("data:", "#")) for address in addresses)


def test_every_warning_assumption_and_source_is_there(awkward):
    design, report = awkward
    assert len(evaluate(design).warnings) > 2
    said = report.sections["warnings"] + report.sections["remarks"]
    assert all(" ".join(text.split()) in said for text in evaluate(design).warnings)
    for text in (
        "cold-start efficiency (5 %)",
        "Backup cell Assumed",
        "30 % for the light",
        "Own place is modelled",
    ):
        assert text in report.sections["assumptions"]
    for part in (design.harvester, design.storage, Storage.of("cr2032")):
        assert part.entry.source in report.sections["sources"]


def test_a_modelled_response_and_ideal_parts_are_named_as_assumptions(smallest, awkward):
    for text in ("Spectral response Modelled", "Harvester It is ideal", "Storage It doesn't leak"):
        assert text in smallest.sections["assumptions"]
        assert text not in awkward[1].sections["assumptions"]


def test_only_a_fitted_cell_has_a_measurement_record(smallest, awkward):
    assert "Temperature 23 °C Fit error MAE 0.02 points" in awkward[1].sections["inputs"]
    assert "Measurement record" not in smallest.sections["inputs"]


def test_names_stay_text(awkward):
    report = awkward[1]
    for section in ("header", "inputs", "differences", "assumptions", "sources"):
        assert AWKWARD in report.sections[section]
    assert all(name in report.sections["comparison"] for name in AWKWARD_NAMES)
    assert " mm in all" in report.sections["comparison"].replace("\xa0", " ")
    # The charts' data and settings, then Plotly and the script that draws them.
    *figures, _ = map(json.loads, report.scripts[:-2])
    assert len(figures) == 11
    names = [trace.name or "" for figure in figures for trace in go.Figure(figure).data]
    assert "&lt;script&gt;alert(1)&lt;/script&gt;" in names
    assert "img" not in {tag for tag, _ in report.tags}


@pytest.mark.parametrize(
    "design",
    [
        SMALLEST.replace(room={}, storage={}).with_area(0),
        SMALLEST.replace(load={}),
        LOGGED,
        examples()["coin-cell-backup"],
    ],
    ids=["nothing", "no load", "log", "primary cell"],
)
def test_an_extreme_design_gets_a_whole_report(design):
    sections = Report(report_html(design)).sections
    assert "sources" in sections
    assert not re.search(r"\b(nan|inf)\b|\bNone [^A-Z]", " ".join(sections.values()))
