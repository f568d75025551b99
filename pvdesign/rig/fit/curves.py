"""The empirical efficiency curves, fitted at each level's equivalent AM1.5 irradiance."""

from collections.abc import Sequence

import numpy as np

from pvdesign.base.errors import InputError
from pvdesign.cells.cell import Model
from pvdesign.cells.fit.curves import CurveForm, fit_curve
from pvdesign.cells.fit.levels import Level, column
from pvdesign.cells.models.protocol import thermal_V
from pvdesign.cells.response import junction_A_W
from pvdesign.light.spectrum import am15g
from pvdesign.rig.fit.evidence import FitEvidence
from pvdesign.rig.fit.levels import by_light

PARAMETERS: dict[CurveForm, int] = {"log-linear": 2, "beyer-3": 3, "beyer": 4}


def fit_efficiencies(evidence: FitEvidence, levels: Sequence[Level], form: CurveForm) -> tuple[Model, float]:
    """The curve and the response's scale. Its estimate of Voc follows the measured ones, if any."""
    powered = [level for level in levels if level.power_W_cm2 > 0]
    if len(by_light(powered)) < PARAMETERS[form]:
        raise InputError(f"it needs the power at {PARAMETERS[form]} or more light levels")
    scale, technology = evidence.scale(levels), evidence.specimen.material
    unscaled_sun_A_cm2 = 0.1 * float(junction_A_W(evidence.unscaled_eqe, am15g()).min())
    ideality, voc_1sun_V = technology.ideality, technology.voc_1sun_V
    if known := [level for level in levels if level.voc_V > 0]:
        e_folds_V = thermal_V(evidence.temperature_C) * np.log(
            evidence.unscaled_A_cm2(known) / unscaled_sun_A_cm2
        )
        if len(by_light(known)) > 1:
            ideality = float(np.clip(np.polyfit(e_folds_V, column(known, "voc_V"), 1)[0], 0.8, 5))
        voc_1sun_V = float(np.mean(column(known, "voc_V") - ideality * e_folds_V))
    equivalent_W_m2 = 1000 * evidence.unscaled_A_cm2(powered) / unscaled_sun_A_cm2
    try:
        model = fit_curve(
            form,
            equivalent_W_m2,
            1e6 * column(powered, "power_W_cm2") / equivalent_W_m2,
            jsc_1sun_A_cm2=scale * unscaled_sun_A_cm2,
            voc_1sun_V=voc_1sun_V,
            ideality=ideality,
            band_gap_eV=technology.total_band_gap_eV,
            reference_temperature_C=evidence.temperature_C,
        )
    except InputError as error:
        raise InputError(f"its best fit is no usable curve ({error})") from None
    return model, scale
