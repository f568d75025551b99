"""How a harvester chip is set: the resistors and pin straps for its thresholds and its tracking.

The equations are the datasheets', and their constants are in data/power/chip_settings.toml. Rounding never
raises the full voltage or lowers the cut-off, so the storage stays within the window that was asked for.
The full voltage is lowered until the parts' tolerances can't take it past the storage's rating.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache, lru_cache
from typing import Any, NamedTuple

import numpy as np

from pvdesign.base.arrays import Array
from pvdesign.base.catalogue import read_toml
from pvdesign.power.harvester import Harvester
from pvdesign.power.resistors import best_divider
from pvdesign.power.storage import Storage

# The least gap between two thresholds.
_GAP_V = 0.05
_SLACK_V = 1e-9
# A pin-strapped set of thresholds is taken where it is this close, because it saves six resistors.
_PRESET_MISS = 0.01
_RESISTOR_TOLERANCE = 0.01
_MOST_ROUNDS = 8
_Sheet = dict[str, Any]


class Thresholds(NamedTuple):
    """The three voltages of a pack at which charging stops, and the device starts and stops."""

    full_V: float
    restart_V: float
    cutoff_V: float


class Resistor(NamedTuple):
    """One resistor that sets a chip. `name` is the datasheet's, and `sets` says what its divider sets."""

    name: str
    ohm: float
    sets: str


class Strap(NamedTuple):
    """Pins of a chip that are tied high or low, and what that sets."""

    pins: str
    tied_to: str
    sets: str


@dataclass(frozen=True)
class Settings:
    """What the chip does with these parts, at their nominal values.

    `highest_full_V` is with 1 % resistors and the chip's reference at their worst, where resistors set it.
    `output_V` is that of the chip's own switching regulator, if it is used.
    """

    thresholds: Thresholds
    tracking_pct: float
    resistors: tuple[Resistor, ...]
    straps: tuple[Strap, ...]
    highest_full_V: float | None = None
    undervoltage_V: float | None = None
    output_V: float | None = None


@cache
def datasheets() -> dict[str, _Sheet]:
    """The setting data of each chip whose datasheet was checked, by harvester id."""
    return read_toml("power/chip_settings.toml")


def thresholds_of(storage: Storage) -> Thresholds:
    """The thresholds that a storage has in the simulation."""
    store = storage.store
    return Thresholds(store.full_V, store.restart_V, store.cutoff_V)


def chip_settings(harvester: Harvester, storage: Storage, output_V: float | None = None) -> Settings | None:
    """The resistors and straps that set a chip to this storage's window.

    It is `None` for a chip that isn't checked, and for a window that the chip can't be set to.

    `output_V` asks for the chip's own switching regulator, which is used if it has one that can give it.
    """
    wanted = _within_range(harvester, storage)
    if harvester.id not in datasheets() or wanted is None:
        return None
    tracking_pct, rated_V = (
        harvester.converter.settable_tracking_pct,
        storage.values["max_V"] * storage.values["series"],
    )
    safe = None
    # What was found is asked for again until it holds, so that a design that takes it keeps its resistors.
    for _ in range(_MOST_ROUNDS):
        found = _settings(harvester.id, wanted, tracking_pct, output_V)
        if found is None or found == safe:
            break
        wanted, tracking_pct = found.thresholds, found.tracking_pct
        if found.highest_full_V and found.highest_full_V > rated_V:
            full_V = math.floor(1000 * wanted.full_V * rated_V / found.highest_full_V) / 1000
            restart_V = min(wanted.restart_V, round(full_V - _GAP_V, 3))
            if restart_V < wanted.cutoff_V + _GAP_V - _SLACK_V:
                break
            wanted = Thresholds(full_V, restart_V, wanted.cutoff_V)
        else:
            safe = found
    return safe


