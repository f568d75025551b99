from pvdesign import verdict
from tests.studies.parts.briefs import LAMPLIT, within

COUNT_CLICKS = "window.clicks = 0; addEventListener('pointerdown', () => window.clicks++, true)"


def test_from_the_opening_page_to_a_printed_parts_list_in_under_ten_clicks(app):
    """A LoRaWAN sensor, 80 x 60 mm, on a classroom wall."""
    app.open().page.evaluate(COUNT_CLICKS)
    app.go("Parts")
    app.choose("Device", "LoRaWAN")
    app.choose("Room", "Classroom")
    with app.rerun():
        app.page.locator(".st-key-field-place").get_by_text("Wall").click()
    app.page.get_by_role("textbox", name="Space (mm)").click()
    app.type("Space (mm)", "80 x 60")
    buttons = app.page.get_by_role("button", name="Use this").all()
    assert len(buttons) >= 3
    assert max(button.bounding_box()["y"] + button.bounding_box()["height"] for button in buttons) < 768
    app.click("Use this")
    document = app.download("Parts list to print").decode()
    assert 0 < app.page.evaluate("window.clicks") < 10

    design = app.design
    assert (design.load.id, design.cell.space_mm, design.room.placement.tilt_deg) == (
        "lorawan-sensor",
        (80, 60),
        90,
    )
    assert verdict(design).status == "green"
    paper = app.context.new_page()
    paper.set_content(document)
    printed = paper.inner_text("body")
    assert "LoRaWAN sensor" in printed and "Office climate" not in printed
    assert design.panel.cell.maker in printed and design.storage.entry.part_number in printed
    assert paper.pdf().startswith(b"%PDF")


def test_options_are_pinned_and_plotted_and_a_bad_space_loses_nothing(app):
    app.open("parts", within(LAMPLIT, 40, 30))
    app.click("Pin")
    assert "is pinned" in app.text
    app.type("Space (mm)", "large")
    assert "such as 80x60" in app.text
    assert app.design.cell.space_mm == (40, 30)
    app.click("Area against margin", role="tab")
    assert app.page.locator(".scatterlayer .point").count() > 10
