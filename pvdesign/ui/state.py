"""The one design that all pages share. It lives in the browser tab's session and in its address bar."""

from collections.abc import Callable
from typing import Any

import streamlit as st

from pvdesign.base.errors import InputError
from pvdesign.base.schema import Spec
from pvdesign.design.design import Design
from pvdesign.design.examples import DEFAULT, examples
from pvdesign.design.link import PARAMETER, design_from_link, design_to_link
from pvdesign.ui.text import Kind

_TOO_LARGE = "too-large"
_MOST_UNDOS = 20


def design() -> Design:
    if "design" not in st.session_state:
        st.session_state.design = _from_address_bar()
    current: Design = st.session_state.design
    return current


def _from_address_bar() -> Design:
    """Only a new session reads it: later, the browser may still be reporting the last edit but one."""
    token = st.query_params.get(PARAMETER)
    try:
        if token == _TOO_LARGE:
            raise InputError(
                "its design had too much data for a link. Open its design file on the Review page"
            )
        if token is not None:
            return design_from_link(token)
    except InputError as error:
        say("error", f"This link can't be opened, so the example design is shown: {error}".rstrip(".") + ".")
    return examples()[DEFAULT]


def keep_in_address_bar() -> None:
    token = design_to_link(design())
    if token is None:
        say(
            "warning",
            "Your own data make this design too large for a link, so a reload would lose it. "
            "Save it as a design file on the Review page.",
        )
    if st.query_params.get(PARAMETER) != (token or _TOO_LARGE):
        st.query_params[PARAMETER] = token or _TOO_LARGE


def change(edit: Callable[[Design], Design], done: str = "") -> bool:
    """Apply an edit from a widget's callback. A refused one leaves the design as it is, and says why."""
    before = design()
    try:
        after = edit(before)
    except InputError as error:
        refuse(error)
        return False
    if after != before:
        st.session_state.history = [*st.session_state.get("history", []), before][-_MOST_UNDOS:]
        st.session_state.design = after
    if done:
        say("success", done)
    return True


def offer(drawn_for: Design, offered: Design) -> Callable[[Design], Design]:
    """The edit that takes an offered design. A button that is left over from before an edit is refused."""

    def edit(now: Design) -> Design:
        if now not in (drawn_for, offered):
            raise InputError("that offer was for the design before your last change")
        return offered

    return edit


def refuse(error: InputError) -> None:
    say("error", f"Not changed: {error}".rstrip(".") + ".")


def can_undo() -> bool:
    return bool(st.session_state.get("history"))


def undo() -> None:
    if can_undo():
        st.session_state.design = st.session_state.history.pop()


def say(kind: Kind, message: str) -> None:
    """Plain text for the top of the page, shown once."""
    st.session_state.setdefault("messages", []).append((kind, message))


def take_messages() -> list[tuple[Kind, str]]:
    messages: list[tuple[Kind, str]] = st.session_state.pop("messages", [])
    return messages


def at(record: Any, path: str) -> Any:
    """The value at a path such as "room.lamps.0.source"."""
    for step in filter(None, path.split(".")):
        record = record[int(step)] if step.isdigit() else getattr(record, step)
    return record


def with_value(record: Any, path: str, value: object) -> Any:
    """A validated copy of a record with the value at this path replaced."""
    step, _, rest = path.partition(".")
    inner = with_value(at(record, step), rest, value) if rest else value
    if isinstance(record, Spec):
        return record.replace(**{step: inner})
    return (*record[: int(step)], inner, *record[int(step) + 1 :])
