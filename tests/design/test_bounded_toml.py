"""Small files and links that ask for much time or memory. `tomllib` is the reference for what is read."""

import json
import subprocess
import sys
import tomllib
import tracemalloc

import pytest
import tomli
import tomli_w
from hypothesis import given
from hypothesis import strategies as st

from pvdesign import InputError, design_from_toml
from pvdesign.design import bounded_toml
from pvdesign.design.files import Pin, cell_from_toml, design_table, parse, pins_from_table, pins_to_toml
from pvdesign.design.link import design_from_link
from tests.design.test_link import CELL, token_of
from tests.frozen import EVERY_TABLE

NUMBERS = "1.5, -2e-3, 7, " * 20
TOO_MUCH = {
    "10 dotted parts in one key": lambda: "a." * 100_000 + "a = 1",
    "10 dotted parts": lambda: "[" + "'a' . \"b\" . " * 5 + "c]",
    "2,000,000 numbers in one list": lambda: "a = [" + "0," * 20_000_000 + "]",
    "500,000 values": lambda: "a = [" + "true," * 500_001 + "]",
    "400,000 tables": lambda: "[a.b.c.d]\n" * 100_001,
    "400,000 tables, lists and dots": lambda: "a = {" + "1.1 = 1," * 400_001 + "}",
    "700,000 lines": lambda: "\n" * 700_001,
    "15,000,000 characters outside": lambda: " " * 15_000_000,
    "3,000,000 quotes and backslashes": lambda: 'a = "' + "\\t" * 3_000_000 + '"',
    "10,000 characters in a key or number": lambda: "a = 1." + "0" * 10_001,
}


@pytest.mark.parametrize("message", TOO_MUCH)
def test_a_file_beyond_a_limit_is_refused_with_that_limit(message):
    with pytest.raises(InputError, match=f"^the file has more than {message}"):
        design_from_toml("format = 1\n" + TOO_MUCH[message]())


def test_cell_files_and_all_lists_together_are_bounded_too(monkeypatch):
    monkeypatch.setattr(bounded_toml, "MOST_NUMBERS", 100)
    with pytest.raises(InputError, match="more than 100 numbers, which"):
        cell_from_toml(f"format = 1\na = [{NUMBERS}]\nb = [{NUMBERS}]")


def test_a_long_key_is_not_quoted_whole():
    with pytest.raises(InputError, match=r"line 2") as refusal:
        parse(f"['{'a' * 9999}']\n" * 2)
    assert len(str(refusal.value)) < 400


def outcome(loads, text):
    try:
        return repr(loads(text))
    except (tomllib.TOMLDecodeError, tomli.TOMLDecodeError) as error:
        return str(error).partition(", column")[0]


@pytest.mark.parametrize(
    "text",
    [
        f"a = [{NUMBERS}]\n[[b]]\nc = {{ d = [{NUMBERS} 1] }}",
        f"a = [{NUMBERS} +1]",
        f"a = [{NUMBERS} 01]",
        f"a = [{' ' * 200},]",
        f"a = [{' ' * 200}]",
        f"a = [{NUMBERS.replace(' ', chr(10))}]\nb = ?",
        f"a = 'b = [{NUMBERS}]' # c = [{NUMBERS}] \" {'d.' * 20}",
        f'a = """\\"""\nb = [{NUMBERS}] {"c." * 20}"""""\nd = [{NUMBERS}]',
        f"a = '''\nb = [{NUMBERS}]\\'''\n" + "c." * 9 + "d = 1",
        f'a = "{NUMBERS}\t\\n\\"µ"\nb = {{ c = "\\\\", d = "{NUMBERS}\\u00b5" }}',
        f'a = "{NUMBERS}\\/"',
        f'a = "{NUMBERS}\x7f"',
    ],
    ids=range(12),
)
def test_what_is_read_or_refused_is_what_tomllib_would(text):
    assert outcome(bounded_toml.loads, text) == outcome(tomllib.loads, text)


