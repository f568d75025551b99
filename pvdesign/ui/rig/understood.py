"""What was understood of a file, as inputs: each shows the reader's finding, and takes a correction."""

from collections import Counter
from collections.abc import Sequence
from functools import partial
from typing import Any

import streamlit as st

from pvdesign.rig.describe import fact_value
from pvdesign.rig.hints import AmbiguousError, Fact, Hints, Status
from pvdesign.rig.kinds.registry import kind_choices
from pvdesign.rig.read import NO_HINTS
from pvdesign.ui import text, widgets
from pvdesign.ui.rig import kept
from pvdesign.ui.rig.bench import Bench, RigFile, shared_hints

_BADGES: dict[Status, str] = {
    "needed": ":red-badge[needed]",
    "inferred": ":blue-badge[inferred]",
    "read": ":green-badge[read]",
}
# Each numeric hint's label and help, and the kinds that take it.
_NUMBERS = {
    "area_cm2": ("Area (cm²)", "The cell's area; of a module, the whole area.", ("iv", "levels")),
    "illuminance_lx": (
        "Illuminance (lx)",
        "The light during the measurement. 0 is dark.",
        ("iv", "spectrum"),
    ),
    "irradiance_W_m2": ("Irradiance (W/m²)", "In place of lux. One sun is 1000.", ("iv", "spectrum")),
    "temperature_C": ("Temperature (°C)", "The cell's, during the measurement.", ("iv", "levels")),
    "supply_V": ("Supply voltage (V)", "What the device ran at. It turns power into current.", ("load",)),
}
_HELP = {
    "kind": "What was measured.",
    "units": "The unit of the numbers as the file has them.",
    "decimal": "The mark between whole numbers and decimals.",
    "day_first": "The order in dates such as 01/02/2024.",
    "durations": "What the column of times holds.",
    "sensor": "The file holds several. Choose one to read it alone.",
    "block": "The file has several tables. Choose one to read it alone.",
}
_MOST_BUTTONS = 24


def questions(file: RigFile, first: AmbiguousError) -> None:
    """All that the file raises, so that none comes as a surprise. They can be answered in any order."""
    every = (first, *first.further)
    lead = f"{len(every)} questions." if every[1:] else "Please choose."
    text.notice(
        "warning", "Answer those that apply, in any order." if every[1:] else kept.sentence(first), lead=lead
    )
    for number, asked in enumerate(every):
        if every[1:]:
            only_if = f"For {' or '.join(asked.only_if)}: " if asked.only_if else ""
            st.markdown(text.label(f"{only_if}{kept.sentence(asked)}"))
        with st.container(horizontal=True):
            for at, option in enumerate(asked.choices[:_MOST_BUTTONS]):
                answer = (
                    partial(file.add_unit, str(option.value), [other.value for other in asked.choices])
                    if asked.field == "units"
                    else partial(file.correct, asked.field, option.value)
                )
                widgets.button(
                    text.label(option.label), answer, key=f"rig.answer.{number * _MOST_BUTTONS + at}"
                )


