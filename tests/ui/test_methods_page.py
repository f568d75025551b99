"""The Methods page without a browser."""

import html
import re

import pytest
from streamlit.testing.v1 import AppTest

from pvdesign.base.catalogue import APP_ROOT
from pvdesign.methods.validation import ValidationCheck, cases
from pvdesign.ui.methods import validation


def page_text(tab, **state):
    test = AppTest.from_file(APP_ROOT / "app.py", default_timeout=120)
    for key, value in {"kept.methods.tab": tab, **state}.items():
        test.session_state[key] = value
    test.switch_page("pages/methods.py").run()
    assert not test.exception
    markup = " ".join(element.proto.body for element in test.get("html"))
    text = " ".join(html.unescape(re.sub(r"<style>.*?</style>|<[^>]+>", " ", markup, flags=re.S)).split())
    assert not re.search(r"went wrong|can't go on|\b(nan|inf)\b", text)
    return text


@pytest.mark.parametrize(
    ("tab", "phrases"),
    [
        (
            "Against real hardware",
            ["AM-1417 at 300 lx", "29 µW", "Miss", "Calibration", "Data: Simba (TU Graz)"],
        ),
        ("Validation", ["Fail 0", "CIE LED-B3 316.9 lm/W 316.9 lm/W"]),
        ("Equations", ["Daylight factor from a window", "Reich et al. 2009, section 4.5"]),
        ("Glossary and sources", ["lux/120, not true watts", "Eq. 9 is upside down"]),
        ("Not modelled", ["Shading and uneven light"]),
        ("Glossary and sources", ["Dark autonomy", "Mismatch factor"]),
        ("Glossary and sources", ["Renewable Energy 28 (2003)", "Second-hand, through pvlib"]),
    ],
)
def test_each_tab_shows_its_content(tab, phrases):
    text = page_text(tab)
    has_chain = re.search("Room.*Light.*Cell.*Harvester.*Storage ⇄ load.*Verdict", text)
    assert bool(has_chain) == (tab == "Equations")
    assert [phrase for phrase in phrases if phrase not in text] == []


def test_the_differences_are_listed_with_their_reasons():
    text = page_text("Validation", **{"kept.methods-validation": "All differences"})
    assert all(case.differs in text for case in cases())
    assert "Agrees" not in text


def test_a_wrong_value_shows_as_a_failure(monkeypatch):
    monkeypatch.setattr(
        validation, "checks", lambda: [ValidationCheck(cases()[0].replace(expected=100), 150)]
    )
    text = page_text("Validation")
    assert "Fail 1" in text
    assert "+50 % ±0.3 % Fails" in text
