"""The least cell, storage, light and interval that are green, in whole parts where there are any."""

from dataclasses import dataclass

from pvdesign.base import progress
from pvdesign.design.design import Design
from pvdesign.studies.criteria import faults
from pvdesign.studies.levers import Dial, Lever
from pvdesign.studies.sizing import Obstacle, Sizer, sizers
from pvdesign.studies.whole_parts import least_modules, least_part

_WITHIN_PCT = 1


@dataclass(frozen=True)
class GreenSize:
    """One lever's answer: its least value, a design in whole parts, or else what stands in the way."""

    lever: Lever
    knob: Dial
    value: float | None
    whole: Design | None
    obstacle: Obstacle | None
    # False where the design's sizing margin would itself fail, and is left off what is offered.
    has_margin: bool

    @property
    def design(self) -> Design | None:
        """The green design that is offered: in whole parts if there is one."""
        return self.whole or (None if self.value is None else self.knob.design_at(self.value))


def green_sizes(design: Design) -> tuple[GreenSize, ...]:
    """An answer for each lever that the design has, each with the rest unchanged."""
    with progress.stage("sizing", half_ticks=80):
        return tuple(_answer(lever, sizer) for lever, sizer in sizers(design, faults, _WITHIN_PCT))


def _answer(lever: Lever, sizer: Sizer) -> GreenSize:
    whole = least_modules(sizer) if lever == "area" else least_part(sizer) if lever == "storage" else None
    least = sizer.least()
    if not (least or whole):
        return GreenSize(lever, sizer.knob, None, None, sizer.obstacle, True)
    has_margin = _has_margin(whole, sizer, lever) if whole else bool(least and least.has_margin)
    return GreenSize(lever, sizer.knob, least.value if least else None, whole, None, has_margin)


def _has_margin(whole: Design, sizer: Sizer, lever: Lever) -> bool:
    """Whether these whole parts hold the sizing margin. Only modules are ever offered without it."""
    design = sizer.design
    if lever != "area" or not (design.sizing.margin_pct and sizer.threshold):
        return True
    wanted_cm2 = sizer.threshold * design.cell.parallel * (1 + design.sizing.margin_pct / 100)
    return whole.panel.total_cm2 * (1 + 2 * _WITHIN_PCT / 100) >= wanted_cm2
