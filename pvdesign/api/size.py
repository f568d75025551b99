"""`size`: the least cell, storage, light and reporting interval that work."""

from dataclasses import dataclass, field
from typing import Any

from pvdesign.base import progress
from pvdesign.base.formats import round_up
from pvdesign.cells.modules import whole_modules
from pvdesign.design.design import Design
from pvdesign.simulation.checks import checked
from pvdesign.simulation.findings import cases
from pvdesign.studies.assessment import Assessment, assess
from pvdesign.studies.levers import LEVERS, Lever, dial
from pvdesign.studies.sizing import Least, sizers
from pvdesign.studies.whole_parts import least_modules
from pvdesign.wording.findings import said
from pvdesign.wording.messages import warnings_of
from pvdesign.wording.sizing import MARGIN_LEFT_OFF, blocked_by

_OPTIONAL = ("min_storage_F", "min_storage_mAh", "min_modules")


@dataclass(frozen=True)
class Sizes:
    """Each includes the design's margin, and is `None` where nothing suffices; `warnings` say why."""

    min_area_cm2: float | None
    min_storage_J: float | None
    min_light_factor: float | None
    min_interval_s: float | None
    margin_pct: float
    warnings: tuple[str, ...]
    min_storage_F: float | None = None
    min_storage_mAh: float | None = None
    min_modules: int | None = None
    # Which of those three apply to the design. Only they are in the JSON.
    _applying: tuple[str, ...] = field(default=(), repr=False)

    def as_json(self) -> dict[str, Any]:
        left_out = {*_OPTIONAL, "_applying"} - set(self._applying)
        return {key: value for key, value in vars(self).items() if key not in left_out} | {
            "warnings": list(self.warnings)
        }


def size(design: Design) -> Sizes:
    """The least area, storage, light and reporting interval that work, one at a time."""
    assessed = assess(design)
    with progress.stage("sizing", half_ticks=40):
        searches = dict(sizers(design))
        found = {lever: sized for lever, sizer in searches.items() if (sized := sizer.least(digits=4))}
        obstacles = {lever: sizer.obstacle for lever, sizer in searches.items() if lever not in found}
    area, storage, light, interval = map(found.get, LEVERS)
    blocked = [f"No {lever} works, because {blocked_by(lever, each)}." for lever, each in obstacles.items()]
    optional: dict[str, Any] = {}
    if (knob := dial(design, "storage")) and knob.unit != "J":
        optional[f"min_storage_{knob.unit}"] = storage and storage.value
    if design.panel.cell.can_be_bought:
        whole = least_modules(searches["area"])
        modules = whole and whole_modules(whole.panel.cell, whole.cell)
        optional["min_modules"] = modules and modules.count
    return Sizes(
        min_area_cm2=area.value if area else None,
        min_storage_J=_usable_J(storage) if storage else None,
        min_light_factor=light.value if light else None,
        min_interval_s=interval.value if interval else None,
        margin_pct=design.sizing.margin_pct,
        warnings=(
            *blocked,
            *(f"For the {lever}, {MARGIN_LEFT_OFF}." for lever, each in found.items() if not each.has_margin),
            *_new_risks(assessed, found),
            *warnings_of(assessed),
        ),
        **optional,
        _applying=tuple(optional),
    )


def _usable_J(storage: Least) -> float:
    part = storage.design.storage
    return storage.value if part.size_field == "capacity_J" else round_up(part.store.usable_J, 6)


def _new_risks(assessed: Assessment, answers: dict[Lever, Least]) -> list[str]:
    """Those that an answer has and the design hasn't. Its lack of margin goes without saying."""
    known = {found.code for found in assessed.judgement.findings if found.is_fault} | {cases.STRETCHED.code}
    return [
        f"With the least {lever}, {said(found, sized.simulation.system).in_full}."
        for lever, sized in answers.items()
        for found in checked(sized.simulation)
        if found.level == "risk" and found.code not in known
    ]
