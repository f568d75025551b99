"""Edits that come faster than a slow and distant server answers them."""

import json
import random
from contextlib import suppress

import pytest
from playwright.sync_api import TimeoutError as Timeout
from playwright.sync_api import expect

from pvdesign.design.examples import examples
from pvdesign.design.files import Pin, design_to_toml, pins_to_toml
from pvdesign.ui.shell import PAGES
from tests.browser.driver import App, running_server
from tests.browser.slowed import FAR_AWAY
from tests.designs import SMALLEST, alone
from tests.sweeps import IS_THOROUGH, seeds

BOXED = examples()["wall-thermostat"]
PINS = [Pin(name=name, design=SMALLEST.with_area(11 + at)) for at, name in enumerate("ABC")]
# Every enabled input, tick box and plain button in view, named by its label and its count among its like.
_CONTROLS = """() => {
    const seen = {};
    document.querySelectorAll('[data-control]').forEach(one => delete one.dataset.control);
    const all = 'input:is([type=number], [type=text], [role=combobox]), [data-testid=stButton] button, '
        + '[data-testid=stCheckbox] label:has(input:enabled)';
    return [...document.querySelector('[data-testid=stMain]').querySelectorAll(all)]
        .filter(one => one.checkVisibility() && !one.disabled)
        .filter(one => !one.closest('[data-testid=stForm], .stMultiSelect'))
        .filter(one => !/arrow_forward|Undo|Turn|PVGIS/.test(one.textContent))
        .map(one => {
            const label = one.ariaLabel || one.textContent;
            const name = `${label} #${seen[label] = (seen[label] ?? 0) + 1}`;
            one.dataset.control = name;
            const kind = {BUTTON: 'button', LABEL: 'tick'}[one.tagName]
                ?? (one.role === 'combobox' ? 'list' : one.type);
            const isWork = !!one.closest('[class*=st-key-field-], [class*=st-key-pin-name-]');
            const value = one.value ?? one.querySelector('input').checked;
            return {name, kind, isWork, value, low: one.min, high: one.max, step: one.step};
        });
}"""


@pytest.fixture(scope="module")
def far_tab(browser, tmp_path_factory):
    command = ("tests.browser.slowed", "--no-browser", "--port")
    with running_server(tmp_path_factory.mktemp("slowed"), command) as (url, _):
        app = App(browser, url)
        app.context.add_init_script(FAR_AWAY)
        yield app
        app.context.close()


def field(app, label, nth=0):
    return app.page.get_by_label(label, exact=True).and_(app.page.locator("input")).nth(nth)


def enter(app, label, value, pause_ms=200, nth=0):
    field(app, label, nth).fill(str(value))
    app.page.keyboard.press("Enter")
    app.page.wait_for_timeout(pause_ms)


def test_a_rooms_three_sizes_all_count(far_tab):
    box = BOXED.room.box.replace(size_m=(7, 5, 3), cell=None, windows=())
    app = far_tab.open("room", BOXED.replace(room=BOXED.room.replace(box=box)))
    for side, metres in (("width", 8), ("depth", 4), ("height", 2.7)):
        enter(app, f"Room {side} (m)", metres)
    assert app.quiet().design.room.box.size_m == (8, 4, 2.7)


def test_a_pin_is_removed_once_and_the_others_keep_their_names(far_tab):
    app = far_tab.open("review", SMALLEST)
    app.upload({"pins.toml": pins_to_toml(PINS).encode()})
    remove = app.quiet().page.get_by_role("button", name="Remove").first
    # Two clicks that are too far apart for the browser to call them a double click.
    remove.click()
    app.page.wait_for_timeout(200)
    remove.click()
    enter(app, "Name of pin 3", "Largest")
    app.quiet()
    assert [field(app, f"Name of pin {number}").input_value() for number in (1, 2)] == ["B", "Largest"]
    # The second click of a double click, after the page has redrawn under the pointer.
    remove.click()
    app.quiet().page.mouse.down(click_count=2)
    app.page.mouse.up(click_count=2)
    app.quiet().click("Restore")
    assert app.quiet().design == PINS[2].design