def settable(harvester: Harvester, storage: Storage) -> tuple[Harvester, Storage] | None:
    """The harvester and the storage with the nearest ratio and thresholds that the chip can be set to.

    It is `None` where no setting suits the storage. A chip that isn't checked is held to its range and to its
    choice of ratios. What is no chip is left as it is.
    """
    if not harvester.converter.is_chip:
        return harvester, storage
    thresholds, tracking_pct = _within_range(harvester, storage), harvester.converter.settable_tracking_pct
    if harvester.id in datasheets():
        found = chip_settings(harvester, storage)
        thresholds, tracking_pct = (found.thresholds, found.tracking_pct) if found else (None, 0)
    if thresholds is None:
        return None
    if tracking_pct != harvester.converter.tracking_pct:
        harvester = harvester.replace(tracking_pct=tracking_pct)
    if thresholds != thresholds_of(storage):
        storage = storage.replace(**thresholds._asdict())
    return harvester, storage


def _within_range(harvester: Harvester, storage: Storage) -> Thresholds | None:
    chip, store = harvester.converter, storage.store
    full_V, cutoff_V = min(store.full_V, chip.max_storage_V), max(store.cutoff_V, chip.min_storage_V)
    if not store.rechargeable or full_V < max(chip.min_full_V, cutoff_V + 2 * _GAP_V - _SLACK_V):
        return None
    return Thresholds(
        full_V, round(min(max(store.restart_V, cutoff_V + _GAP_V), full_V - _GAP_V), 6), cutoff_V
    )


@lru_cache(maxsize=1024)
def _settings(chip: str, wanted: Thresholds, tracking_pct: float, output_V: float | None) -> Settings | None:
    sheet = datasheets()[chip]
    if "presets" in sheet:
        return _epeas(sheet, wanted, tracking_pct)
    return _texas(sheet, wanted, tracking_pct, output_V)


def _named(names: str, ohms: Sequence[float], sets: str) -> list[Resistor]:
    return [Resistor(name, ohm, sets) for name, ohm in zip(names.split(), ohms, strict=True)]


def texas_V(reference_V: float, ohms: Array) -> Array:
    """The thresholds that each row of resistors gives a TI chip: Vb·(1 + R2/R1), and so on."""
    return reference_V * np.cumsum(ohms, axis=-1)[..., 1:] / ohms[..., :1]


def _texas(sheet: _Sheet, wanted: Thresholds, tracking_pct: float, output_V: float | None) -> Settings | None:
    reference_V, sum_ohm = sheet["reference_V"], sheet["sum_ohm"]

    def divider(scale_V: float, *volts: float, low: float = 0, high: float = np.inf) -> Any:
        """For rising voltages that all lie from `low` to `high`."""
        return best_divider(
            np.diff([0, scale_V, *volts]) / volts[-1], sum_ohm, lambda ohms: texas_V(scale_V, ohms), volts,
            lambda found: (found[:, 0] >= low - _SLACK_V) & (found[:, -1] <= high + _SLACK_V)
            & (np.diff(found) >= _GAP_V - _SLACK_V).all(axis=1),
        )  # fmt: skip

    full = divider(1.5 * reference_V, wanted.full_V, low=sheet["lowest_full_V"], high=wanted.full_V)
    if full is None:
        return None
    resistors, (full_V,) = _named("ROV1 ROV2", full[0], "full"), full[1]
    undervoltage_V = sheet["lowest_undervoltage_V"]
    if sheet["sets_undervoltage"]:
        # It is the last defence, a little below the cut-off at which the device is switched off.
        ohms, (undervoltage_V,) = divider(
            reference_V, max(undervoltage_V, wanted.cutoff_V - 0.1), low=undervoltage_V
        )
        resistors += _named("RUV1 RUV2", ohms, "undervoltage")
    cutoff_V = max(wanted.cutoff_V, undervoltage_V)
    restart_V = max(min(wanted.restart_V, full_V - _GAP_V), cutoff_V + _GAP_V)
    window = divider(reference_V, cutoff_V, restart_V, low=cutoff_V, high=full_V - _GAP_V)
    if window is None:
        return None
    resistors += _named("ROK1 ROK2 ROK3", window[0], "window")
    cutoff_V, restart_V = window[1]

    straps = []
    if tied_to := sheet.get("tracking_straps", {}).get(f"{tracking_pct:g}"):
        straps.append(Strap("VOC_SAMP", tied_to, "tracking"))
    else:
        share = tracking_pct / 100
        tracking = best_divider((share, 1 - share), sheet["tracking_sum_ohm"], _first_share, [share])
        assert tracking
        resistors += _named("ROC1 ROC2", tracking[0], "tracking")
        tracking_pct = min(max(round(100 * tracking[1][0], 1), 10), 99)

    buck = sheet.get("buck")
    if buck and output_V and buck["lowest_V"] <= output_V <= cutoff_V - buck["headroom_V"]:
        ohms, (output_V,) = divider(reference_V, output_V)
        resistors += _named("ROUT1 ROUT2", ohms, "output")
        straps.append(Strap("VOUT_EN", "VBAT_OK", "output"))
    else:
        output_V = None
        straps += [Strap("VOUT_EN", "ground", "no output")] * bool(buck)
    highest_V = texas_V(1.5 * sheet["highest_reference_V"], _at_worst(full[0]))[0]
    return Settings(
        Thresholds(full_V, restart_V, cutoff_V), tracking_pct, tuple(resistors), tuple(straps),
        highest_full_V=float(highest_V), undervoltage_V=undervoltage_V, output_V=output_V,
    )  # fmt: skip


