"""Storage, as a design describes it."""

from functools import lru_cache
from typing import Annotated, Any, Self

import numpy as np
from pydantic import StrictBool, model_validator

from pvdesign.base.catalogue import pick
from pvdesign.base.errors import InputError
from pvdesign.base.labels import Label
from pvdesign.base.schema import Name, Within
from pvdesign.power.parts import Entry, Part
from pvdesign.power.store import SMALLEST_J, WINDOW, Store, build_store

Volts = Annotated[float, Within(0, 60)]
_Celsius = Annotated[float, Within(-100, 200)]
SIZE_UNITS = {"capacity_J": "J", "capacitance_F": "F", "capacity_mAh": "mAh"}
_FOR_CHARGING = ("min_charge_temperature_C", "max_charge_temperature_C", "cycle_life")
_RATINGS = ("min_temperature_C", "max_temperature_C", *_FOR_CHARGING, "shelf_life_years")


class Storage(Part):
    """The `[storage]` table. Its size is one of `capacity_J`, `capacitance_F` and `capacity_mAh`.

    `full_V`, `cutoff_V` and `restart_V` are for the whole pack, and the rest for one part of it.
    A resized library part has its leakage and resistance scaled too, unless they are given.
    """

    CATALOGUE, NOUN = "storage", "storage"
    LIBRARY_ONLY = (
        ("leakage_max_uA", Label("Worst leakage as sold", "µA")),
        ("max_pulse_mA", Label("Pulse limit", "mA")),
        ("cycle_depth_pct", Label("Depth of a rated cycle", "%")),
        ("shallow_cycle_life", Label("Shallow cycles")),
        ("shallow_depth_pct", Label("Depth of a shallow cycle", "%")),
    )

    capacity_J: (
        Annotated[
            float,
            Within(0, 1e9),
            Label("Usable energy", "J", "What the storage gives between full and cut-off."),
        ]
        | None
    ) = None
    capacitance_F: (
        Annotated[
            float,
            Within(1e-9, 1e6),
            Label("Capacitance", "F", "Of one part. A larger part of the same type leaks more."),
        ]
        | None
    ) = None
    capacity_mAh: (
        Annotated[
            float,
            Within(1e-6, 1e7),
            Label("Capacity", "mAh", "Of one part. A larger part of the same type leaks more."),
        ]
        | None
    ) = None
    series: (
        Annotated[int, Within(1, 20), Label("Parts in series", "", "The voltages of the parts add up.")]
        | None
    ) = None
    parallel: (
        Annotated[
            int, Within(1, 100), Label("Parts in parallel", "", "Their sizes and their leakage add up.")
        ]
        | None
    ) = None
    rechargeable: Annotated[StrictBool, Label("Rechargeable")] | None = None
    nominal_V: (
        Annotated[
            float, Within(0.1, 60), Label("Nominal voltage", "V", "One part's usual voltage.", step=0.1)
        ]
        | None
    ) = None
    min_V: (
        Annotated[Volts, Label("Empty voltage", "V", "One part's lowest allowed voltage.", step=0.1)] | None
    ) = None
    max_V: (
        Annotated[
            float,
            Within(0.1, 60),
            Label("Rated voltage", "V", "One part's highest allowed voltage.", step=0.1),
        ]
        | None
    ) = None
    full_V: (
        Annotated[
            float,
            Within(0.1, 60),
            Label("Full voltage", "V", "Charging stops at this voltage of the whole pack.", step=0.1),
        ]
        | None
    ) = None
    cutoff_V: (
        Annotated[
            Volts,
            Label("Cut-off voltage", "V", "The device stops at this voltage of the whole pack.", step=0.1),
        ]
        | None
    ) = None
    restart_V: (
        Annotated[
            Volts,
            Label(
                "Restart voltage", "V", "The device starts again at this voltage of the whole pack.", step=0.1
            ),
        ]
        | None
    ) = None
    leakage_uA: (
        Annotated[
            float,
            Within(0, 1e6),
            Label("Leakage", "µA", "Of one part at 25 °C, as a constant current.", step=0.5),
        ]
        | None
    ) = None
    self_discharge_pct_month: (
        Annotated[
            float,
            Within(0, 100),
            Label("Self-discharge", "% a month", "The share of the capacity lost each month.", step=0.1),
        ]
        | None
    ) = None
    charge_efficiency_pct: (
        Annotated[
            float,
            Within(1, 100),
            Label("Charge efficiency", "%", "The share of the charging energy that is kept."),
        ]
        | None
    ) = None
    esr_ohm: (
        Annotated[
            float,
            Within(0, 1e9),
            Label("Internal resistance", "Ω", "Of one part, for the pulse check.", step=0.1),
        ]
        | None
    ) = None
    temperature_C: (
        Annotated[
            _Celsius, Label("Storage temperature", "°C", "It sets the leakage. Left empty, it is the cell's.")
        ]
        | None
    ) = None
    min_temperature_C: (
        Annotated[_Celsius, Label("Coldest rating", "°C", "The lowest temperature that its maker allows.")]
        | None
    ) = None
    max_temperature_C: (
        Annotated[_Celsius, Label("Hottest rating", "°C", "The highest temperature that its maker allows.")]
        | None
    ) = None
    min_charge_temperature_C: (
        Annotated[_Celsius, Label("Coldest charging", "°C", "It must not be charged below this.")] | None
    ) = None
    max_charge_temperature_C: (
        Annotated[_Celsius, Label("Hottest charging", "°C", "It must not be charged above this.")] | None
    ) = None
    cycle_life: (
        Annotated[
            float, Within(1, 1e9), Label("Cycle life", "cycles", "The cycles that it is rated for.", step=100)
        ]
        | None
    ) = None
    shelf_life_years: (
        Annotated[float, Within(1, 100), Label("Shelf life", "years", "A primary cell is trusted no longer.")]
        | None
    ) = None
    backup: Name | None = None

    @model_validator(mode="after")
    def _is_usable(self) -> Self:
        _store(self)
        if self.backup is not None:
            pick(self.primaries(), self.backup, "backup")
            if not self.store.rechargeable:
                raise InputError("a backup needs rechargeable storage in front of it")
        return self

    @classmethod
    def primaries(cls) -> dict[str, Entry]:
        """The library's primary cells, by id."""
        return {
            key: entry for key, entry in cls.library().items() if entry.values.get("rechargeable") is False
        }

    @property
    def store(self) -> Store:
        return _store(self)

    @property
    def values(self) -> dict[str, Any]:
        return self.store.values

    @property
    def editable(self) -> tuple[str, ...]:
        """The labelled fields that apply to this part, but for its size, which `resized` sets."""
        if "capacity_J" in self.values:
            return self.labelled_but(*SIZE_UNITS, *WINDOW, *_RATINGS, "parallel")
        unused = ("shelf_life_years",) if self.store.rechargeable else _FOR_CHARGING
        return self.labelled_but(*SIZE_UNITS, *unused, *["nominal_V"] * ("capacitance_F" in self.values))

    @property
    def is_ideal(self) -> bool:
        """Whether it is plain energy, which stands for no real part."""
        return "capacity_J" in self.values

    @property
    def is_edited(self) -> bool:
        """Whether the design changes the part itself, and not just its number, settings or place."""
        used_so = {"backup", "series", "parallel", "temperature_C", "full_V", "cutoff_V", "restart_V"}
        return bool(self.id and self.own_values.keys() - used_so)

    @property
    def size_field(self) -> str:
        """The field that holds this storage's size."""
        given = self.library_values | self.own_values
        return next((key for key in SIZE_UNITS if key in given), "capacity_J")

    @property
    def size(self) -> float:
        """The size of one part, in the unit of `size_field`."""
        return float((self.library_values | self.own_values).get(self.size_field, 0))

    def resized(self, size: float) -> "Storage":
        """The same make in another size. A leakage or resistance that the design gives stays as given."""
        return self.replace(**{self.size_field: size})


