"""The browser rebuilds a field that moves, and drops what is being typed in it."""

import pytest

from pvdesign.design.examples import DEFAULT, examples
from tests.designs import OFFICE, SMALLEST
from tests.ui.test_design_and_power_pages import opened
from tests.ui.test_prices import EACH
from tests.ui.test_review import PINS, button
from tests.ui.test_rig_page import SWEEP, Page


def places(block, path=()):
    """Each field's position in the page, by its key."""
    found = {}
    for at, child in block.children.items():
        if hasattr(child, "children"):
            found |= places(child, (*path, at))
        elif child.type in ("number_input", "text_input", "selectbox"):
            found[child.key] = (*path, at)
    return found


def moved(app, edit):
    before = places(app.main)
    after = places(edit.run().main)
    assert not app.exception
    assert before.keys() & after.keys()
    return [key for key in before if after.get(key, before[key]) != before[key]]


def test_a_shelf_time_brings_a_field_and_moves_none():
    app = opened("power", SMALLEST)
    assert moved(app, app.number_input("field.aim.shelf_months").set_value(3)) == []
    assert "field.aim.shipping" in places(app.main)


def test_a_room_with_a_box_moves_no_field_of_the_storage():
    app = opened("design", examples()["wall-thermostat"])
    assert not [
        key for key in moved(app, app.selectbox("field.room-preset").select_index(0)) if "stor" in key
    ]


def test_a_buffer_moves_no_field_of_the_seasons():
    app = opened("power", OFFICE, **{"kept.beside-details": True})
    fields = moved(app, app.selectbox("field.storage.buffer").select_index(2))
    assert not [key for key in fields if key.endswith("_C") or "backup" in key]


@pytest.mark.parametrize("label", ["Restore", "Remove"])
def test_a_pins_buttons_move_no_other_field(label):
    app = opened("review", OFFICE, pins=tuple(PINS[:2]))
    assert [key for key in moved(app, button(app, label).click()) if "pin-name" not in key] == []


def test_a_price_that_changes_the_options_moves_no_other_price():
    design = examples()[DEFAULT]
    app = opened("parts", design)
    before = places(app.main)
    app.session_state.design = design.replace(
        prices={"each": [{"part": k, "price": v} for k, v in EACH.items()]}
    )
    after = places(app.run().main)
    assert after.keys() > before.keys()
    assert {key: after[key] for key in before} == before


def test_a_figure_typed_of_a_measurement_stays_among_its_neighbours():
    page = Page({"a.csv": SWEEP})
    assert moved(page.test, page.widget("Temperature").set_value(30.0)) == []
    assert page.bench.readings[0].records[0].temperature_C == 30
