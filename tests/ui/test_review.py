from html import unescape

import numpy as np
import pytest
from streamlit.testing.v1 import AppTest

from pvdesign import design_to_toml
from pvdesign.design.examples import examples
from pvdesign.design.files import Pin, pins_to_toml
from pvdesign.ui import shell
from tests.designs import SMALLEST, SMALLEST_TOML
from tests.frozen import LOGGED, frozen

PINS = tuple(Pin(name=f"{area} cm²", design=SMALLEST.with_area(area)) for area in range(10, 16))


def review(design=SMALLEST, pins=()):
    app = AppTest.from_file(str(shell.script("review")), default_timeout=60)
    app.session_state.design, app.session_state.pins = design, pins
    return app.run().switch_page("review.py").run()


def shown(app):
    assert not app.exception
    text = unescape(" ".join(element.proto.body for element in app.get("html")))
    assert "Something went wrong" not in text
    return text


def button(app, label, nth=0):
    return [button for button in app.button if button.label.startswith(label)][nth]


def pin_name(app, number):
    return next(field for field in app.text_input if field.label == f"Name of pin {number}")


def upload(app, content):
    return app.file_uploader[0].set_value(("file.toml", content.encode(), "text/plain")).run()


def names(app):
    return [pin.name for pin in app.session_state.pins]


def test_pins_get_names_of_their_own():
    app = review()
    button(app, "Pin").click().run()
    assert button(app, "Pin").disabled
    app.session_state.design = SMALLEST.with_area(11)
    button(app.run(), "Pin").click().run()
    assert names(app) == ["Shelf sensor", "Option 2"]
    pin_name(app, 2).set_value("Shelf sensor").run()
    assert names(app) == ["Shelf sensor", "Shelf sensor (2)"]
    pin_name(app, 2).set_value(" ").run()
    assert "Not renamed" in shown(app)
    assert pin_name(app, 2).value == "Shelf sensor (2)"


def test_a_seventh_pin_is_refused_and_a_removed_one_can_be_put_back():
    app = review(SMALLEST.with_area(1), PINS)
    assert button(app, "Pin").disabled
    upload(app, pins_to_toml([Pin(name="More", design=LOGGED)]))
    assert "that makes 7 pins, and 6 is the most. Remove 1 first" in shown(app)
    button(app, "Remove").click().run()
    assert app.session_state.pins == PINS[1:]
    assert "'10 cm²' is removed. Undo changes only the design" in shown(app)
    button(app, "Put it back").click().run()
    assert app.session_state.pins == PINS
    assert "is removed" not in shown(app)


def test_a_pin_that_would_make_the_pins_too_large_to_save_is_refused(monkeypatch):
    monkeypatch.setattr("pvdesign.design.files.MOST_BYTES", 1_000_000)
    nm = np.linspace(380, 780, 20_000)
    lamps = [
        {"id": name, "name": name, "wavelength_nm": nm.tolist(), "relative_power": (1 / nm).tolist()}
        for name in "ab"
    ]
    app = review(SMALLEST.replace(lights=lamps), PINS[:2])
    button(app, "Pin").click().run()
    assert "Not pinned: your own cells and lamps would make the file larger than 1 MB" in shown(app)
    assert app.session_state.pins == PINS[:2]


def test_restoring_keeps_the_client_that_was_typed_after_pinning():
    app = review(pins=(*PINS[:2], Pin(name="Other project", design=LOGGED)))
    app.text_input("field.client").set_value("A client").run()
    button(app, "Restore", 1).click().run()
    assert app.session_state.design == PINS[1].design.replace(client="A client")
    assert app.session_state.pins[2].design == LOGGED


def test_undoing_a_client_takes_it_out_of_the_pins_too():
    app = review(pins=PINS[:2])
    app.text_input("field.client").set_value("A client").run()
    button(app, "Undo").click().run()
    assert app.session_state.pins == tuple(PINS[:2])


def test_restoring_keeps_the_prices_and_the_case_that_were_typed_after_pinning():
    own = Pin(name="Priced apart", design=SMALLEST.replace(savings={"units": 5}))
    app = review(pins=(*PINS[:2], own))
    app.selectbox("field.savings.battery").set_value("cr2032").run()
    app.number_input("field.savings.price.cr2032").set_value(0.5).run()
    app.number_input("field.savings.units").set_value(2000).run()
    app.number_input("field.savings.units").set_value(7).run()
    button(app, "Undo").click().run()
    button(app, "Restore", 1).click().run()
    design = app.session_state.design
    assert (design.cell.area_cm2, design.savings.units, design.prices.of("cr2032")) == (11, 2000, 0.5)
    assert app.session_state.pins[1].design == design
    assert app.session_state.pins[2].design.savings.units == 5


def test_opening_pins_adds_those_that_are_new():
    app = upload(review(pins=PINS[:2]), pins_to_toml([PINS[1], PINS[2].replace(name=PINS[0].name)]))
    assert names(app) == ["10 cm²", "11 cm²", "10 cm² (2)"]
    assert app.session_state.design == SMALLEST


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (SMALLEST_TOML.replace("format = 1", "format = 9"), "saved by a newer pvdesign"),
        (SMALLEST_TOML[:25], "not valid TOML"),
        (pins_to_toml(PINS[2:4]).replace("13.0", "-1"), "pins[2].design.cell.area_cm2"),
    ],
    ids=["newer", "cut short", "one bad pin"],
)
def test_a_bad_file_changes_nothing(content, message):
    app = upload(review(pins=PINS[:1]), content)
    assert message in shown(app)
    assert (app.session_state.design, app.session_state.pins) == (SMALLEST, PINS[:1])


def test_an_upload_that_names_a_cell_file_is_refused(tmp_path):
    path = tmp_path / "cell.toml"
    path.write_text(frozen("cell.toml"), encoding="utf-8")
    app = upload(review(), SMALLEST_TOML.replace('"randall-asi-tess"', f"'{path}'"))
    assert "unknown cell" in shown(app)


def test_a_design_too_large_for_a_link_is_offered_as_a_file():
    log = LOGGED.room.log.replace(lux=np.random.default_rng(0).uniform(0, 500, 3000))
    app = review()
    assert "?d=" in app.code[0].value
    upload(app, design_to_toml(SMALLEST.replace(room={"log": log})))
    assert "?d=in-this-browser-" in app.code[0].value
    assert "opens only in this browser" in shown(app)
    assert "Design file" in [element.proto.label for element in app.get("download_button")]


def test_an_examples_notes_are_queried_once_they_no_longer_describe_it():
    example = examples()["office-sensor"]
    assert "before your changes" not in shown(review(example.replace(client="A client")))
    app = review(example.with_area(5))
    assert "before your changes" in shown(app)
    assert "before your changes" not in shown(button(app, "Clear the notes").click().run())
    assert app.session_state.design == example.with_area(5).replace(notes="")


def test_the_baseline_stays_when_it_is_renamed():
    app = review(pins=PINS[:2])
    app.selectbox("baseline").set_value("11 cm²").run()
    pin_name(app, 2).set_value("Larger").run()
    assert app.selectbox("baseline").value == "Larger"
