"""Makes a method's outcome a finished cell, and measures that cell against the data."""

import numpy as np

from pvdesign.base.arrays import Array, floats
from pvdesign.base.formats import figure
from pvdesign.base.names import plain_name
from pvdesign.cells.cell import Cell, Note
from pvdesign.cells.datasheet import checked_against_limit
from pvdesign.cells.fit.levels import column
from pvdesign.cells.models.diode import Diode
from pvdesign.cells.panel import Mounting, Panel
from pvdesign.cells.performance import Performance, performance
from pvdesign.rig.fit.advice import model_warnings
from pvdesign.rig.fit.evidence import FitEvidence
from pvdesign.rig.fit.methods import FitOutcome
from pvdesign.rig.fit.result import Candidate, Errors, Method, SweepOverlay


def measured_figures(evidence: FitEvidence) -> Performance:
    """At the terminals, like the modelled ones."""
    count = evidence.specimen.cells_in_series
    irradiance, jsc, voc, power = (
        column(evidence.levels, key) for key in ("irradiance_W_m2", "jsc_A_cm2", "voc_V", "power_W_cm2")
    )
    return Performance(
        irradiance_W_m2=irradiance,
        illuminance_lx=irradiance * evidence.light.spectrum.efficacy_lm_W,
        jsc_uA_cm2=1e6 * jsc / count,
        voc_V=voc * count,
        fill_factor=power / (jsc * voc),
        efficiency_pct=1e6 * power / irradiance,
        power_uW_cm2=1e6 * power,
        in_range=np.ones(len(irradiance), dtype=bool),
    )


def candidate(evidence: FitEvidence, measured: Performance, method: Method, outcome: FitOutcome) -> Candidate:
    """Raises `InputError` if the cell would beat the detailed-balance limit."""
    cell = checked_against_limit(evidence.specimen.with_model(outcome.model, outcome.scale))
    panel = Panel(cell, Mounting(id=cell.id, area_cm2=1, temperature_C=evidence.temperature_C))
    spectrum, irradiance = evidence.light.spectrum, measured.irradiance_W_m2
    modelled = performance(panel, spectrum, irradiance)
    left_out_pct = 100 * (1e6 * outcome.left_out_W_cm2 / measured.power_uW_cm2 - 1)
    sweeps = _overlays(evidence, panel) if isinstance(cell.model, Diode) else ()
    errors = _errors(measured, modelled, left_out_pct, sweeps, evidence.area_cm2)
    return Candidate(
        method=method,
        cell=_with_record(cell, evidence, measured, method, outcome, errors),
        errors=errors,
        parameters=outcome.parameters,
        modelled=modelled,
        left_out_pct=left_out_pct,
        line=performance(panel, spectrum, np.geomspace(irradiance[0] / 10, irradiance[-1] * 2, 60)),
        sweeps=sweeps,
        warnings=tuple(model_warnings(cell.model, outcome.parameters, errors)),
    )


def _overlays(evidence: FitEvidence, panel: Panel) -> tuple[SweepOverlay, ...]:
    count, spectrum = panel.cells_in_series, evidence.light.spectrum
    return tuple(
        SweepOverlay(
            name=level.name,
            illuminance_lx=level.irradiance_W_m2 * spectrum.efficacy_lm_W,
            voltage_V=trace.voltage_V * count,
            measured_uA_cm2=1e6 * trace.current_A_cm2 / count,
            modelled_uA_cm2=1e6
            * panel.current_A(
                panel.photocurrent_A_cm2([spectrum], [level.irradiance_W_m2]), trace.voltage_V * count
            ),
        )
        for level in evidence.levels
        if (trace := level.trace)
    )


def _rms(values: Array) -> float:
    return float(np.sqrt(np.nanmean(values**2)))


def _errors(
    measured: Performance,
    modelled: Performance,
    left_out_pct: Array,
    sweeps: tuple[SweepOverlay, ...],
    area_cm2: float | None,
) -> Errors:
    points = np.abs(modelled.efficiency_pct - measured.efficiency_pct)
    left_out = np.abs(left_out_pct[np.isfinite(left_out_pct)])
    misses = [sweep.modelled_uA_cm2 - sweep.measured_uA_cm2 for sweep in sweeps]
    shares = [_rms(miss) / sweep.measured_uA_cm2.max() for miss, sweep in zip(misses, sweeps, strict=True)]
    return Errors(
        mae_pct_abs=float(np.nanmean(points)),
        rmse_pct_abs=_rms(points),
        worst_pct=100 * float(np.nanmax(points / measured.efficiency_pct)),
        left_out_mean_pct=float(left_out.mean()) if left_out.size else None,
        left_out_worst_pct=float(left_out.max()) if left_out.size else None,
        current_rmse_pct=100 * _rms(floats(shares)) if sweeps else None,
        rmse_A=_rms(np.concatenate(misses)) * area_cm2 / 1e6 if sweeps and area_cm2 else None,
    )


def _with_record(
    cell: Cell,
    evidence: FitEvidence,
    measured: Performance,
    method: Method,
    outcome: FitOutcome,
    errors: Errors,
) -> Cell:
    dimmest, brightest = (figure(lux) for lux in measured.illuminance_lx[[0, -1]])
    count = len(evidence.groups)
    error = (
        f"MAE {figure(errors.mae_pct_abs, 2)} and RMSE {figure(errors.rmse_pct_abs, 2)} points of efficiency"
    )
    if errors.left_out_mean_pct is not None:
        error += f"; {figure(errors.left_out_mean_pct, 2)} % in power on left-out levels"
    wiring = "one cell" if cell.cells_in_series == 1 else f"{cell.cells_in_series} cells in series"
    lines = {
        "Specimen": f"{cell.name}, {wiring}",
        **evidence.remarks.record,
        "Levels": f"{count}, from {dimmest} to {brightest} lx" if count > 1 else f"{brightest} lx",
        "Method": method.name,
        "Fit error": error,
    }
    assumed = [
        label.lower()
        for label, text in evidence.remarks.record.items()
        if text.endswith("(assumed)") or "(inferred" in text
    ]
    unfixed = [parameter.name for parameter in outcome.parameters if parameter.advice]
    caveats = [
        f"Assumed or inferred: {', '.join(assumed)}." if assumed else "",
        f"Not fixed by the data: {', '.join(unfixed)}." if unfixed else "",
    ]
    # A model that misses the levels it was fitted to, or those left out, is that much less sure of any.
    miss_pct = max(errors.left_out_mean_pct or 0, errors.worst_pct / 2)
    power_pct = min(round(float(np.hypot(outcome.uncertainty.power_pct, miss_pct)), 1), 300)
    return cell.replace(
        uncertainty=outcome.uncertainty.replace(power_pct=power_pct),
        record=[Note(label=label, text=plain_name(text)) for label, text in lines.items()],
        caveat=" ".join(filter(None, caveats)),
    )
