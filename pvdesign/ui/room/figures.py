"""The room's light in five figures."""

from pvdesign.base.formats import duration, figure, percent
from pvdesign.base.year import HOURS, MONTHS, date_name
from pvdesign.room.amounts import LIT_FROM_LX, Amounts, amounts
from pvdesign.room.logs.log import WHOLE_WEEKS_S
from pvdesign.room.room import Room
from pvdesign.wording.summary import Figure


def room_figures(room: Room) -> tuple[Figure, ...]:
    found = amounts(room)
    is_ever_lit = found.lit_h_a_day > 0
    # If a shorter log is repeated, the months and dates of its year mean nothing.
    has_dates = not room.log or bool(room.carried_log) or room.log.duration_s >= WHOLE_WEEKS_S
    of_log = "logged, then carried through the year" if room.carried_log else "measured, then repeated"
    return (
        Figure(
            "Light when lit",
            f"{figure(found.lit_lx)} lx" if is_ever_lit else "never lit",
            f"for {figure(found.lit_h_a_day)} hours a day" if is_ever_lit else f"under {LIT_FROM_LX} lx",
            f"The mean at the cell, over all the time in which it gets {LIT_FROM_LX} lx or more.",
        ),
        Figure(
            "Light a day",
            f"{figure(found.daily_lx_h)} lx·h",
            of_log if room.log else "modelled; the year's mean",
            "Lux times hours at the cell: 500 lx for 10 hours is 5,000 lx·h.",
        ),
        _from_daylight(room, found),
        _darkest_month(found, has_dates),
        _dark_spell(found, has_dates),
    )


def _from_daylight(room: Room, found: Amounts) -> Figure:
    label, meaning = "From daylight", "The share of the light at the cell that comes through the window."
    if found.daylight_pct is None:
        return Figure(label, "not known", "a repeated log can't tell", meaning)
    share, note = percent(found.daylight_pct), "of the year's lux-hours"
    if (carried := room.carried_log) and carried.daylight_factors[1]:
        share, note = f"{share} or more", "the rest may be lamps"
        if found.daylight_pct < 1:
            share, note = "not known", "the log's weekends don't show it"
        meaning += " A log's daylight counts only as far as its weekends show it too."
    return Figure(label, share, note, meaning)


def _darkest_month(found: Amounts, has_dates: bool) -> Figure:
    label, meaning = "Darkest month", "The month with the least light a day."
    if not has_dates:
        return Figure(label, "not known", "the log is under a year", meaning)
    monthly_lx_h = found.monthly_lx_h.sum(axis=0)
    differs = monthly_lx_h.min() < 0.99 * monthly_lx_h.max()
    return Figure(
        label,
        MONTHS[int(monthly_lx_h.argmin())] if differs else "all alike",
        f"{figure(monthly_lx_h.min())} lx·h a day",
        meaning,
    )


def _dark_spell(found: Amounts, has_dates: bool) -> Figure:
    length, when = duration(found.longest_dark_h), f"under {LIT_FROM_LX} lx"
    if found.longest_dark_h == 0:
        length, when = "none", f"never {when}"
    elif found.longest_dark_h == HOURS:
        length = "all year"
    elif has_dates:
        when += f", from {date_name(found.dark_from_h)}"
    meaning = "The longest time in which the storage must carry the device almost alone."
    return Figure("Longest dark spell", length, when, meaning)
