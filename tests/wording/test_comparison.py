import pytest

from pvdesign import Design, InputError
from pvdesign.base.schema import Spec
from pvdesign.design.examples import examples
from pvdesign.design.files import Pin
from pvdesign.power.events import Event
from pvdesign.power.harvester import Harvester
from pvdesign.power.load import Load
from pvdesign.power.storage import Storage
from pvdesign.studies.assessment import assess
from pvdesign.wording.comparison import (
    compared_figures,
    differing_inputs,
    free_name,
    main_differences,
    named_warnings,
    with_design,
)
from pvdesign.wording.inputs import inputs
from pvdesign.wording.outline import outline
from tests.designs import SMALLEST
from tests.frozen import EVERY_TABLE, LOGGED, OWN_WEATHER

OFFICE = examples()["office-sensor"]


def differences(*designs):
    return {row.label: row.texts for row in differing_inputs(designs)}


def test_only_the_inputs_that_differ_are_listed_with_units():
    brighter = SMALLEST.replace(name="Other", room=SMALLEST.room.scaled(2.469))
    assert differences(SMALLEST, SMALLEST.with_area(12.25), brighter) == {
        "Cell area": ("10 cm²", "12.25 cm²", "10 cm²"),
        "Lamp 1 light": ("500 lx", "500 lx", "1,234.5 lx"),
    }
    assert differences(SMALLEST, SMALLEST.replace(client="Someone")) == {}


def test_another_library_part_is_one_difference_until_its_values_are_edited():
    other = OFFICE.replace(harvester=Harvester.of("bq25505"))
    assert differences(OFFICE, other) == {"Harvester": ("TI BQ25570", "TI BQ25505")}
    edited = OFFICE.replace(harvester=OFFICE.harvester.replace(quiescent_nA=900))
    assert differences(OFFICE, edited) == {"Quiescent current": ("488 nA", "900 nA")}


def test_an_input_that_one_design_lacks_shows_a_dash():
    found = differences(SMALLEST, OFFICE)
    assert found["Daylight factor"] == ("No daylight", "0.5 %")
    assert found["Glazing"] == ("–", "Clear double glazing")
    assert found["Closed"] == ("Never", "24 Dec to 1 Jan (Christmas)")


def test_two_fits_with_one_name_are_told_apart():
    cell = EVERY_TABLE.panel.cell
    refitted = EVERY_TABLE.replace(cells=[cell.replace(model=cell.model.replace(ideality=1.3))])
    assert differences(EVERY_TABLE, refitted) == {"Cell": ("Test cell (version 1)", "Test cell (version 2)")}


def nudged(record):
    """Copies of a record, each with one number changed."""
    if isinstance(record, tuple):
        for at, entry in enumerate(record):
            for path, other in nudged(entry):
                yield path, (*record[:at], other, *record[at + 1 :])
    elif isinstance(record, Spec):
        for key, value in record:
            for path, other in nudged(value):
                try:
                    yield f"{key}.{path}", record.replace(**{key: other})
                except InputError:
                    continue
    elif isinstance(record, bool):
        yield "", not record
    elif isinstance(record, int | float):
        yield "", record + 1 if isinstance(record, int) else record * 0.99 or 0.01


def with_every_value(design):
    converter = design.harvester.converter
    harvester = {key: getattr(converter, key) or 50 for key in design.harvester.editable}
    return design.replace(
        room=design.room.replace(kind="office"),
        harvester=design.harvester.replace(**harvester),
        storage=design.storage.replace(
            **{key: value for key, value in design.storage.values.items() if key in Storage.model_fields}
        ),
    )


def test_no_changed_number_goes_unlisted():
    design = with_every_value(EVERY_TABLE)
    changed = {path: other for path, other in nudged(design) if differences(design, other) == {}}
    assert len(list(nudged(design))) > 90
    assert list(changed) == []


@pytest.mark.parametrize(
    "design", [EVERY_TABLE, LOGGED, OWN_WEATHER, *examples().values()], ids=lambda d: d.name
)
def test_labels_are_unique_and_in_words(design):
    labels = [entry.label for entries in inputs(design).values() for entry in entries]
    assert len(set(labels)) == len(labels)
    assert "_" not in str(
        [(entry.label, entry.text) for entries in inputs(design).values() for entry in entries]
    )
    assert all(text for _, text in outline(design))


