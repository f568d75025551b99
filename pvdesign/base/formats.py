"""Numbers as people say them: three significant figures, SI prefixes, plain durations."""

import math

_PREFIXES = {-12: "p", -9: "n", -6: "µ", -3: "m", 0: "", 3: "k", 6: "M", 9: "G"}
_DURATIONS = ((2 * 8760, 8760, "year"), (24 * 90, 730, "month"), (48, 24, "day"), (1, 1, "hour"))


def figure(value: float, digits: int = 3) -> str:
    """`1234.5` as "1,230" and `0.05` as "0.05"."""
    rounded = float(f"{value:.{digits}g}") + 0.0
    return f"{rounded:,.0f}" if 1000 <= abs(rounded) < 1e12 else f"{rounded:g}"


def capitalised(text: str) -> str:
    """Unlike `str.capitalize`, it leaves the rest alone, units and all."""
    return text[:1].upper() + text[1:]


def si(value: float, unit: str) -> str:
    """`1.154e-4, "W"` as "115 µW"."""
    rounded = float(f"{value:.3g}")
    if abs(rounded) < 1e-15:
        return f"0 {unit}"
    exponent = min(max(3 * math.floor(math.log10(abs(rounded)) / 3), -12), 9)
    return f"{figure(rounded / 10.0**exponent)} {_PREFIXES[exponent]}{unit}"


def percent(value_pct: float) -> str:
    """Never rounds up to 100 %, because 99.97 % uptime is still an outage."""
    if 1e-6 < value_pct < 0.001:
        return "under 0.001 %"
    return "99.9 %" if 99.9 < value_pct < 100 - 1e-7 else f"{figure(round(value_pct, 5))} %"


def duration(hours: float | None) -> str:
    """`288` as "12 days" and `36800` as "4.2 years". `None` and infinity are "unlimited"."""
    if hours is None or math.isinf(hours):
        return "unlimited"
    if hours > 100 * 8760:
        return "over 100 years"
    if 0 < hours < 1 / 3600:
        return si(3600 * hours, "s") if 3600 * hours >= 1e-6 else "under a microsecond"
    small = (1 / 60, "minute") if hours >= 1 / 60 else (1 / 3600, "second")
    size, unit = next(((size, unit) for start, size, unit in _DURATIONS if hours >= start), small)
    count = figure(hours / size, 2)
    return f"{count} {unit}" + ("" if count == "1" else "s")


def round_up(value: float, digits: int = 3) -> float:
    """The next number with few digits, so that a minimum as shown is still enough."""
    if value <= 0:
        return 0.0
    step = 10.0 ** (math.floor(math.log10(value)) - digits + 1)
    return float(f"{math.ceil(value / step - 1e-9) * step:.{digits}g}")


def si_range(low: float, high: float, unit: str) -> str:
    """`5e-6, 2e-5, "W"` as "5 to 20 µW". Each end has its unit if their prefixes differ."""
    first, last = si(low, unit), si(high, unit)
    number, _, prefixed = first.partition(" ")
    return f"{number if last.endswith(f' {prefixed}') else first} to {last}"
