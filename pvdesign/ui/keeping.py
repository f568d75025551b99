"""Keeps the work in the user's browser: the design in the address bar, and it and the pins in IndexedDB.

The server stores nothing. What comes back from the browser is read as any uploaded file is.
"""

import base64
import hashlib
import zlib
from collections.abc import Callable, Mapping
from functools import lru_cache
from typing import Any

import streamlit as st

from pvdesign.base.errors import InputError
from pvdesign.base.formats import figure
from pvdesign.design import files
from pvdesign.design.design import Design
from pvdesign.design.examples import DEFAULT, examples
from pvdesign.design.link import PARAMETER, design_from_link, design_to_link
from pvdesign.ui import assets, inbox, kept, show, state, text, widgets
from pvdesign.ui.inbox import session
from pvdesign.wording.amounts import counted, part_name

# The address of a design that is too large for a link starts with this. No packed design does.
_LOCAL = "in-this-browser-"
# Earlier versions wrote this for such a design, and kept nothing.
_TOO_LARGE = "too-large"
# The address that this session was opened with, until the browser has answered for it, and its name.
_ASKED, _ASKER = "keeping.asked", "keeping.asker"
# Streamlit takes no message of over 25 MB from the browser.
_MOST_CHARACTERS = 24_000_000
_FAULTS = {
    "full": "This browser's storage is full",
    "refused": "This browser refuses to store anything, as it may in a private window",
    "large": "This work is too large for the browser to keep",
}
_link = lru_cache(maxsize=16)(design_to_link)


def start() -> None:
    """Only a new session reads the address: later, the browser may still report the last edit but one."""
    if "design" in st.session_state:
        return
    design, token = examples()[DEFAULT], st.query_params.get(PARAMETER, "")
    try:
        if token == _TOO_LARGE:
            raise InputError("its design had too much data for a link. Open its report or its design file")
        if token and not token.startswith(_LOCAL):
            design = design_from_link(token)
    except InputError as error:
        _not_opened(error)
    st.session_state.update({_ASKER: state.work_id(), _ASKED: token, "design": design})


def _not_opened(error: InputError) -> None:
    state.say(
        "error", f"This link can't be opened, so the example design is shown: {error}".rstrip(".") + "."
    )


def is_waiting() -> bool:
    """Whether the design is still on its way from the browser."""
    return str(session().get(_ASKED)).startswith(_LOCAL)


def waiting_page() -> None:
    text.notice("info", "Opening the design that this browser has kept…")
    widgets.button(
        "Start from the example instead", lambda: session().update({_ASKED: None}), type="tertiary"
    )


def address(design: Design) -> str:
    """The design's value in a link: the design itself, or else the name under which the browser keeps it."""
    return _link(design) or f"{_LOCAL}{state.work_id()}"


def stands_alone(design: Design) -> bool:
    return _link(design) is not None


def keep() -> None:
    """Hands the work to the address bar and to the browser's storage, and says if that has failed."""
    design, pins = state.design(), state.pins()
    is_untouched = design == examples()[DEFAULT] and not pins
    token, record, fault = "", None, None
    if not is_waiting():
        # The first page keeps a bare address, so that Back leaves it in one step.
        if not is_untouched or PARAMETER in st.query_params:
            token = address(design)
            if st.query_params.get(PARAMETER) != token:
                st.query_params[PARAMETER] = token
        if not is_untouched and not (record := _record(design, pins)):
            fault = "large"
    work = {"work": state.work_id(), "address": token, "record": record}
    question = {"asked": session().get(_ASKED), "asked_by": session().get(_ASKER), "is_waiting": is_waiting()}
    reported = _mount(
        "keeper",
        work | question,
        on_found_change=_on("keeper", "found", _found),
        on_fault_change=inbox.on_click(),
    )
    with st.container(key="unkept", horizontal=True, vertical_alignment="center"):
        if record or fault:
            _say_if_unkept(_FAULTS.get(fault or str(reported.get("fault"))), design, pins)


def _say_if_unkept(cause: str | None, design: Design, pins: tuple[files.Pin, ...]) -> None:
    if not cause:
        return
    lost = ["the design"] * (not stands_alone(design)) + ["the pins"] * bool(pins)
    result = f"a reload would lose {' and '.join(lost)}" if lost else "only the address bar holds the design"
    text.notice("warning", f"{cause}, so {result}.")
    name = show.file_name(design.name, "")
    show.download("Save the design", lambda: files.design_to_toml(design), f"{name}.toml")
    if pins:
        show.download("Save the pins", lambda: files.pins_to_toml(pins), f"{name}-pins.toml")