@pytest.mark.parametrize(
    ("table", "group", "kind"),
    [("harvester", "Harvester", Harvester), ("storage", "Storage", Storage), ("load", "Device", Load)],
)
def test_every_assumed_value_of_every_library_part_is_marked(table, group, kind):
    for key, entry in kind.library().items():
        events = entry.values.get("events", [])
        count = sum(
            sum(name in event for event in events)
            if name in Event.model_fields
            else len(entry.values["boot"] if name == "boot" else [name])
            for name in entry.assumed
        )
        design = Design(cell=SMALLEST.cell, **{table: kind.of(key)})
        assert sum(row.is_assumed for row in inputs(design)[group]) == count, key


def test_a_value_that_the_user_gives_is_no_longer_assumed():
    rows = inputs(OFFICE.replace(load=OFFICE.load.reporting_every(30)))["Device"]
    assumed = {row.label for row in rows if row.is_assumed}
    assert "Event 1 interval" not in assumed
    assert "Event 1 peak current" in assumed


def test_figures_change_against_the_chosen_baseline():
    # Harvest goes with the area, and 100 J last 58 days at 20 µW.
    designs = [SMALLEST, SMALLEST.with_area(5), SMALLEST.with_area(40).replace(load={"average_uW": 40})]
    rows = {row.label: row for row in compared_figures([*map(assess, designs)], 0)}
    assert rows["Harvested power"].texts == ("115 µW", "57.7 µW", "462 µW")
    assert rows["Harvested power"].changes == ("", "−50 %", "× 4")
    assert rows["Battery autonomy"].texts == ("58 days", "58 days", "29 days")
    assert rows["Battery autonomy"].changes == ("", "same", "−50 %")
    assert compared_figures([*map(assess, designs)], 1)[0].changes == ("+100 %", "", "× 8")


def test_a_baseline_of_zero_or_unlimited_gives_no_change():
    rows = {
        row.label: row
        for row in compared_figures([*map(assess, [SMALLEST.with_area(0).replace(load={}), SMALLEST])], 0)
    }
    assert rows["Harvested power"].changes == rows["Battery autonomy"].changes == ("", "")
    assert rows["Battery autonomy"].texts[0] == "unlimited"


def test_percentages_change_in_points():
    rows = {row.label: row for row in compared_figures([*map(assess, [SMALLEST, SMALLEST.with_area(0)])], 0)}
    assert rows["Uptime"].changes == ("", "−100 points")


def test_the_current_design_joins_the_pins_unless_it_is_one():
    pins = (Pin(name="Current design", design=SMALLEST),)
    assert with_design(pins, SMALLEST) == pins
    assert [pin.name for pin in with_design(pins, OFFICE)] == ["Current design", "Current design (2)"]
    assert free_name("x" * 200, ["x" * 60]) == "x" * 56 + " (2)"


def test_a_shared_warning_is_given_once():
    record = SMALLEST.replace(cell={"id": "record-2009-si-c", "area_cm2": 1})
    pins = [
        Pin(name="A", design=record),
        Pin(name="B", design=SMALLEST),
        Pin(name="C", design=record.with_area(2)),
    ]
    assert [
        names
        for names, warning in named_warnings({pin.name: assess(pin.design) for pin in pins})
        if "upper bound" in warning
    ] == ["A; C"]


def test_the_client_is_shown_the_main_differences_and_the_cost():
    priced = OFFICE.replace(prices={"currency": "EUR", "each": [{"part": OFFICE.cell.id, "price": 2}]})
    designs = [priced, priced.replace(cell=priced.cell.replace(parallel=10)).with_interval(30)]
    rows = {row.label: row.texts for row in main_differences(designs)}
    assert list(rows) == ["How often", "Cell"]
    assert rows["How often"][1] == "Data poll every 30 seconds"
    figures = {row.label: row.texts for row in compared_figures([*map(assess, designs)], 0, is_brief=True)}
    assert "Mismatch factor" not in figures
    assert figures["Parts cost"][1].startswith("20.00 EUR, and ")


def test_the_client_is_told_of_another_harvester_and_of_what_the_cost_leaves_out():
    each = [{"part": OFFICE.cell.id, "price": 2}, {"part": "device", "price": 9}]
    priced = OFFICE.replace(prices={"currency": "EUR", "each": each})
    designs = [priced, priced.replace(harvester={"id": "bq25505"})]
    assert [row.label for row in main_differences(designs)] == ["Harvester"]
    cost = compared_figures([*map(assess, designs)], 0)[-1]
    assert cost.texts[0].startswith("4.00 EUR without the device, and ")  # two modules
