import pytest

from pvdesign.power.storage import Storage
from pvdesign.wording.amounts import part_name


@pytest.mark.parametrize(
    ("wiring", "name"),
    [
        ({}, "Supercapacitor, 2 × 1 F (CAP-XX)"),
        ({"series": 1}, "Supercapacitor, 1 F (CAP-XX)"),
        ({"series": 1, "parallel": 3}, "Supercapacitor, 3 × 1 F (CAP-XX), in parallel"),
        ({"series": 3}, "Supercapacitor, 3 × 1 F (CAP-XX), in series"),
        ({"parallel": 3}, "Supercapacitor, 6 × 1 F (CAP-XX), as 3 strings of 2"),
    ],
)
def test_a_pack_is_named_by_the_parts_to_order(wiring, name):
    assert part_name(Storage(id="supercap-1f", **wiring)) == name


def test_each_string_in_the_library_counts_its_parts_in_its_name():
    strings = [entry for entry in Storage.library().values() if entry.values.get("series", 1) > 1]
    assert strings and all(f"{entry.values['series']} × " in entry.name for entry in strings)
