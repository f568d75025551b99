import re

import pytest
from streamlit.testing.v1 import AppTest

from pvdesign import InputError
from pvdesign.base.catalogue import APP_ROOT
from pvdesign.design.examples import examples
from pvdesign.ui import state
from tests.designs import SMALLEST

DETAILS = {f"kept.{name}-details": True for name in ("harvester", "storage", "beside", "load", "support")}


def opened(page, design, **state):
    app = AppTest.from_file(APP_ROOT / "app.py", default_timeout=120).switch_page(f"pages/{page}.py")
    for key, value in {"design": design, **state}.items():
        app.session_state[key] = value
    return app.run()


def shown(app):
    text = " ".join(element.proto.body for element in app.get("html"))
    assert not app.exception
    assert not re.findall(r"went wrong|can&#x27;t go on[^<]*|\bnan\b|\binf\b", text)
    return text


def drive_to_extremes(app, state, share=slice(None)):
    """Each edit is either taken or refused with a reason."""
    design = app.session_state["design"]
    for field in [(field.key, field.min, field.max) for field in app.number_input][share]:
        for value in field[1:]:
            if app.number_input(field[0]).value == value:
                continue
            for key, setting in state.items():
                app.session_state[key] = setting
            text = shown(app.number_input(field[0]).set_value(value).run())
            assert (app.session_state["design"] != design) != ("Not changed" in text), field
            for key, setting in {"design": design, **state}.items():
                app.session_state[key] = setting
            app.run()


def test_every_input_of_the_design_page_at_its_extremes():
    app = opened("design", examples()["warehouse-tracker"])
    assert len(app.number_input) == 6
    drive_to_extremes(app, {})


@pytest.mark.parametrize("eighth", range(8))
def test_every_input_of_the_power_page_at_its_extremes(eighth):
    state = DETAILS | {"kept.power.tab": "How sure"}
    design = examples()["shelf-label"]
    app = opened("power", design.replace(load={"id": "ble-beacon"}), **state)
    assert len(app.number_input) > 30
    drive_to_extremes(app, state, slice(eighth, None, 8))


@pytest.mark.parametrize("tab", ["Sizing", "Where the energy goes", "How sure"])
@pytest.mark.parametrize(
    "design",
    [
        SMALLEST.replace(room={}, storage={}, load={}).with_area(0),
        SMALLEST.replace(storage={"id": "cr2032"}),
        examples()["coin-cell-backup"],
        examples()["single-silicon-cell"],
    ],
    ids=["nothing", "primary", "backup", "no start"],
)
def test_every_tab_of_the_power_page(design, tab):
    assert "Dark autonomy" in shown(opened("power", design, **DETAILS, **{"kept.power.tab": tab}))


def test_pickers_keep_what_they_can():
    app = opened("design", SMALLEST)
    app.selectbox("field.room-preset").set_value("office").run()
    app.selectbox("field.daylight.site").set_value("miami").run()
    app.selectbox("field.room-preset").set_value("classroom").run()
    app.selectbox("field.load.id").set_value("ble-beacon").run()
    app.selectbox("field.load.id").set_value("(simple)").run()
    design = app.session_state["design"]
    assert (design.room.daylight.site, design.room.daylight.factor_pct) == ("miami", 2)
    assert design.load.average_uW == 29.4  # 3 V × (3.16 µA + 13.3 µC / 2 s)


def test_the_site_outlasts_a_room_without_windows():
    app = opened("design", examples()["office-sensor"])
    app.selectbox("field.daylight.site").set_value("amsterdam").run()
    app.selectbox("field.room-preset").set_value("warehouse").run()
    assert app.session_state["design"].room.daylight is None
    app.selectbox("field.room-preset").set_value("office").run()
    assert app.session_state["design"].room.daylight.site == "amsterdam"


def test_the_power_page_leads_to_the_cells_mounting():
    app = opened("power", SMALLEST)
    next(button for button in app.button if button.label.startswith("Cells in series")).click().run()
    assert "Total area" in shown(app)


def test_a_button_left_over_from_before_an_edit_is_refused():
    take = state.offer(SMALLEST, SMALLEST.with_area(3))
    assert take(SMALLEST) == take(SMALLEST.with_area(3)) == SMALLEST.with_area(3)
    with pytest.raises(InputError, match="before your last change"):
        take(SMALLEST.replace(brief={"no_lithium": True}))


def test_the_design_page_says_that_a_size_is_that_of_one_part_among_several():
    one = SMALLEST.replace(storage={"id": "lto-14mah"})
    assert "For each of" not in shown(opened("design", one))
    assert "For each of 3 parts" in shown(
        opened("design", one.replace(storage=one.storage.replace(parallel=3)))
    )
