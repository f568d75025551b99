"""The pinned designs. The browser keeps them with the design."""

from collections import Counter
from collections.abc import Sequence
from functools import partial

import streamlit as st

from pvdesign.base.errors import InputError
from pvdesign.design.design import Design
from pvdesign.design.files import LONGEST_PIN_NAME, MOST_PINS, Pin, pins_to_toml
from pvdesign.ui import inbox, kept, state, text, widgets
from pvdesign.ui.consequences import of_its_option
from pvdesign.wording.comparison import free_name


def pinned() -> tuple[Pin, ...]:
    return state.pins()


def add(new: Sequence[Pin]) -> int:
    """Pins all of them or none, passing over those already there. Returns how many were added."""
    before = pins = pinned()
    for pin in new:
        if pin not in before:
            pins = (*pins, pin.replace(name=free_name(pin.name, (other.name for other in pins))))
    if len(pins) > MOST_PINS:
        raise InputError(
            f"that makes {len(pins)} pins, and {MOST_PINS} is the most. Remove {len(pins) - MOST_PINS} first"
        )
    pins_to_toml(pins)  # refuses pins too large to save, which a download button could not explain
    state.set_pins(pins)
    return len(pins) - len(before)


def _suggested_name(design: Design) -> str:
    taken = [pin.name for pin in pinned()]
    is_new = design.name.strip() and all(pin.design.name != design.name for pin in pinned())
    return free_name(design.name if is_new else f"Option {len(taken) + 1}", taken)


def _pin(name: str) -> None:
    design = state.design()
    if any(pin.design == design for pin in pinned()):
        return
    try:
        add([Pin(name=name.strip() or _suggested_name(design), design=design)])
    except InputError as error:
        state.say("error", f"Not pinned: {error}.")


def pin_form(design: Design) -> None:
    same = next((pin for pin in pinned() if pin.design == design), None)
    is_full = len(pinned()) == MOST_PINS
    with (
        st.form("pin", border=False, clear_on_submit=True),
        st.container(horizontal=True, vertical_alignment="bottom"),
    ):
        st.text_input(
            "Name of this option",
            key="pin_name",
            max_chars=LONGEST_PIN_NAME,
            placeholder=None if is_full else _suggested_name(design),
            help="What to call the current design in the comparison.",
        )
        st.form_submit_button(
            "Pin this design",
            on_click=inbox.on_change("pin_name", _pin),
            type="primary",
            icon=":material/keep:",
            disabled=is_full or same is not None,
        )
    if is_full:
        text.caption(f"{MOST_PINS} designs are pinned, which is the most. Remove one to pin another.")
    elif same:
        text.caption(
            f"The current design is pinned as '{same.name}'. Change it on any page, and pin it again."
        )
    else:
        st.empty()


def _by_identity() -> dict[str, Pin]:
    """The pins, by keys that outlast a new name, a new project name and the removal of another pin."""
    seen, pins = Counter[int](), {}
    for pin in pinned():
        content = hash(of_its_option(pin.design))
        seen[content] += 1
        pins[f"{content:x}-{seen[content]}"] = pin
    return pins


def _rename(identity: str, name: str) -> None:
    if not (pin := _by_identity().get(identity)):
        return
    try:
        renamed = pin.replace(name=free_name(name, (other.name for other in pinned() if other is not pin)))
    except InputError as error:
        state.say("error", f"Not renamed: {error}.")
        return
    state.set_pins(tuple(renamed if other is pin else other for other in pinned()))
    if kept.value("baseline") == pin.name:
        kept.keep("baseline", renamed.name)


def _restore(identity: str) -> None:
    if pin := _by_identity().get(identity):
        state.replace(pin.design, f"'{pin.name}' is now the current design. Undo brings back the last one.")


def _remove(identity: str) -> None:
    if pin := _by_identity().get(identity):
        kept.keep(state.REMOVED_PIN, (pinned().index(pin), pin))
        state.set_pins(tuple(other for other in pinned() if other is not pin))


def _put_back() -> None:
    if not (removed := kept.value(state.REMOVED_PIN)):
        return
    place, pin = removed
    try:
        if add([pin]):
            *others, back = pinned()
            state.set_pins((*others[:place], back, *others[place:]))
    except InputError as error:
        state.say("error", f"Not put back: {error}.")
    else:
        kept.keep(state.REMOVED_PIN, None)


def pin_list(design: Design) -> None:
    with st.container(key="pins"):
        for number, (identity, pin) in enumerate(_by_identity().items(), 1):
            with st.container(horizontal=True, vertical_alignment="center", key=f"pin-row-{identity}"):
                st.text_input(
                    f"Name of pin {number}",
                    max_chars=LONGEST_PIN_NAME,
                    label_visibility="collapsed",
                    **widgets.tied(f"pin-name-{identity}", pin.name, partial(_rename, identity)),
                )
                restore, remove = partial(_restore, identity), partial(_remove, identity)
                widgets.button("Restore", restore, key=f"restore-{identity}", disabled=pin.design == design)
                widgets.button("Remove", remove, key=f"remove-{identity}", type="tertiary")
    if removed := kept.value(state.REMOVED_PIN):
        # On the left, where no Remove button was, so that a second click can't meet it.
        with st.container(horizontal=True, vertical_alignment="center", key="pin-removed"):
            widgets.button("Put it back", _put_back, key="put-back", icon=":material/keep:")
            text.caption(f"'{removed[1].name}' is removed. Undo changes only the design, not the pins.")
