"""What to do next, from the verdict."""

from collections.abc import Iterator
from dataclasses import dataclass

from pvdesign.base.formats import duration, percent
from pvdesign.studies.assessment import Assessment
from pvdesign.wording.amounts import listed
from pvdesign.wording.findings.life import age
from pvdesign.wording.rooms import rooms_name, share_detail, share_sentence, share_text
from pvdesign.wording.stress import FAILS, stress_rows


@dataclass(frozen=True)
class Recommendation:
    """`lead` is the decision in a few words, and `steps` are its reasons and what to do."""

    lead: str
    steps: tuple[str, ...]


def recommendation(assessed: Assessment) -> Recommendation:
    """The colour decides. The chance and the stress cases are its reasons, and never a second verdict."""
    figures = assessed.figures
    if not figures.load_uW:
        return Recommendation(
            "Choose a device first.", ("With no load, this report shows only what the cell can give.",)
        )
    if assessed.status == "green":
        lead = "Go ahead and build a prototype."
    elif assessed.status == "red":
        lead = "Do not order this design as it stands."
    elif assessed.design.aim.is_for_good and not figures.self_sufficient:
        lead = f"Go ahead only if a new primary cell every {duration(figures.first_outage_h)} is acceptable."
    else:
        lead = "Settle the doubt in the verdict before ordering."
    steps = *_of_rooms(assessed), _chances(assessed), *_of_stress(assessed), *_to_measure(assessed)
    if assessed.status == "green" and assessed.business and assessed.business.is_battery_better:
        steps = "First see that light is worth it: it works, but a battery comes out ahead (below).", *steps
    return Recommendation(lead, steps)


def _of_rooms(assessed: Assessment) -> Iterator[str]:
    design = assessed.design
    if design.is_for_many_rooms and (share := assessed.rooms):
        yield f"{share_sentence(design, share)} {share_detail(design, share)}"


def _chances(assessed: Assessment) -> str:
    life, chance = age(assessed.design), percent(assessed.chance_pct)
    aside = ", but not for that doubt" * assessed.has_uncounted_risk
    where = " in the room as described" * assessed.design.is_for_many_rooms
    text = f"Allowing for tolerances and fading{aside}, its chance of working for {life}{where} is {chance}."
    if fixed := assessed.fixed:
        share = fixed.rooms if fixed.design.is_for_many_rooms else None
        rooms = f", and it works in {share_text(share)} {rooms_name(fixed.design)}" if share else ""
        text += f" With the change named above, it is {percent(fixed.chance_pct)}{rooms}."
    return text


def _of_stress(assessed: Assessment) -> Iterator[str]:
    failed = [(name, text) for name, outcome, text in stress_rows(assessed) if outcome == FAILS]
    if len(failed) > 2:
        names = [f"'{name}'" for name, _ in failed]
        yield f"It fails the stress cases {listed(names)}."
    else:
        yield from (f"It fails the stress case '{name}'. {text}" for name, text in failed)


def _to_measure(assessed: Assessment) -> Iterator[str]:
    design, cell = assessed.design, assessed.system.panel.cell
    if cell.kind == "upper bound":
        yield "Choose a cell that can be bought. This one only shows what its technology could give at best."
    elif cell.kind == "modelled":
        yield "Measure a real cell under the room's lamps. This one's figures are modelled."
    elif cell.can_be_bought:
        yield "Measure a sample of the cell under the room's lamps. Its figures come from a datasheet."
    elif not cell.record:
        yield "Measure the cell that will be bought. These figures are of a sample from the literature."
    if not (design.room.log or design.calibration or design.is_for_many_rooms):
        yield (
            "Check the light with a lux meter in the cell's place. These levels were not logged, and real "
            "rooms are often far dimmer than planned."
        )
    if not design.calibration and assessed.status != "red":
        yield "Leave the prototype in its place for two weeks, and check its log against this design."
