import pytest
from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import expect

from pvdesign.studies.assessment import assess
from pvdesign.ui.shell import PAGES
from pvdesign.wording.summary import key_figures

# Faults in Streamlit's own markup, which no option or style sheet reaches: each rule, and where it may fail.
STREAMLITS_OWN = {
    # An uploader's drop zone has both the role "presentation" and a name. Its button is named and works.
    "presentation-role-conflict": "[data-testid=stFileUploaderDropzone]",
}
FAULTS = """async (excused) => {
    const {violations, passes} = await axe.run({resultTypes: ['violations'], elementRef: true});
    if (!passes.length) return ['axe checked nothing'];
    const faults = violations.flatMap(({id, nodes}) => nodes
        .filter(node => !(id in excused && node.element.matches(excused[id])))
        .map(node => `${id}: ${node.html.slice(0, 200)}`));
    const wide = [document.documentElement, document.querySelector('[data-testid=stMain]')]
        .filter(box => box.scrollWidth > box.clientWidth);
    return [...faults, ...wide.map(box => `${box.tagName} scrolls sideways`)];
}"""


def go_by_drawer(app, title):
    app.page.get_by_test_id("stExpandSidebarButton").press("Enter")
    expect(app.page.locator("[data-testid=stSidebarNavLink][aria-current]")).to_be_focused()
    link = app.page.get_by_test_id("stSidebarNavLink").filter(has_text=title)
    with app.rerun():
        link.click()
    expect(link).not_to_be_in_viewport()


def tab_to(page, target):
    for _ in range(40):
        page.keyboard.press("Tab")
        if target.evaluate("element => element === document.activeElement"):
            return
    pytest.fail(f"the Tab key never reached {target}")


def edit_by_keyboard(app):
    page, card = app.page, app.page.locator(".pv-figure").first
    tab_to(page, card)
    expect(card).to_have_css("outline-style", "solid")
    shown = card.evaluate("card => getComputedStyle(card, '::after').content")
    assert key_figures(assess(app.design))[0].meaning in shown

    before = app.design.cell.area_cm2, app.figures
    tab_to(page, page.get_by_role("spinbutton", name="Cell area (cm²)"))
    with app.rerun():
        page.keyboard.type("3")
        page.keyboard.press("Enter")
    assert app.design.cell.area_cm2 == 3 != before[0]
    assert app.figures != before[1]


@pytest.mark.parametrize(("theme", "width"), [("light", 1366), ("dark", 390)])
def test_every_page_passes_axe_and_fits_and_a_keyboard_can_edit(app, theme, width):
    app.page.set_viewport_size({"width": width, "height": 768})
    app.page.emulate_media(color_scheme=theme)
    app.open()
    expect(app.page.get_by_test_id("stApp")).to_have_css("color-scheme", theme)
    # The edit makes the design fail, so that the pages show their warnings and their fix as well.
    edit_by_keyboard(app)

    app.page.evaluate(Axe().axe_script)
    faults = {}
    for title in PAGES.values():
        if title != "Design":
            go_by_drawer(app, title) if width < 768 else app.go(title)
        faults[title] = app.page.evaluate(FAULTS, STREAMLITS_OWN)
    assert faults == {title: [] for title in PAGES.values()}
