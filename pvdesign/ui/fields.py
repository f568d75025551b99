"""Widgets tied to the design: seeded from it on every run, and writing back to it when changed.

`path` says where the value lives, as in "cell.area_cm2", and is the widget's key. `value` shows something
else, such as a library default, and `apply` replaces the plain write.
"""

import math
from collections.abc import Callable, Mapping
from functools import partial
from typing import Any, cast

import streamlit as st

from pvdesign.base.errors import InputError
from pvdesign.base.labels import declared, in_words, labels, owner_of
from pvdesign.base.schema import Spec
from pvdesign.design.design import Design
from pvdesign.ui import rows, state, widgets

Apply = Callable[[Design, Any], Design]
_FROM_DESIGN: Any = object()


def tidy(number: float) -> float:
    """A number as a field shows it: four figures if it was worked out, and all its own if it was typed."""
    plain = float(f"{number:.13g}")
    return plain if plain == float(f"{plain:.10g}") else float(f"{plain:.4g}")


def bound(path: str, value: Any = _FROM_DESIGN, apply: Apply | None = None) -> widgets.Tie:
    """What ties any Streamlit widget to the design. `apply` must work on the design that it is given."""
    shown = state.at(state.design(), path) if value is _FROM_DESIGN else value
    edit = _edit(path, apply)
    return _tie(path, tidy(shown) if isinstance(shown, float) else shown, edit)


def _tie(key: str, shown: Any, edit: Apply) -> widgets.Tie:
    return widgets.tied(f"field.{key}", shown, lambda new: state.change(lambda now: edit(now, new)))


def _edit(path: str, apply: Apply | None) -> Apply:
    """The edit of the field at this path, which follows its row if that has moved since it was drawn."""
    drawn = state.design()

    def edit(now: Design, new: Any) -> Design:
        if (path_now := rows.path_now(path, drawn, now)) != path and apply:
            raise InputError(rows.MOVED)
        try:
            changed: Design = apply(now, new) if apply else state.with_value(now, path_now, new)
        except (AttributeError, IndexError):
            if now is drawn:
                raise
            raise InputError("your last change had just taken that field away") from None
        return changed

    return edit


def number(
    path: str,
    *,
    value: float | None = _FROM_DESIGN,
    apply: Apply | None = None,
    key: str | None = None,
    inside: str = "",
    more_help: str = "",
    placeholder: str | None = None,
    disabled: bool = False,
) -> None:
    """A numeric field of the design, with the label, help, step and range that its record gives it.

    `inside` goes in front of the label, and `key` tells two widgets of one field apart.
    With a `placeholder` it may be left empty, which writes `None`.
    """
    owner = owner_of(Design, path)
    assert owner, f"{path} is no field"
    record, name = cast("type[Spec]", owner[0]), owner[1]
    label = labels(record)[name].inside(inside)
    shown = state.at(state.design(), path) if value is _FROM_DESIGN else value
    kind: Any = int if int in declared(record, name) else float
    shown = None if shown is None or not math.isfinite(shown) else kind(tidy(shown))
    optional: dict[str, Any] = {"value": None, "placeholder": placeholder} if placeholder else {}
    edit = _edit(path, apply)

    def applied(design: Design, new: float | None) -> Design:
        try:
            return edit(design, new)
        except InputError as error:
            raise InputError(in_words(str(error), record)) from None

    st.number_input(
        label.with_unit,
        help=f"{label.help} {more_help}".strip(),
        disabled=disabled,
        **limits(record, name, shown),
        **optional,
        **_tie(key or path, shown, applied),
    )


def limits(record: type[Spec], name: str, shown: float | None = None) -> dict[str, Any]:
    """The range, step and format of a field, for `st.number_input`. The range widens to hold `shown`."""
    within = record.bounds(name)
    assert within, f"{name} has no range"
    kind = int if int in declared(record, name) else float
    # A lowest value such as 1e-9 would put the arrows on an odd grid. The record still refuses 0.
    low = 0 if 0 < within.low < 1e-3 else within.low
    ends = [low, within.high] + ([] if shown is None else [shown])
    return {
        "min_value": kind(min(ends)),
        "max_value": kind(max(ends)),
        "step": kind(labels(record)[name].step),
        "format": "%d" if kind is int else "%g",
    }


def numbers(table: str, *left_out: str) -> None:
    """Every labelled number of one table of the design, in its record's order."""
    record: type[Spec] = type(state.at(state.design(), table))
    for name in labels(record):
        if record.bounds(name) and name not in left_out:
            is_optional = record.model_fields[name].default is None
            number(f"{table}.{name}", placeholder="not set" if is_optional else None)


def choice(
    label: str,
    path: str,
    help: str,
    names: Mapping[Any, str],
    *,
    value: Any = _FROM_DESIGN,
    apply: Apply | None = None,
    disabled: bool = False,
) -> None:
    shown = state.at(state.design(), path) if value is _FROM_DESIGN else value
    widgets.select(label, names, _tie(path, shown, _edit(path, apply)), help=help, disabled=disabled)


def text(label: str, path: str, help: str, placeholder: str | None = None) -> None:
    st.text_input(label, help=help, max_chars=200, placeholder=placeholder, **bound(path))


def action(label: str, edit: Callable[[Design], Design], done: str = "", **options: Any) -> None:
    """A button that edits the design, and then says `done`."""
    widgets.button(label, partial(state.change, edit, done), **options)


def remove_row(label: str, table: str, row: int, **options: Any) -> None:
    """A button that takes one row out of a list such as "room.lamps", and never the one that moves up."""
    drawn = state.design()

    def without(now: Design) -> Design:
        gone = rows.row_now(table, row, drawn, now)
        left = [each for at, each in enumerate(rows.of(now, table)) if at != gone]
        changed: Design = state.with_value(now, table, left)
        return changed

    action(label, without, **options)