@lru_cache(maxsize=256)
def _store(storage: Storage) -> Store:
    own, library = storage.own_values, storage.library_values
    sizes = [key for key in SIZE_UNITS if key in own]
    part_size = next((key for key in SIZE_UNITS if key in library), None)
    if len(sizes) > 1:
        raise InputError(f"give the size once, not as both {sizes[0]} and {sizes[1]}")
    if not part_size or not sizes:
        return build_store(_pack_defaults(library, own) | own)
    if sizes == ["capacity_J"]:
        joules = max(own.pop("capacity_J"), SMALLEST_J)
        own[part_size] = (
            library[part_size] * joules / build_store(_pack_defaults(library, own) | own).usable_J
        )
    elif sizes != [part_size]:
        raise InputError(f"the size of '{storage.id}' is {part_size} or capacity_J, not {sizes[0]}")
    factor = own[part_size] / library[part_size]
    scaled = {
        "leakage_uA": library.get("leakage_uA", 0) * factor,
        "esr_ohm": library.get("esr_ohm", 0) / factor,
    }
    return build_store(_pack_defaults(library, own) | scaled | own)


def _pack_defaults(library: dict[str, Any], own: dict[str, Any]) -> dict[str, Any]:
    """The library's values, with its full voltage following a change in the parts in series.

    A lowest voltage that the design gives also lifts the nominal one, so that a file still opens after the
    library's nominal voltage has been corrected.
    """
    if library.get("nominal_V", np.inf) < own.get("min_V", 0) <= library.get("max_V", 0):
        library = library | {"nominal_V": own["min_V"]}
    if "full_V" not in library:
        return library
    per_part_V = min(library["full_V"] / library.get("series", 1), own.get("max_V", np.inf))
    return library | {"full_V": per_part_V * own.get("series", library.get("series", 1))}
