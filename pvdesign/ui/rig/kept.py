"""Widgets whose values live on the bench, so that they outlast a page switch but not the files."""

import re
from collections.abc import Callable, Mapping
from typing import Any

import streamlit as st

from pvdesign.base.errors import InputError
from pvdesign.base.formats import capitalised
from pvdesign.base.schema import Within
from pvdesign.design.design import Design
from pvdesign.ui import widgets
from pvdesign.ui.rig.bench import Bench


def bench() -> Bench:
    if "rig" not in st.session_state:
        st.session_state.rig = Bench()
    current: Bench = st.session_state.rig
    return current


def tied(name: str, shown: Any, write: Callable[[Any], None]) -> widgets.Tie:
    def counted(new: Any) -> None:
        bench().edits[name] += 1
        write(new)

    return widgets.tied(f"rig.{name}", shown, counted)


def as_drawn(edit: Callable[[Design], Design], *read_at_click: str) -> Callable[[Design], Design]:
    """An edit made from the page's fields as they are drawn. It is refused once one of them has changed.

    The edit itself reads those that are named, so that a figure typed just before the click counts.
    """
    drawn = bench().edits.copy()

    def checked(now: Design) -> Design:
        if set(bench().edits - drawn) - set(read_at_click):
            raise InputError("the page hadn't caught up with your last change. Press the button again")
        return edit(now)

    return checked


def value(name: str, default: Any = None) -> Any:
    return bench().choices.get(name, default)


def bound(name: str, shown: Any) -> widgets.Tie:
    return tied(name, shown, lambda new: bench().choices.update({name: new}))


def chosen(name: str, options: Mapping[Any, object], default: Any = None) -> Any:
    """What was chosen, if it is still on offer; else the default, or the first."""
    return next(key for key in (value(name), default, *options) if key in options)


def choice(label: str, name: str, help: str, names: Mapping[Any, str], default: Any = None) -> Any:
    return widgets.select(label, names, bound(name, chosen(name, names, default)), help=help)


def number_box(label: str, help: str, within: Within, placeholder: str | None, tie: widgets.Tie) -> None:
    """With a `placeholder` it may be left empty."""
    optional: dict[str, Any] = {"value": None, "placeholder": placeholder} if placeholder else {}
    low, high = float(within.low), float(within.high)
    st.number_input(label, low, high, step=1.0, format="%g", help=help, **optional, **tie)


def number(label: str, name: str, help: str, within: Within, default: float) -> float:
    shown = min(max(float(value(name, default)), within.low), within.high)
    number_box(label, help, within, None, bound(name, float(shown)))
    return shown


def optional_number(label: str, name: str, help: str, within: Within, placeholder: str) -> float | None:
    shown: float | None = value(name)
    number_box(label, help, within, placeholder, bound(name, shown))
    return shown


def levels_box(
    label: str, name: str, help: str, shown: tuple[float, ...], write: Callable[..., None]
) -> None:
    """A list of light levels, typed as "200, 500, 1000"."""
    tie = tied(name, ", ".join(f"{level:.8g}" for level in shown), lambda typed: write(_levels(typed)))
    st.text_input(label, help=help, placeholder="As read", max_chars=10_000, **tie)


def _levels(typed: str) -> tuple[float, ...]:
    parts = re.findall(r"[^\s,;]+", typed)
    for part in parts:
        if not re.fullmatch(r"(0|[1-9]\d{0,5})(\.\d+)?", part):
            raise InputError(f"'{part[:20]}' is no light level. Write lux like this: 0, 62.5, 1000")
    return tuple(map(float, parts))


def sentence(error: Exception) -> str:
    """An error's own words. Those of a `SetupError` come without the command line's flag."""
    words = str(error.args[0]).rstrip(".")
    return f"{capitalised(words)}."
