from tests.designs import SMALLEST


def test_sizing_applies_in_one_click_and_shows_on_the_design_page(app):
    app.open("power", SMALLEST)
    assert app.figures["Smallest cell"] == "1.74 cm²"
    app.type("Sizing margin (%)", 50)
    app.click("Use this cell")
    assert app.design.cell.area_cm2 == 2.61  # 1.733 cm² and a half, rounded up

    app.click("How sure", role="tab")
    assert app.figures["Chance of surviving the year"].endswith("%")
    app.type("Lights off (days)", 70)
    assert "runs out after 57 days" in app.text

    app.go("Design")
    assert app.figures["Harvested power"] == "30.1 µW"


def test_a_parts_details_are_edited_and_reset(app):
    app.open("power", SMALLEST.replace(storage={"id": "lic-10f"}, load={"sleep_uA": 7}))
    assert app.figures["Dark autonomy"] == "15 days"  # 13 C at 10 µA
    with app.rerun():
        app.page.get_by_text("Storage details").click()
    app.type("Leakage (µA)", 13)
    assert app.figures["Dark autonomy"] == "7.5 days"
    app.click("Back to the library's values")
    assert app.figures["Dark autonomy"] == "15 days"