def inputs(bench: Bench, file: RigFile) -> None:
    groups: dict[tuple[str, str], list[Fact]] = {}
    for fact in file.facts:
        groups.setdefault((fact.field, fact.label), []).append(fact)
    # A figure that was typed among the folded fields stays there, so that its neighbours keep their places.
    folded = f"{file.id}.folded"
    typed = [field for field in kept.value(folded, ()) if getattr(file.hints, field) is not None]
    groups = {group: facts for group, facts in groups.items() if group[0] not in typed}
    noted = {field for field, _ in groups}
    # A column's unit is set beside its first rows, but many curves' is set at once here.
    shares_a_unit = (
        max(Counter(column.role for column in file.columns if column.unit).values(), default=0) > 2
    )
    with st.container(key="rig-facts", horizontal=True):
        if "kind" not in noted:
            _choice(file, [Fact("kind", "Kind", file.hints.kind, "needed", kind_choices())])
        for (field, _), facts in sorted(groups.items(), key=lambda group: group[0][0] != "kind"):
            if field in _NUMBERS:
                _number(file, field, facts)
            elif field in _HELP and facts[0].options and (field != "units" or shares_a_unit):
                _choice(file, facts)
    sweeps = len(file.reading.records) if file.reading and file.kind == "iv" else 0
    if sweeps > 1 or file.hints.curve_lx:
        kept.levels_box(
            "Illuminance of each sweep (lx)",
            f"{file.id}.curve_lx",
            "One for each sweep, in the order of the table, such as 0, 200, 1000. 0 is dark.",
            file.hints.curve_lx,
            partial(file.correct, "curve_lx"),
        )
    asked = file.result.field if isinstance(file.result, AmbiguousError) else None
    fitting = (
        field for field, (_, _, kinds) in _NUMBERS.items() if file.kind in kinds or field in (asked, *typed)
    )
    further = bench.choices[folded] = [field for field in fitting if field not in noted]
    if further:
        with st.expander("More about the measurement"):
            for field in further:
                _number(file, field, [fact for fact in file.facts if fact.field == field])
    _buttons(bench, file)


def earlier_choice(bench: Bench, file: RigFile) -> None:
    """Offers the corrections that the last file with these headings needed."""
    if earlier := bench.earlier_layout(file):
        name, layout = earlier
        with st.container(horizontal=True, vertical_alignment="center", border=True):
            text.paragraph(f"You corrected how '{name}' was read, and it has the same headings.")
            widgets.button("Read it the same way", lambda: file.set_hints(file.hints.replace(**layout)))


def _buttons(bench: Bench, file: RigFile) -> None:
    with st.container(horizontal=True):
        if file.hints != NO_HINTS:
            widgets.button("Undo corrections", partial(file.set_hints, NO_HINTS))
        if file.reading and shared_hints(file) and (others := bench.alike(file)):
            widgets.button(
                f"Same for {len(others)} more",
                partial(bench.share_hints, file),
                help="Copy these corrections to the other files of this kind. Light levels aren't copied.",
            )
        widgets.button("Remove this file", partial(bench.remove, file.id))


def _label(label: str, facts: Sequence[Fact]) -> str:
    """With the least certain of the facts' statuses."""
    badge = next((badge for status, badge in _BADGES.items() if status in {f.status for f in facts}), "")
    return f"{text.label(label)} {badge}".strip()


def _values(facts: Sequence[Fact]) -> str:
    return "; ".join(dict.fromkeys(map(fact_value, facts)))[:200]


def _number(file: RigFile, field: str, facts: Sequence[Fact]) -> None:
    (label, help, _), within = _NUMBERS[field], Hints.bounds(field)
    assert within
    shown, values = getattr(file.hints, field), {fact.value for fact in facts}
    if shown is None and len(values) == 1 and (found := values.pop()) is not None:
        shown = float(f"{float(found):.5g}") if within.low <= float(found) <= within.high else None
    tie = kept.tied(f"{file.id}.{field}", shown, partial(file.correct, field))
    kept.number_box(_label(label, facts), help, within, _values(facts) or "not in the file", tie)


def _choice(file: RigFile, facts: Sequence[Fact]) -> None:
    """A finding that is none of the options, or differs between curves, shows as the placeholder."""
    fact, found = facts[0], _values(facts)
    names: dict[Any, str] = {option.value: option.label for option in fact.options}
    shown = None if fact.field == "units" else getattr(file.hints, fact.field)
    if shown not in names:
        matches = (
            key
            for key, name in names.items()
            if found in (str(key), name) or name.lower().startswith(f"{found} (")
        )
        shown = next(matches, None)

    def write(new: Any) -> None:
        if fact.field != "units":
            file.correct(fact.field, new)
        elif new:
            file.add_unit(new, names)

    widgets.select(
        _label(fact.label, facts),
        names,
        kept.tied(f"{file.id}.{fact.field}.{fact.label}", shown, write),
        placeholder="Choose" if fact.value is None else found,
        help=_HELP[fact.field],
    )
