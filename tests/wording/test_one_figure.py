"""What one sentence says of a thing agrees with every other figure for it."""

import re

import pytest

from pvdesign import design_from_toml, evaluate, find_parts
from pvdesign.design.examples import examples
from pvdesign.studies.assessment import assess
from pvdesign.wiring.count import bill
from pvdesign.wording.sizing import sizing_rows
from pvdesign.wording.summary import autonomy_figures, key_figures
from pvdesign.wording.verdict import verdict
from tests.designs import SMALLEST
from tests.sensible import sensible
from tests.sweeps import seeds

POWER = r"[\d.,]+\s[nµm]?W\b"


@pytest.mark.parametrize("seed", seeds(400, quick=60))
def test_a_verdict_quotes_only_the_powers_and_the_charge_of_its_tiles(seed):
    assessed = assess(sensible(seed))
    said, harvest = verdict(assessed), key_figures(assessed)[0]
    if assessed.judgement.shortfall is assessed.judgement.findings[0] if said.status != "green" else False:
        assert set(re.findall(POWER, said.reason)) <= set(re.findall(POWER, f"{harvest.text} {harvest.note}"))
    if lowest := re.search(r"(?:no lower than|, at) ([\d.]+ %)", said.reason * (said.status == "green")):
        assert lowest[1] == autonomy_figures(assessed)[-1].text
    assert not re.search(r"from ([\d.]+ V) to below \1", said.reason)


def test_a_pulse_on_a_store_at_its_floor_does_not_fall_from_a_voltage_to_the_same():
    storage = {"capacity_mAh": 40, "nominal_V": 2.5, "esr_ohm": 20}
    load = {"min_V": 2.5, "events": [{"charge_uC": 10, "period_s": 60, "peak_mA": 20}]}
    (text,) = (
        f.text
        for f in evaluate(SMALLEST.replace(storage=storage, load=load)).findings
        if f.code == "brown-out"
    )
    assert "below 2.5 V, as it has no voltage to spare" in text


@pytest.mark.parametrize("design", [SMALLEST, examples()["office-sensor"]], ids=["custom", "sold"])
def test_the_least_cell_can_be_typed_back_into_its_field(design):
    design = design.replace(cell=design.cell.replace(parallel=3))
    row = sizing_rows(assess(design))[0]
    typed_cm2 = float(re.search(r"3 panels of ([\d.]+) cm²", f"{row.answer} {row.note}")[1])
    assert evaluate(design.with_area(typed_cm2)).status == "green"
    assert evaluate(design.with_area(0.9 * typed_cm2)).status != "green"


def test_a_second_event_is_named_where_no_interval_of_the_first_will_do():
    events = [
        {"name": "Report", "charge_uC": 10, "period_s": 60},
        {"name": "CO2", "charge_uC": 9e4, "period_s": 300},
    ]
    note = sizing_rows(assess(SMALLEST.replace(load={"sleep_uA": 1, "events": events})))[-1].note
    assert "even without 'Report', and 'CO2' then takes most" in note


def test_the_cheapest_option_has_the_lowest_whole_bill():
    # The diode is cheaper than the chip, but brings a clamp and a supervisor that cost more.
    each = {"epishine-mc15-50x50": 4, "lto-14mah": 2, "diode": 0.1, "bq25505": 2, "clamp": 3, "supervisor": 3}
    design = examples()["office-sensor"].replace(
        prices={"each": [{"part": k, "price": v} for k, v in each.items()]}
    )
    (cheapest,) = (option for option in find_parts(design).options if "cheapest" in option.title.lower())
    assert (cheapest.harvester, cheapest.cost) == ("bq25505", 4 + 2 + 2)
    assert bill(design_from_toml(cheapest.design)).unpriced > 5


def test_tiles_that_count_only_energy_say_so_under_a_brown_out():
    storage = {"capacity_mAh": 40, "nominal_V": 3, "esr_ohm": 200}
    load = {"min_V": 2.5, "events": [{"charge_uC": 10, "period_s": 60, "peak_mA": 20}]}
    tiles = {
        tile.label: tile for tile in autonomy_figures(assess(SMALLEST.replace(storage=storage, load=load)))
    }
    assert "without the brown-outs" in tiles["First outage"].note
    assert "without the brown-outs" in tiles["Uptime"].note
    assert not any("brown" in tile.note for tile in autonomy_figures(assess(examples()["office-sensor"])))


def test_a_share_that_beats_the_two_powers_names_the_lower_voltage():
    # 10 µA are 50 µW at the rated 5 V, but only 20 to 25 µW on this storage.
    design = SMALLEST.replace(
        storage={"capacitance_F": 50, "full_V": 2.5, "cutoff_V": 2},
        load={"sleep_uA": 10, "voltage_V": 5, "min_V": 1.8, "max_V": 5.5},
    )
    assert re.search(r"at the storage's 2[.\d]*\sV and after losses", verdict(assess(design)).reason)
    assert "storage's" not in verdict(assess(SMALLEST)).reason
