"""A Streamlit that has renamed what it never promised. Its scripts are rewritten on their way to the tab."""

import re
from pathlib import Path

import pytest
import streamlit
from playwright.sync_api import expect

from pvdesign import design_from_toml
from pvdesign.design.link import design_to_link
from tests.designs import SMALLEST

SCRIPTS = Path(streamlit.__file__).parent / "static/static/js"
RENAMES = {
    "the states' names": {"`notRunning`": "`idle`", "`running`": "`busy`", "`rerunRequested`": "`asked`"},
    "everything": {
        "test-script-state": "test-phase",
        "data-testid": "data-part",
        r"st(?<!\wst)(?=[A-Z][a-z])": "xx",
    },
}


def renamed(app, renames):
    """The app's page, and the patterns that have matched so far."""
    found = set()

    def rewrite(route):
        script = (SCRIPTS / route.request.url.rpartition("/")[2]).read_text(encoding="utf-8")
        for old, new in renames.items():
            script, count = re.subn(old, new, script)
            found.update([old] * bool(count))
        route.fulfill(body=script, content_type="text/javascript")

    app.context.route("**/static/js/*.js", rewrite)
    return app.page, found


@pytest.mark.parametrize("what", RENAMES)
def test_a_download_comes_and_holds_what_was_just_typed(new_app, what):
    app = new_app()
    page, found = renamed(app, RENAMES[what])
    page.goto(f"{app.url}/review?d={design_to_link(SMALLEST)}")
    assert design_from_toml(app.download("Save design")) == SMALLEST
    assert found == RENAMES[what].keys()
    assert page.locator("[data-test-script-state=notRunning]").count() == 0
    page.get_by_role("textbox", name="Client", exact=True).fill("A client")
    assert design_from_toml(app.download("Save design")) == SMALLEST.replace(client="A client")


def test_a_run_that_never_seems_to_end_holds_no_download_for_ever(app):
    page = app.open("review", SMALLEST).page
    page.evaluate("document.querySelector('[data-test-script-state]').dataset.testScriptState = 'running'")
    with page.expect_download() as event:
        page.get_by_role("button", name="Save design").click()
        page.evaluate("() => { const now = performance.now(); performance.now = () => now + 31_000 }")
    assert design_from_toml(event.value.path().read_bytes()) == SMALLEST


def test_a_phone_can_change_pages_and_upload(new_app):
    app = new_app(width=390)
    page, found = renamed(app, RENAMES["everything"])
    faults = []
    page.on("pageerror", faults.append)
    page.goto(f"{app.url}/review?d={design_to_link(SMALLEST)}")
    expect(page.get_by_role("button", name="Save design")).to_be_visible()
    page.locator("[data-part=xxExpandSidebarButton]").click()
    page.get_by_role("link", name="Rig data").click()
    expect(page.get_by_role("button", name="Try an example")).to_be_attached()
    log = "Time,Illuminance (lx)\n" + "".join(f"2025-03-14 {hour:02}:00,300\n" for hour in range(24))
    upload = {"name": "desk.csv", "mimeType": "text/csv", "buffer": log.encode()}
    page.locator("input[type=file]").set_input_files(upload)
    expect(page.get_by_role("button", name="Remove all")).to_be_enabled()
    assert (found, faults) == (RENAMES["everything"].keys(), [])
