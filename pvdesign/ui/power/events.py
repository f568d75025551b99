"""The device's events that no block gives: the library device's, or the user's own."""

from functools import partial
from itertools import count
from typing import Any

import streamlit as st

from pvdesign.design.design import Design
from pvdesign.power.events import Event
from pvdesign.power.load import MOST_EVENTS
from pvdesign.ui import fields, kept, rows
from pvdesign.ui.power.pace import Change, in_pairs, pace_field

_USUAL = ("charge_uC", "peak_mA", "period_s", "per_day", "when")
_EXPERT = ("burst", "gap_s", "converter_gain", "offline_uC")


def events(design: Design) -> None:
    listed = design.load.listed_events
    for number in range(len(listed)):
        _event(design, number)
    fields.action("Add an event", partial(_added, len(listed)), disabled=len(listed) >= MOST_EVENTS)


def _added(drawn_count: int, now: Design) -> Design:
    """The design with one more event than was drawn, so that a second click adds none."""
    load = now.load
    if len(load.listed_events) > drawn_count:
        return now
    taken = {event.name for event in load.demand.events}
    name = next(name for number in count(len(taken) + 1) if (name := f"Event {number}") not in taken)
    event = Event(name=name, charge_uC=10, period_s=60)
    return now.replace(load=load.with_event(len(load.listed_events), event))


def _event(drawn: Design, number: int) -> None:
    event, path = drawn.load.listed_events[number], f"load.events.{number}"

    def change(now: Design, changes: dict[str, Any]) -> Design:
        row = rows.row_now("load.events", number, drawn, now)
        return now.replace(load=now.load.with_event(row, now.load.listed_events[row].replace(**changes)))

    def removed(now: Design) -> Design:
        return now.replace(load=now.load.with_event(rows.row_now("load.events", number, drawn, now), None))

    field = partial(_field, path, event, change)
    with st.container(border=True, gap="xsmall"):
        with st.container(horizontal=True, vertical_alignment="bottom"):
            name = fields.bound(f"{path}.name", event.name, lambda now, new: change(now, {"name": new}))
            st.text_input(f"Event {number + 1}", max_chars=200, help="What the results call it.", **name)
            fields.action("Remove", removed, key=f"remove-event-{number}")
        in_pairs(f"event-{number}", _USUAL, field)
        expert = [key for key in _EXPERT if key != "gap_s" or event.burst > 1]
        title = f"In bursts of {event.burst}, and more" if event.burst > 1 else "Bursts and more"
        kept.folded(title, f"event-{number}-more", partial(in_pairs, f"event-{number}-more", expert, field))


def _field(path: str, event: Event, change: Change, key: str) -> None:
    if key in ("period_s", "per_day", "when"):
        pace_field(path, key, getattr(event, key), change)
        return
    fields.number(
        f"{path}.{key}",
        value=getattr(event, key),
        apply=lambda now, new: change(now, {key: new}),
        placeholder="not known" if key == "offline_uC" else None,
    )