_WORDS = st.lists(st.sampled_from([*"\"'\\#\n.", '"""', "'''", f"= [{NUMBERS}]"]), max_size=5).map("".join)
_SERIES = st.lists(st.floats() | st.integers(), min_size=1, max_size=3).map(lambda numbers: numbers * 30)


@given(st.dictionaries(_WORDS, _WORDS | _SERIES, max_size=4), st.booleans())
def test_no_text_is_taken_for_structure(table, multiline):
    text = tomli_w.dumps(table, multiline_strings=multiline)
    assert outcome(bounded_toml.loads, text) == outcome(tomllib.loads, text)


@pytest.mark.parametrize(
    ("table", "message"),
    [
        ({"room": {"lamps": [{}] * 200_000}}, r"room.lamps\[1\].source: is required"),
        ({"room": {"lamps": [{"source": "led-b3", "illuminance_lx": 1}] * 9999}}, "at most 50 entries"),
        ({"load": {"events": [{}] * 200_000}}, r"load.events\[1\]"),
        ({"lights": [{"id": "a", "name": "", "relative_power": [""] * 200_000}]}, r"lights\[1\]"),
    ],
    ids=["empty lamps", "lamps", "events", "numbers"],
)
def test_a_link_with_a_long_list_is_refused_in_little_memory(table, message):
    token = token_of({"format": 1, "cell": CELL} | table)
    design_from_link(token_of({"format": 1, "cell": CELL}))
    tracemalloc.start()
    try:
        with pytest.raises(InputError, match=message):
            design_from_link(token)
        assert tracemalloc.get_traced_memory()[1] < 30e6
    finally:
        tracemalloc.stop()


def test_every_list_stops_at_its_first_fault():
    with pytest.raises(ValueError, match=r"^1 validation error for"):
        type(EVERY_TABLE).model_validate({"cell": CELL, "room": {"lamps": [1, 2, 3]}})


def test_pins_are_counted_before_any_is_built():
    with pytest.raises(InputError, match=r"^pins: must hold 1 to 6 designs, not 50000"):
        pins_from_table({"pins": [{}] * 50_000})


@pytest.mark.parametrize("depth", [400, 900, 940, 960, 980])
def test_a_deeply_nested_link_is_refused(depth):
    text = json.dumps({"format": 1, "cell": CELL | {"area_cm2": "?"}}).replace(
        '"?"', "[" * depth + "]" * depth
    )
    with pytest.raises(InputError, match=r"damaged|must be a number"):
        design_from_link(token_of(text.encode()))


def most_ratings():
    cell = EVERY_TABLE.panel.cell
    figures = {"voc_V": 0.6, "isc_uA": 90.5, "pmax_uW": 30.5, "operating_V": 0.45, "operating_uA": 60.5}
    ratings = [{"light": "fl11", "illuminance_lx": 200.123456789} | figures] * 500
    cell = cell.replace(ratings=ratings, record=[{"label": "A note", "text": "x" * 2000}] * 100)
    return {"cells": [cell, *(cell.replace(id=f"cell-{n}") for n in range(19))]}


def most_spectra():
    spectrum = {"name": "", "wavelength_nm": range(380, 17_380), "relative_power": [1] * 17_000}
    return {"lights": [*EVERY_TABLE.lights, *(spectrum | {"id": f"lamp-{n}"} for n in range(19))]}


@pytest.mark.parametrize("filling", [most_ratings, most_spectra])
def test_the_fullest_files_that_can_be_saved_open_under_2_GB(filling, tmp_path):
    design = EVERY_TABLE.replace(**filling())
    path = tmp_path / "pins.toml"
    path.write_text(pins_to_toml([Pin(name=str(n), design=design) for n in range(6)]), encoding="utf-8")
    script = (
        "import resource, sys; resource.setrlimit(resource.RLIMIT_AS, (2 * 10**9,) * 2)\n"
        "from pvdesign.design import files\n"
        "print(len(files.pins_from_table(files.parse(open(sys.argv[1], 'rb').read()))))"
    )
    assert subprocess.check_output([sys.executable, "-c", script, path], text=True) == "6\n"
    assert parse(path.read_bytes())["pins"][5]["design"] == design_table(design)
