"""The one design that all pages share, and its history. `keeping` holds it in the browser."""

import secrets
from collections.abc import Callable
from typing import Any

from pvdesign.base.errors import InputError
from pvdesign.base.schema import Spec
from pvdesign.design.design import Design
from pvdesign.design.examples import DEFAULT, examples
from pvdesign.design.files import Pin
from pvdesign.ui import consequences, inbox
from pvdesign.ui.inbox import say as say
from pvdesign.ui.inbox import session

_MOST_UNDOS = 20
# The pin that was last removed, with its place.
REMOVED_PIN = "pins.removed"


def design() -> Design:
    current: Design = session().get("design") or examples()[DEFAULT]
    return current


def pins() -> tuple[Pin, ...]:
    pinned: tuple[Pin, ...] = session().get("pins", ())
    return pinned


def set_pins(pinned: tuple[Pin, ...]) -> None:
    session()["pins"] = pinned


def work_id() -> str:
    """The name of the work in hand. The browser keeps its latest state, and the last of each earlier one."""
    return str(session().setdefault("work", secrets.token_hex(8)))


def _put(after: Design, is_new_work: bool) -> None:
    if after != (before := design()):
        session()["history"] = (*session().get("history", ()), before)[-_MOST_UNDOS:]
        session()["design"] = after
        if is_new_work:
            session()["work"] = secrets.token_hex(8)


def change(edit: Callable[[Design], Design], done: str = "") -> bool:
    """Applies an edit to the design as it is now. A refused one leaves it as it is, and says why.

    Without a `done` to say, it names any of the user's data that the edit drops.
    """

    def work() -> bool:
        before = design()
        try:
            after = consequences.with_name_following(before, edit(before))
        except InputError as error:
            refuse(error)
            return False
        gone = consequences.dropped(before, after)
        _put(after, is_new_work=bool(gone))
        set_pins(consequences.pins_following(pins(), before, after))
        if done:
            say("success", done)
        elif gone:
            say("warning", f"That took {' and '.join(gone)} out of the design. Undo takes the change back.")
        return True

    return bool(inbox.at_once(work))


def replace(other: Design, done: str = "") -> None:
    """Opens another design. The one that was open stays among the recent designs."""

    def work() -> None:
        _put(other, is_new_work=True)
        if done:
            say("success", done)

    inbox.at_once(work)


def offer(drawn_for: Design, offered: Design) -> Callable[[Design], Design]:
    """The edit that takes an offered design. A button that is left over from before an edit is refused."""

    def edit(now: Design) -> Design:
        taken = consequences.with_name_following(drawn_for, offered)
        if now not in (drawn_for, offered, taken):
            raise InputError("that offer was for the design before your last change")
        return taken

    return edit


def refuse(error: InputError) -> None:
    say("error", f"Not changed: {error}".rstrip(".") + ".")


def can_undo() -> bool:
    return bool(session().get("history"))


def undo() -> None:
    if history := session().get("history"):
        set_pins(consequences.pins_following(pins(), design(), history[-1]))
        session()["design"], session()["history"] = history[-1], history[:-1]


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