def recent_menu() -> None:
    """The browser draws the list, so the server learns only of the design that is opened."""
    with st.popover("Recent designs"):
        _mount("recent", {"is_list": True}, on_chosen_change=_on("recent", "chosen", _reopen))


def _mount(key: str, data: dict[str, Any], **callbacks: Any) -> Mapping[str, Any]:
    mount = st.components.v2.component(
        "keeping", html='<div class="pv-keeping"></div>', js=assets.read("keeping.js"), isolate_styles=False
    )
    return mount(key=key, data=data, **callbacks)


def _on(key: str, event: str, use: Callable[[Mapping[str, Any]], None]) -> Callable[[], None]:
    return inbox.on_change(key, lambda sent: use(sent[event]) if isinstance(sent.get(event), dict) else None)


def _found(record: Mapping[str, Any]) -> None:
    """Takes the browser's answer for the address that the session was opened with."""
    asked, is_awaited = session().get(_ASKED), is_waiting()
    session()[_ASKED] = None
    if asked is not None and record.get("is_resumed"):
        # The edit that starts a new session meets no widget that could take it.
        state.say("warning", "The server had lost this tab. Your work is back, but check your last change.")
    if asked is None or (not asked and state.can_undo()):
        return
    try:
        if not record.get("design"):
            raise InputError(
                "its design is too large for a link, and opens only in the browser that keeps it. Open its "
                "report or its design file instead"
            )
        design, pins = _unpacked(record)
    except InputError as error:
        if is_awaited:
            _not_opened(error)
        return
    state.set_pins(state.pins() or pins)
    if is_awaited or not asked:
        session()["design"] = design
    if is_awaited:
        session()["work"] = asked.removeprefix(_LOCAL)[:32]
    elif not asked:
        state.say("info", f"'{design.name}' is open as you left it. Recent designs has the earlier ones.")


def _reopen(record: Mapping[str, Any]) -> None:
    try:
        design, pins = _unpacked(record)
    except InputError as error:
        state.say("error", f"That design can't be opened, so nothing has changed: {error}.")
        return
    state.replace(design, f"Opened '{design.name}'. The one before it is among the recent designs.")
    state.set_pins(pins)
    kept.keep(state.REMOVED_PIN, None)


def _record(design: Design, pins: tuple[files.Pin, ...]) -> dict[str, str] | None:
    """What the browser stores, or `None` if it is too large to come back."""
    try:
        packed = {"design": _packed_design(design), "pins": _packed_pins(pins) if pins else ""}
    except InputError:
        return None
    if sum(map(len, packed.values())) > _MOST_CHARACTERS:
        return None
    cell = f"{figure(design.panel.total_cm2)} cm² of {design.panel.cell.name}"
    log = design.room.log.name if design.room.log else ""
    about = [design.client, part_name(design.load), cell, log, counted(len(pins), "pin") * bool(pins)]
    return packed | {
        "id": hashlib.sha256(" ".join(packed.values()).encode()).hexdigest(),
        "name": design.name,
        "about": " · ".join(filter(None, about)),
    }


@lru_cache(maxsize=16)
def _packed_design(design: Design) -> str:
    return _packed(files.design_to_toml(design))


@lru_cache(maxsize=16)
def _packed_pins(pins: tuple[files.Pin, ...]) -> str:
    return _packed(files.pins_to_toml(pins))


def _packed(content: str) -> str:
    return base64.b64encode(zlib.compress(content.encode(), 1)).decode("ascii")


def _unpacked(record: Mapping[str, Any]) -> tuple[Design, tuple[files.Pin, ...]]:
    def table(key: str) -> files.Table:
        try:
            content = zlib.decompressobj().decompress(base64.b64decode(record[key]), files.MOST_BYTES + 1)
        except (KeyError, TypeError, ValueError, zlib.error):
            raise InputError("what this browser has kept of it is damaged") from None
        return files.parse(content)

    design = files.design_from_table(table("design"))
    return design, files.pins_from_table(table("pins")) if record.get("pins") else ()