def test_a_double_click_removes_one_pin_which_can_be_put_back(far_tab):
    app = far_tab.open("review", SMALLEST)
    app.upload({"pins.toml": pins_to_toml(PINS).encode()})
    names = app.quiet().page.get_by_label("Name of pin")
    app.page.get_by_role("button", name="Remove").last.click()
    app.quiet().page.mouse.down(click_count=2)
    app.page.mouse.up(click_count=2)
    app.quiet()
    assert [box.input_value() for box in names.all()] == [pin.name for pin in PINS[:-1]]
    app.click("Put it back")
    app.quiet()
    assert [box.input_value() for box in names.all()] == [pin.name for pin in PINS]


def test_an_edit_follows_its_row_and_outlasts_a_change_of_page(far_tab):
    lamps = [SMALLEST.room.lamps[0].replace(illuminance_lx=lux) for lux in (100, 200, 300)]
    app = far_tab.open("room", SMALLEST.replace(room=SMALLEST.room.replace(lamps=lamps)))
    app.page.get_by_role("button", name="Remove lamp 1").click()
    app.page.wait_for_timeout(100)
    enter(app, "Light (lx)", 250, nth=1, pause_ms=100)
    field(app, "Light (lx)", 2).fill("350")
    app.page.get_by_test_id("stTopNavLink").filter(has_text="Design").last.click(delay=80)
    assert [lamp.illuminance_lx for lamp in app.quiet().design.room.lamps] == [250, 350]


def test_a_field_that_the_server_has_just_changed_is_not_changed_back(far_tab):
    app = far_tab.open("", SMALLEST)
    enter(app, "Lamp light (lx)", 300)
    app.quiet().page.get_by_role("button", name="Undo").click()
    for area_cm2 in range(11, 19):
        enter(app, "Cell area (cm²)", area_cm2, pause_ms=60 * (area_cm2 - 8) + 300)
    assert app.quiet().design == SMALLEST.with_area(18)
    expect(field(app, "Lamp light (lx)")).to_have_value("500")


def test_a_field_that_has_gone_changes_nothing(far_tab):
    app = far_tab.open("power", SMALLEST)
    app.page.get_by_role("combobox", name="Storage", exact=True).fill("Tantalum")
    app.page.get_by_role("option").first.click()
    for years in range(6, 12):
        enter(app, "Product life (years)", years, pause_ms=250)
    assert (app.quiet().design.aim.years, app.design.storage.is_edited) == (11, False)


def test_a_list_that_the_server_changes_leaves_the_focus_where_the_user_types(far_tab):
    app = far_tab.open("review", SMALLEST)
    app.upload({"pins.toml": pins_to_toml(PINS).encode()})
    app.quiet().choose("Baseline", "B")
    enter(app.quiet(), "Name of pin 2", "Middle", pause_ms=0)
    field(app, "Client").press_sequentially("Acme Instruments", delay=150)
    app.page.keyboard.press("Enter")
    assert app.quiet().design.client == "Acme Instruments"
    expect(field(app, "Baseline")).to_have_value("Middle")


def test_a_field_that_appears_above_the_cursor_leaves_what_is_typed(far_tab):
    app = far_tab.open("power", SMALLEST)
    enter(app, "On the shelf (months)", 3, pause_ms=0)
    field(app, "Cell area (cm²)").select_text()
    app.page.keyboard.type("12.3456\n", delay=300)
    assert app.quiet().design.cell.area_cm2 == 12.3456


def test_a_button_takes_the_figure_that_its_click_has_just_entered(far_tab):
    app = far_tab.open("rig", SMALLEST)
    app.upload({"tag.csv": b"Duration (s),Current (uA)\n9.9,2\n0.1,1002\n"})
    field(app.quiet(), "Supply voltage (V), not in the file").fill("5")
    app.page.get_by_role("button", name="Use this load").click()
    assert app.quiet().design.load.demand.voltage_V == 5


def controls(app):
    return {control.pop("name"): control for control in app.page.evaluate(_CONTROLS)}


def shown_work(app):
    """What the fields of the design and of the pins show."""
    return {name: found["value"] for name, found in controls(app).items() if found["isWork"]}


def control(app, name):
    return app.page.locator(f"[data-control={json.dumps(name, ensure_ascii=False)}] >> visible=true")


