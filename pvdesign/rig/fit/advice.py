"""A fit's parameters in words, what the data leave open, and which measurement would settle it."""

from collections.abc import Container
from functools import cache

import numpy as np

from pvdesign.base.catalogue import read_rows
from pvdesign.base.formats import figure
from pvdesign.cells.cell import Model
from pvdesign.cells.fit.fitter import DiodeFit
from pvdesign.cells.fit.levels import column
from pvdesign.cells.models.efficiency_curve import EfficiencyCurve
from pvdesign.rig.fit.evidence import FitEvidence
from pvdesign.rig.fit.result import Errors, Parameter

MODELLED_RESPONSE = (
    "The spectral response is modelled, so power under any light but the one measured is less "
    "sure. Give the band edge, or measure the EQE."
)
_POOR_FIT_PCT = 5.0
_EQE_TOLERANCE = 0.1
_INDOORS_BELOW_LX = 2000
_COEFFICIENTS = {"a": "%", "b": "%", "a1": "%", "a2": "%·m²/W", "a3": "%", "a4": "W/m²"}


@cache
def _described() -> list[dict[str, str]]:
    return read_rows("rig/parameters.csv")


def diode_parameters(fit: DiodeFit, told: Container[str]) -> tuple[Parameter, ...]:
    """`told` names the unknowns that a separate measurement gave."""
    parameters = []
    for row in _described():
        if (key := row["id"]) not in fit.values:
            continue
        is_open = key in fit.assumed
        parameters.append(
            Parameter(
                id=key,
                name=row["name"],
                value=fit.values[key],
                unit=row.get("unit", ""),
                uncertainty_pct=None if is_open else 100 * float(np.expm1(fit.spreads[key])),
                advice=f"Measure {row['measurement']}." if is_open and key not in told else "",
            )
        )
    saturation = {
        "saturation_A_cm2": "saturation current",
        "second_saturation_A_cm2": "second saturation current",
    }
    parameters += [
        Parameter(key, name, value, "A/cm²")
        for key, name in saturation.items()
        if (value := getattr(fit.diode, key))
    ]
    return tuple(parameters)


def curve_parameters(model: Model) -> tuple[Parameter, ...]:
    values = dict(model)
    return tuple(
        Parameter(key, key, values[key], unit) for key, unit in _COEFFICIENTS.items() if key in values
    )


def model_warnings(model: Model, parameters: tuple[Parameter, ...], errors: Errors) -> list[str]:
    warnings = []
    if errors.worst_pct > _POOR_FIT_PCT:
        warnings.append(f"The model misses the measured power by up to {figure(errors.worst_pct, 2)} %.")
    if (left_out_pct := errors.left_out_worst_pct or 0) > _POOR_FIT_PCT:
        warnings.append(
            f"The model misses a level left out of its fit by up to {figure(left_out_pct, 2)} %, "
            "so trust it only between the levels measured."
        )
    if isinstance(model, EfficiencyCurve):
        warnings.append("This model gives efficiency only. Its Voc, fill factor and I-V curve are estimates.")
    open_by_advice: dict[str, list[str]] = {}
    for parameter in parameters:
        if parameter.advice:
            open_by_advice.setdefault(parameter.advice, []).append(parameter.name)
    return warnings + [
        f"The data don't fix the {' or the '.join(names)}, so the fit leans on typical values. {advice}"
        for advice, names in open_by_advice.items()
    ]


def data_warnings(evidence: FitEvidence) -> list[str]:
    """What no choice of model can make up for."""
    levels, warnings = evidence.levels, []
    dimmest_lx = levels[0].irradiance_W_m2 * evidence.light.spectrum.efficacy_lm_W
    if len(evidence.groups) == 1:
        warnings.append(
            "One light level can't show how the cell changes with the light. Measure at two more, down to "
            "the dimmest that the product will see."
        )
        if not evidence.dark_shunt_ohm_cm2:
            warnings.append(
                "One curve in light can't tell a shunt from other losses, and the shunt decides the power in "
                "dim light. Measure a dark sweep through 0 V."
            )
    if dimmest_lx > _INDOORS_BELOW_LX:
        warnings.append(
            f"The dimmest level is {figure(dimmest_lx)} lx, so indoor figures are extrapolated. Add a "
            "measurement at about 200 lx."
        )
    if not (response := evidence.specimen.response).is_measured and not response.band_gap_eV:
        warnings.append(MODELLED_RESPONSE)
    if np.isnan(column(levels, "voc_V")).all() and not any(level.trace for level in levels):
        warnings.append(
            "No voltage was measured, so the cell's Voc and fill factor are estimates. Measure Voc before "
            "choosing a harvester."
        )
    if np.isnan(column(levels, "jsc_A_cm2")).all():
        return warnings
    scale = evidence.scale(levels)
    if evidence.eqe_scale and abs(scale / evidence.eqe_scale - 1) > _EQE_TOLERANCE:
        warnings.append(
            f"The measured Jsc is {figure(scale / evidence.eqe_scale)} times what EQE × spectrum gives. The "
            "fit follows the Jsc. Check the area, the cells in series, the light level and the lamp."
        )
    elif (peak := scale * float(evidence.unscaled_eqe.max())) > 1.05:
        warnings.append(
            f"The measured Jsc needs an EQE of {figure(100 * peak)} %, which no cell has. The fit follows "
            "the Jsc. Check the technology, the area, the light level and the lamp."
        )
    return warnings
