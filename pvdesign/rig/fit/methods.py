"""Runs each method: its model from the levels it may see, and its predictions for those it may not."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace
from typing import get_args

import numpy as np

from pvdesign.base.arrays import Array
from pvdesign.base.errors import InputError
from pvdesign.cells.cell import Model
from pvdesign.cells.fit.curves import CurveForm
from pvdesign.cells.fit.fitter import DiodeFit, Known, fit_levels
from pvdesign.cells.fit.levels import Level
from pvdesign.cells.models.diode import DiodeForm
from pvdesign.cells.uncertainty import SAMPLE_PCT, Uncertainty
from pvdesign.rig.fit.advice import curve_parameters, diode_parameters
from pvdesign.rig.fit.curves import fit_efficiencies
from pvdesign.rig.fit.evidence import FitEvidence
from pvdesign.rig.fit.result import Method, Parameter

_DIODE_FORMS: dict[str, DiodeForm] = {form: form for form in ("one-diode", "thin-film", "two-diode")}
_CURVE_FORMS: dict[str, CurveForm] = {form: form for form in get_args(CurveForm)}
METHODS = (
    *(Method(family, form) for family in ("mdstc", "mdsh", "mdpar") for form in _DIODE_FORMS),
    *(Method("mll", form) for form in _CURVE_FORMS),
)
# Up to four levels are left out one at a time. Of more, every third is left out at once.
_MOST_SINGLY, _FOLDS = 4, 3
# The standard deviation of the logarithm of the shunt in light, about the dark one.
_DARK_SHUNT_SPREAD = 0.5


@dataclass(frozen=True, eq=False)
class FitOutcome:
    """`left_out_W_cm2` has each level's power from a fit that never saw it, or NaN."""

    model: Model
    scale: float
    parameters: tuple[Parameter, ...]
    left_out_W_cm2: Array
    uncertainty: Uncertainty
    misfit_pct: float = 0.0


@dataclass
class Fitter:
    """Keeps the one-curve fits, which MDSTC and MDSH share."""

    evidence: FitEvidence
    _one_curve: dict[str, DiodeFit] = field(default_factory=dict)

    def run(self, method: Method) -> FitOutcome:
        """Raises `InputError` with the reason if the method doesn't apply."""
        if method.family == "mll":
            return self._efficiency_curve(_CURVE_FORMS[method.form])
        if method.family == "mdpar":
            return self._all_levels(_DIODE_FORMS[method.form])
        return self._brightest_level(_DIODE_FORMS[method.form], with_dark=method.family == "mdsh")

    def _brightest_level(self, form: DiodeForm, *, with_dark: bool) -> FitOutcome:
        evidence = self.evidence
        shunt = evidence.dark_shunt_ohm_cm2 if with_dark else None
        if with_dark and not shunt:
            raise InputError("it needs a dark sweep through 0 V")
        seen = max(
            reversed(evidence.groups),
            key=lambda group: max((level.power_W_cm2 > 0, level.trace is not None) for level in group),
        )
        if form not in self._one_curve:
            self._one_curve[form] = self._fit(seen, form)
        fit = _with_dark_shunt(self._one_curve[form], shunt) if shunt else self._one_curve[form]
        power = self._power_W_cm2(fit.diode, fit.scale)
        unseen = [level not in seen for level in evidence.levels]
        return self._diode_outcome(fit, np.where(unseen, power, np.nan), has_dark_shunt=with_dark)

    def _all_levels(self, form: DiodeForm) -> FitOutcome:
        evidence, shunt = self.evidence, self.evidence.dark_shunt_ohm_cm2
        if len(evidence.groups) < 2:
            raise InputError("it needs 2 or more light levels")

        def refit(levels: Sequence[Level]) -> tuple[Model, float]:
            fit = self._fit(levels, form, shunt)
            return fit.diode, fit.scale

        fit = self._fit(evidence.levels, form, shunt)
        return self._diode_outcome(fit, self._left_out(refit), has_dark_shunt=bool(shunt))

    def _efficiency_curve(self, form: CurveForm) -> FitOutcome:
        model, scale = fit_efficiencies(self.evidence, self.evidence.levels, form)
        left_out = self._left_out(lambda levels: fit_efficiencies(self.evidence, levels, form))
        uncertainty = Uncertainty.from_spreads(SAMPLE_PCT["measured"], {})
        return FitOutcome(model, scale, curve_parameters(model), left_out, uncertainty)

    def _diode_outcome(self, fit: DiodeFit, left_out: Array, *, has_dark_shunt: bool) -> FitOutcome:
        told = {"shunt_ohm_cm2": has_dark_shunt, "scale": self.evidence.eqe_scale}
        parameters = diode_parameters(fit, [key for key, is_told in told.items() if is_told])
        uncertainty = fit.uncertainty(SAMPLE_PCT["measured"])
        return FitOutcome(fit.diode, fit.scale, parameters, left_out, uncertainty, fit.misfit_pct)

    def _fit(
        self, levels: Sequence[Level], form: DiodeForm, dark_shunt_ohm_cm2: float | None = None
    ) -> DiodeFit:
        """A dark shunt guides the fitted one without fixing it."""
        evidence = self.evidence
        shunt = {"shunt_ohm_cm2": (dark_shunt_ohm_cm2, _DARK_SHUNT_SPREAD)} if dark_shunt_ohm_cm2 else {}
        known, unscaled_A_cm2 = Known(shunt, eqe_scale=evidence.eqe_scale), evidence.unscaled_A_cm2(levels)
        return fit_levels(evidence.specimen, levels, unscaled_A_cm2, form, known, evidence.temperature_C)

    def _power_W_cm2(self, model: Model, scale: float) -> Array:
        photocurrent = scale * self.evidence.unscaled_A_cm2(self.evidence.levels)
        return model.operating_point(photocurrent, self.evidence.temperature_C).power_W_cm2

    def _left_out(self, refit: Callable[[Sequence[Level]], tuple[Model, float]]) -> Array:
        """All NaN if any refit fails, since an error over only some levels would flatter the method."""
        levels, groups = self.evidence.levels, self.evidence.groups
        folds = len(groups) if len(groups) <= _MOST_SINGLY else _FOLDS
        fold_of = np.repeat(np.arange(len(groups)) % folds, [len(group) for group in groups])
        power = np.full(len(levels), np.nan)
        for fold in range(folds):
            try:
                found = refit([level for level, own in zip(levels, fold_of, strict=True) if own != fold])
            except InputError:
                return np.full(len(levels), np.nan)
            power = np.where(fold_of == fold, self._power_W_cm2(*found), power)
        return power


def _with_dark_shunt(fit: DiodeFit, shunt_ohm_cm2: float) -> DiodeFit:
    """MDSH: the one-curve parameters as they are, but for the shunt."""
    return replace(
        fit,
        diode=fit.diode.replace(shunt_S_cm2=1 / shunt_ohm_cm2),
        values=fit.values | {"shunt_ohm_cm2": shunt_ohm_cm2},
        spreads=fit.spreads | {"shunt_ohm_cm2": _DARK_SHUNT_SPREAD},
        assumed=(*fit.assumed, "shunt_ohm_cm2"),
    )
