"""The work that the browser keeps."""

import pytest
from playwright.sync_api import expect

from pvdesign import design_from_toml, design_to_toml
from pvdesign.design.examples import DEFAULT, examples
from pvdesign.design.files import parse, pins_from_table
from tests.browser.driver import running_server
from tests.designs import AWKWARD_NAMES, SMALLEST, logged_for

LARGE = logged_for(days=83)


def with_large_design_and_pin(app):
    app.open("review")
    app.upload({"large.toml": design_to_toml(LARGE).encode()})
    app.click("Pin this design")
    return app


def saved(app):
    """The design and the names of the pins, on the Review page."""
    names = [box.input_value() for box in app.quiet().page.get_by_label("Name of pin").all()]
    return design_from_toml(app.download("Save design")), names


def recent(app):
    app.page.get_by_role("button", name="Recent designs").click()
    app.page.locator(".st-key-recent .pv-caption").wait_for()
    return app.page.locator(".pv-recent strong")


def test_uploads_and_pins_outlast_a_reload_a_closed_tab_and_a_restart(new_app, tmp_path):
    with running_server(tmp_path) as (url, _):
        app = with_large_design_and_pin(new_app(url))
        link = app.page.get_by_test_id("stCode").inner_text().strip()
        assert "this one opens only in this browser" in app.text
        assert saved(app.reload()) == (LARGE, [LARGE.name])
        app.type("Client", "A client")
        work = LARGE.replace(client="A client"), [LARGE.name]
        assert saved(app) == work
        closed, app = app.page, app.beside()
        closed.close()
        assert saved(app.visit("review")) == work
        assert "is open as you left it" in app.text
    with running_server(tmp_path, port=int(url.rpartition(":")[2])):
        # The tab that stayed open, and then the link from before the last edit.
        expect(app.page.get_by_role("button", name="Remove")).to_be_enabled()
        app.go("Light")
        expect(app.page.get_by_text("Your work is back, but check your last change")).to_be_visible()
        app.quiet().go("Review")
        assert saved(app) == work
        other = app.beside()
        other.page.goto(link.replace("/?", "/review?"))
        other.page.wait_for_selector(".pv-heading")
        assert saved(other) == work

        stranger = new_app(url)
        stranger.page.goto(link)
        expect(stranger.page.get_by_role("alert")).to_contain_text("opens only in the browser that keeps it")
        assert stranger.quiet().design == examples()[DEFAULT]


def test_two_tabs_keep_their_own_work(app):
    first = with_large_design_and_pin(app)
    second = first.beside()
    second.page.goto(first.quiet().page.url)
    second.type("Client", "Second")
    second.click("Remove")
    first.page.bring_to_front()
    first.type("Client", "First")
    second.page.bring_to_front()
    assert saved(second.reload()) == (LARGE.replace(client="Second"), [])
    second.page.close()
    assert saved(first.reload()) == (LARGE.replace(client="First"), [LARGE.name])


def test_a_removed_pin_is_not_offered_to_another_project(app):
    with_large_design_and_pin(app).upload({"small.toml": design_to_toml(SMALLEST).encode()})
    app.click("Remove")
    assert "Put it back" in app.text
    recent(app)
    app.click(f"Open {LARGE.name}")
    assert "Put it back" not in app.text


def test_recent_designs_are_reopened_by_name_and_forgotten(app):
    small = SMALLEST.replace(name=AWKWARD_NAMES[0])
    with_large_design_and_pin(app).click("Remove")
    app.upload({"small.toml": design_to_toml(small).encode()})
    app.click("Pin this design")
    app.type("Client", "A client")
    # A small design's link holds no pins, so the browser adds them.
    assert saved(app.reload()) == (small.replace(client="A client"), [small.name])
    expect(recent(app)).to_have_text([small.name, LARGE.name])
    app.click(f"Open {LARGE.name}")
    assert saved(app) == (LARGE, [])

    names = recent(app)
    app.page.get_by_role("button", name=f"Forget {small.name}").click()
    expect(names).to_have_text([LARGE.name])
    app.page.get_by_role("button", name="Forget all", exact=True).dblclick()
    expect(app.page.get_by_text("A reload then loses the open design")).to_be_visible()
    app.page.get_by_role("button", name="Keep them").click()
    app.page.get_by_role("button", name="Forget all", exact=True).click()
    expect(names).to_have_text([LARGE.name])
    app.page.get_by_role("button", name="Yes, forget all").click()
    expect(names).to_have_count(0)
    app.page.keyboard.press("Escape")
    app.go("Design")
    assert app.visit().quiet().design == examples()[DEFAULT]
    expect(recent(app)).to_have_count(0)


@pytest.mark.parametrize(
    ("broken", "error", "said"),
    [
        ("IDBFactory.prototype.open", "SecurityError", "refuses to store anything"),
        ("IDBObjectStore.prototype.put", "QuotaExceededError", "storage is full"),
    ],
)
def test_a_browser_that_keeps_nothing_is_named_and_the_files_are_offered(new_app, broken, error, said):
    app = new_app()
    app.context.add_init_script(f"{broken} = () => {{ throw new DOMException('', '{error}') }}")
    app.open("review")
    assert said not in app.text
    app.upload({"large.toml": design_to_toml(LARGE).encode()})
    app.quiet().click("Pin this design")
    expect(app.page.get_by_text(said)).to_contain_text("a reload would lose the design and the pins")
    assert design_from_toml(app.download("Save the design")) == LARGE
    assert pins_from_table(parse(app.download("Save the pins")))[0].design == LARGE


def test_back_goes_to_the_page_before_and_keeps_the_edits(app):
    page, heading = app.open().page, app.page.locator(".pv-heading h1")
    steps = page.evaluate("history.length")
    app.go("Light")
    app.go("Review")
    app.type("Client", "One")
    app.type("Client", "Two")
    assert page.evaluate("history.length") in (steps + 2, 50)  # a browser holds no more than 50
    for title in ("Light", examples()[DEFAULT].name):
        with app.rerun():
            page.go_back()
        expect(heading).to_have_text(title)
        assert app.design.client == "Two"
    with app.rerun():
        page.go_forward()
    expect(heading).to_have_text("Light")