def opened(app, route, seed):
    """The page with one of its tabs and one of its folded parts open, both chosen by the seed."""
    chance = random.Random(f"{route} {seed}")
    designs = (SMALLEST, BOXED, alone(examples()["office-sensor"]))
    app.open(route, designs[(seed + (route == "room")) % len(designs)])
    if route == "review":
        app.upload({"pins.toml": pins_to_toml(PINS).encode()})
    for selector in ("[role=tab]", "details:not([open]) > summary"):
        parts = app.quiet().page.get_by_test_id("stMain").locator(f"{selector} >> visible=true")
        if (seed or "summary" in selector) and parts.count():
            parts.nth(chance.randrange(parts.count())).click()
    return app.quiet()


def open_list(app, name):
    """Any scroll closes a list, so it may take another try."""
    box = control(app, name)
    box.evaluate("box => box.scrollIntoView({block: 'center', behavior: 'instant'})")
    for _ in range(5):
        app.page.wait_for_timeout(100)
        box.press("ArrowDown")
        with suppress(AssertionError):
            return expect(app.page.get_by_role("option").first).to_be_visible(timeout=2000)
    pytest.fail(f"the list '{name}' doesn't open")


def pick(app, name, value):
    """A list draws only the options near its own, so the name is typed. A late scroll may close it."""
    for _ in range(5):
        open_list(app, name)
        control(app, name).fill(value)
        with suppress(Timeout):
            return app.page.get_by_role("option", name=value, exact=True).click(timeout=5000)
    pytest.fail(f"the list '{name}' doesn't stay open")


def new_value(app, name, found, chance, shown):
    """A value that the control has never shown, since typing what a field shows is no edit."""
    if found["kind"] == "text":
        return f"Text {chance.randrange(1000)}"
    if found["kind"] == "list":
        open_list(app, name)
        app.settle()
        options = app.page.get_by_role("option").all_inner_texts()
        app.page.keyboard.press("Escape")
        return chance.choice([option for option in options[:8] if option not in shown] or [None])
    number = float(found["value"] or 1) * chance.uniform(0.5, 1.5) + chance.randrange(2)
    number = min(max(number, float(found["low"] or 0)), float(found["high"] or "inf"))
    typed = f"{round(number) if float(found['step'] or 1) >= 1 else round(number, 2):g}"
    return None if typed in shown else typed


def make(app, name, kind, value, is_quick):
    if kind == "button":
        control(app, name).click(click_count=1 + is_quick, delay=40)
    elif kind == "tick":
        control(app, name).click(position={"x": 8, "y": 10})
    elif kind == "list":
        pick(app, name, value)
    else:
        # Key by key, so that the answer to the last edit arrives in the middle of this one.
        control(app, name).select_text()
        app.page.keyboard.type(value, delay=120 * is_quick)
        app.page.keyboard.press("Enter")


def made_slowly(app, chance, count):
    """Makes random edits, each on a finished page. Returns them, each with the controls that it met."""
    edits, shown = [], {}
    for _ in range(count):
        if not (present := controls(app)):
            break
        for name, found in present.items():
            shown.setdefault(name, set()).add(found["value"])
        name = chance.choice(list(present))
        kind = present[name]["kind"]
        is_click = kind in ("button", "tick")
        value = "" if is_click else new_value(app, name, present[name], chance, shown[name])
        if value is not None:
            make(app, name, kind, value, is_quick=False)
            shown[name].add(value)
            edits.append(([name for name in present if present[name]["kind"] != "button"], name, kind, value))
            app.quiet()
    return edits


@pytest.mark.parametrize("seed", seeds(6, 1))
@pytest.mark.parametrize("page", PAGES)
def test_quick_edits_and_double_clicks_do_what_slow_ones_do(app, far_tab, page, seed):
    route, chance = "" if page == "design" else page, random.Random(f"{page} {seed}")
    edits = made_slowly(opened(app, route, seed), chance, 10 if IS_THOROUGH else 3)
    assert edits or page in ("rig", "methods")

    if not edits:
        return
    quick = opened(far_tab, route, seed)
    for fields, name, kind, value in edits:
        # A user waits for a field to appear, and reads what a button offers before pressing it.
        present = controls(quick)
        if kind == "button" or [name for name in present if present[name]["kind"] != "button"] != fields:
            controls(quick.quiet())
        make(quick, name, kind, value, is_quick=True)
        quick.page.wait_for_timeout(chance.uniform(100, 1200))
        if kind == "button" and "Remove" in name:
            quick.quiet()
    assert design_to_toml(quick.quiet().design) == design_to_toml(app.design), [edit[1:] for edit in edits]
    assert shown_work(quick) == shown_work(app), [edit[1:] for edit in edits]
