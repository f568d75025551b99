"""How much a light log says of the whole year, and what more logging would add."""

import math
from collections.abc import Iterator

from pvdesign.base.year import MONTHS
from pvdesign.cells.uncertainty import P90
from pvdesign.room.logs.seasons import CarriedLog
from pvdesign.room.room import Room
from pvdesign.room.schedule import closed_days
from pvdesign.wording.amounts import counted

_FORTNIGHT_DAYS = 14


def _shortfall_pct(doubt: float) -> int:
    """How far below the estimate the light is, one time in ten."""
    return round(-100 * math.expm1(-P90 * doubt))


def log_doubt(carried: CarriedLog) -> str:
    """Two sentences: the doubt that the log's length and season leave, and what a fortnight would gain."""
    month = MONTHS[int(carried.outside.monthly_lx_h.argmin())]
    now_pct, then_pct = (_shortfall_pct(carried.doubt_after(days)) for days in (0, _FORTNIGHT_DAYS))
    gain = f"would cut that to {then_pct} %" if then_pct < now_pct - 1 else "would gain next to nothing"
    return (
        f"From this log's length and season, the darkest month may well have {now_pct} % less light than "
        f"estimated, which the verdict takes into account. Another fortnight in {month} {gain}."
    )


def assumed_of_log(room: Room) -> Iterator[str]:
    """What the user should check of a room's log: its plane, site and holidays, and its gaps."""
    yield "It must have been logged as the cell faces" + (
        ": a desk gets about twice the light of a wall." if room.placement.tilt_deg else "."
    )
    if room.carried_log and room.daylight:
        yield f"Its seasons are those of {room.daylight.weather.name}: set Site to where it was logged."
        days = int(closed_days(room.closed).sum())
        closures = f"on {counted(days, 'closed day')} a year" if days else "on no holiday"
        yield f"Its lamps go off {closures}; the Lamps tab sets those."
    yield from room.log.notes if room.log else ()