def _first_share(ohms: Array) -> Array:
    return ohms[:, :1] / ohms.sum(axis=1, keepdims=True)


def _at_worst(ohms: Sequence[float]) -> Array:
    """The first resistor low and the others high, which gives the highest full voltage."""
    return np.multiply(ohms, [1 - _RESISTOR_TOLERANCE] + [1 + _RESISTOR_TOLERANCE] * (len(ohms) - 1))


def epeas_V(ohms: Array) -> Array:
    """The thresholds that each row of resistors gives an e-peas chip: their sum over R1, over R1 + R2, ..."""
    return ohms.sum(axis=-1, keepdims=True) / np.cumsum(ohms, axis=-1)[..., :-1]


def _epeas(sheet: _Sheet, wanted: Thresholds, tracking_pct: float) -> Settings | None:
    def is_allowed(found: Array) -> Any:
        inside = (found[..., 0] <= wanted.full_V + _SLACK_V) & (found[..., 2] >= wanted.cutoff_V - _SLACK_V)
        return inside & (np.diff(found) <= _SLACK_V - _GAP_V).all(axis=-1)

    def with_straps(code: str) -> tuple[Strap, ...]:
        tracking = Strap("SELMPP[1:0]", sheet["tracking_straps"][f"{tracking_pct:g}"], "tracking")
        return Strap("CFG[2:0]", code, "thresholds"), tracking, Strap("ENHV, ENLV", "ground", "no output")

    for code, volts in sheet["presets"].items():
        if is_allowed(np.array(volts)) and np.allclose(volts, wanted, rtol=_PRESET_MISS):
            return Settings(Thresholds(*volts), tracking_pct, (), with_straps(code))
    shares = np.diff([0, *np.reciprocal(np.array(wanted, dtype=float)), 1])
    found = best_divider(shares.tolist(), sheet["sum_ohm"], epeas_V, wanted, is_allowed)
    if found is None:
        return None
    # Resistor mode also needs a divider for the high output, even while that is off.
    high_V = wanted.cutoff_V - sheet["output_headroom_V"]
    output = best_divider(
        (1 / high_V, 1 - 1 / high_V), sheet["output_sum_ohm"], epeas_V, [high_V], lambda v: v[:, 0] <= high_V
    )
    assert output
    resistors = _named("R1 R2 R3 R4", found[0], "thresholds") + _named("R5 R6", output[0], "unused output")
    highest_V = float(epeas_V(_at_worst(found[0]))[0])
    return Settings(Thresholds(*found[1]), tracking_pct, tuple(resistors), with_straps("000"), highest_V)
