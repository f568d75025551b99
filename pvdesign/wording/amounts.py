"""Sizes, intervals and parts as people say them."""

from pvdesign.base.formats import duration, figure, round_up, si
from pvdesign.base.labels import labels
from pvdesign.design.design import Design
from pvdesign.power.harvester import Harvester
from pvdesign.power.load import Load
from pvdesign.power.storage import SIZE_UNITS, Storage
from pvdesign.power.support import Role, Support
from pvdesign.wiring.count import Bill


def amount(value: float, unit: str) -> str:
    """A least value, rounded up so that it is still enough as shown."""
    value = round_up(value)
    if unit == "×":
        return f"{figure(100 * value)} % of the present light"
    if unit == "s" and value >= 120:
        return (
            f"{figure(round_up(value / 60))} min" if value < 7200 else f"{figure(round_up(value / 3600))} h"
        )
    return (
        si(value, unit) if unit in ("J", "s") or (unit == "F" and value < 0.01) else f"{figure(value)} {unit}"
    )


def counted(count: float, noun: str) -> str:
    return f"{figure(count)} {noun}{'s' * (count != 1)}"


def listed(items: list[str]) -> str:
    """ "a, b and c"."""
    return " and ".join(filter(None, [", ".join(items[:-1]), *items[-1:]]))


def storage_size(storage: Storage, size: float) -> str:
    """In the storage's own unit, which is that of one part."""
    is_pack = storage.values["series"] * storage.values["parallel"] > 1 and storage.size_field != "capacity_J"
    return amount(size, SIZE_UNITS[storage.size_field]) + " a part" * is_pack


def role_name(role: Role) -> str:
    """A support part's role within a sentence, as in "the load switch"."""
    return labels(Support)[role].in_sentence


def buffer_name(storage: Storage) -> str:
    """The buffer capacitor, or an empty text where there is none."""
    if part := storage.buffer_part:
        return part_name(part)
    return f"Capacitor, {si(storage.buffer_uF * 1e-6, 'F')}" if storage.buffer_uF else ""


def part_name(part: Harvester | Storage | Load) -> str:
    if isinstance(part, Load) and part.name:
        return part.name
    if isinstance(part, Storage):
        return _storage_name(part)
    if part.entry:
        return part.entry.name + " (edited)" * part.is_edited
    return "Own load"


def _storage_name(storage: Storage) -> str:
    kind = {"capacity_J": "Ideal storage", "capacitance_F": "Capacitor", "capacity_mAh": "Battery"}
    own = f"{kind[storage.size_field]}, {figure(storage.size)} {SIZE_UNITS[storage.size_field]}"
    name = storage.entry.name + " (edited)" * storage.is_edited if storage.entry else own
    series, parallel = storage.values["series"], storage.values["parallel"]
    if (as_sold := storage.library_values.get("series", 1)) == 1:
        return name + f", {series} in series" * (series > 1) + f", {parallel} in parallel" * (parallel > 1)
    if (series, parallel) == (as_sold, 1):
        return name
    # The library's name counts the parts of its own string, as in "2 × 1 F".
    count = series * parallel
    return name.replace(f"{as_sold} × ", f"{count} × " * (count > 1)) + _wiring(series, parallel)


def _wiring(series: int, parallel: int) -> str:
    if series > 1 and parallel > 1:
        return f", as {parallel} strings of {series}"
    return ", in series" * (series > 1) + ", in parallel" * (parallel > 1)


def how_often(a_day: float) -> str:
    """ "twice a day", "3.5 times a day" or "every 4 days"."""
    if 0 < a_day < 0.9995:
        return f"every {duration(24 / a_day)}"
    return {"0": "never", "1": "once a day", "2": "twice a day"}.get(
        figure(a_day), f"{figure(a_day)} times a day"
    )


def charge_left(pct: float) -> str:
    """A state of charge, to the same two figures wherever it is said."""
    return f"{figure(round(pct, 1), 2)} %"


def money(design: Design, amount: float, is_rough: bool = False) -> str:
    """An amount in the currency of the design's prices. A rough one has three figures."""
    text = f"{amount:,.2f}" if amount >= 0.1 or not amount else figure(amount, 2)
    text = figure(amount) if is_rough and amount >= 100 else text
    return f"{text} {design.prices.currency or ''}".strip()


def bill_text(design: Design, bill: Bill) -> str:
    """What the priced parts cost, and how many are left out of that."""
    lacking = f", and {counted(bill.unpriced, 'part')} with no price" * bool(bill.unpriced)
    return money(design, bill.amount) + " without the device" * bool(design.prices.of("device")) + lacking
