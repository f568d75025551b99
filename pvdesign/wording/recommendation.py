"""What to do next, from the verdict, the tolerances and the stress cases."""

from collections.abc import Iterator
from dataclasses import dataclass

from pvdesign.base.formats import duration, percent
from pvdesign.design.design import Design
from pvdesign.studies.assessment import assess
from pvdesign.studies.confidence import confidence, light_tolerance_pct
from pvdesign.studies.criteria import works
from pvdesign.studies.whole_parts import with_more_cell, with_more_storage
from pvdesign.wording.advice import changes
from pvdesign.wording.amounts import listed
from pvdesign.wording.stress import stress_cases
from pvdesign.wording.verdict import verdict

ENOUGH_CHANCE_PCT = 90
_SETTLE = "Settle the doubt in the verdict before ordering."
# The assumed tolerance of a room's light after spot readings with a meter.
_METERED_PCT = 20
_STEPS_UP = (1.25, 1.5, 2, 3)


@dataclass(frozen=True)
class Recommendation:
    """`lead` is the decision in a few words, and `steps` are its reasons and what to do."""

    lead: str
    steps: tuple[str, ...]


def recommendation(design: Design) -> Recommendation:
    found, result = verdict(assess(design)), assess(design).figures
    if not result.load_uW:
        return Recommendation(
            "Choose a device first.", ("With no load, this report shows only what the cell can give.",)
        )
    if found.status == "red":
        return Recommendation(
            "Do not order this design as it stands.", (*_after_fix(design), *_to_measure(design))
        )
    if design.aim.is_for_good and not result.self_sufficient:
        lead = f"Go ahead only if a new primary cell every {duration(result.first_outage_h)} is acceptable."
        return Recommendation(lead, (*_after_fix(design), *_to_measure(design)))
    if not result.self_sufficient:
        lead = "Go ahead and build a prototype." if found.status == "green" else _SETTLE
        return Recommendation(lead, (*_of_stress(design), *_to_measure(design)))
    steps = (*_of_margin(design), *_of_stress(design), *_to_measure(design))
    if found.status == "amber":
        return Recommendation(_SETTLE, steps)
    if not _is_sure(design):
        lead = "Measure the light, or add margin," if _only_the_light_is_unsure(design) else "Add margin"
        return Recommendation(f"{lead} before ordering.", steps)
    if not all(case.passes for case in stress_cases(design)):
        return Recommendation(
            "Build a prototype, unless the product must pass the stress cases below.", steps
        )
    return Recommendation("Go ahead and build a prototype.", steps)


def _chance_pct(design: Design) -> float:
    return confidence(design).self_sufficient_pct


def _after_fix(design: Design) -> Iterator[str]:
    if (fixed := assess(design).fix.design) is None or not assess(fixed).figures.self_sufficient:
        return
    chance_pct = _chance_pct(fixed)
    text = f"With the change named above, its chance of running for good is {percent(chance_pct)}."
    if chance_pct < ENOUGH_CHANCE_PCT:
        text += f" From there, {_safer(fixed)}"
    yield text


def _of_margin(design: Design) -> Iterator[str]:
    chance_pct = _chance_pct(design)
    text = f"Allowing for tolerances, its chance of running for good is {percent(chance_pct)}"
    if chance_pct < ENOUGH_CHANCE_PCT:
        yield f"{text}, short of the {ENOUGH_CHANCE_PCT} % aimed for; {_safer(design)}"
        if _only_the_light_is_unsure(design):
            yield (
                "Most of that doubt is the light, since real rooms of one "
                "kind differ twofold. If a lux meter in "
                "the cell's place bears these levels out, the chance is "
                f"{percent(_chance_pct(_as_metered(design)))}."
            )
    else:
        yield f"{text}, which meets the {ENOUGH_CHANCE_PCT} % aimed for."


def _as_metered(design: Design) -> Design:
    return design.replace(tolerances=design.tolerances.replace(light_pct=_METERED_PCT))


def _only_the_light_is_unsure(design: Design) -> bool:
    return light_tolerance_pct(design) > design.tolerances.light_pct and _is_sure(_as_metered(design))


def _safer(design: Design) -> str:
    """The first of a few steps up in cell and storage that is enough, and in one alone if that will do."""
    for factor in _STEPS_UP:
        more_cell, more_storage = with_more_cell(design, factor), with_more_storage(design, factor)
        both = more_cell.replace(storage=more_storage.storage)
        if _is_sure(both):
            larger = next(filter(_is_sure, (more_storage, more_cell, both)))
            return f"to raise it to {percent(_chance_pct(larger))}, {listed(list(changes(design, larger)))}."
    return f"even {_STEPS_UP[-1]} times the cell and storage fall short, so choose other parts."


def _is_sure(design: Design) -> bool:
    return works(design) and _chance_pct(design) >= ENOUGH_CHANCE_PCT


def _of_stress(design: Design) -> Iterator[str]:
    for case in stress_cases(design):
        if not case.passes:
            yield f"It fails the stress case '{case.name}'. {case.outcome}"


def _to_measure(design: Design) -> Iterator[str]:
    cell = design.panel.cell
    if cell.kind == "upper bound":
        yield "Choose a cell that can be bought. This one only shows what its technology could give at best."
    elif cell.kind == "modelled":
        yield "Measure a real cell under the room's lamps. This one's figures are modelled."
    elif cell.can_be_bought:
        yield "Measure a sample of the cell under the room's lamps. Its figures come from a datasheet."
    elif not cell.record:
        yield "Measure the cell that will be bought. These figures are of a sample from the literature."
    if not design.room.log and not design.calibration:
        yield "Check the light with a lux meter in the cell's place. These levels were not logged."
    if not design.calibration and verdict(assess(design)).status != "red":
        yield "Leave the prototype in its place for two weeks, and check its log on the Rig data page."
