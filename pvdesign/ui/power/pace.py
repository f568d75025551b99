"""The fields that say how often something comes, for an event and for a block alike."""

from collections.abc import Callable, Iterable
from typing import Any

from pvdesign.base.labels import labels
from pvdesign.design.design import Design
from pvdesign.power.events import Event
from pvdesign.ui import fields, widgets
from pvdesign.wording.device import WHEN

# Gives the design with these fields of one event or block changed.
Change = Callable[[Design, dict[str, Any]], Design]


def in_pairs(name: str, keys: Iterable[str], draw: Callable[[str], None]) -> None:
    """Draws a field for each key, two to a row."""
    with widgets.pairs(name):
        for key in keys:
            draw(key)


def pace_field(path: str, key: str, shown: Any, change: Change, placeholder: str = "not set") -> None:
    """The field for `period_s`, `per_day` or `when`. Filling one of the first two empties the other."""
    if key == "when":
        label = labels(Event)[key]
        fields.choice(
            label.name,
            f"{path}.when",
            label.help,
            WHEN,
            value=shown,
            apply=lambda now, when: change(now, {"when": when}),
        )
        return
    other = "per_day" if key == "period_s" else "period_s"
    fields.number(
        f"{path}.{key}",
        value=shown,
        placeholder=placeholder,
        more_help="Give an interval or times a day.",
        apply=lambda now, new: change(now, {key: new} | ({} if new is None else {other: None})),
    )
