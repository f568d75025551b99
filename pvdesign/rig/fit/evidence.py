"""Readings and a setup, brought together as the checked data that every method fits."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from pvdesign.base.arrays import Array, floats
from pvdesign.base.errors import InputError
from pvdesign.base.formats import figure, si
from pvdesign.base.names import own_id, plain_name
from pvdesign.cells.cell import Rating, Specimen
from pvdesign.cells.fit.levels import Level, column
from pvdesign.cells.library import cells
from pvdesign.cells.response import Response, band_edge_response, junction_A_W, junction_eqe
from pvdesign.cells.technology import Technology, technologies
from pvdesign.light.sources import LibraryLight, Light, find_light
from pvdesign.rig.checks.cell import check_record
from pvdesign.rig.checks.comparisons import check_together
from pvdesign.rig.convert import measured_response
from pvdesign.rig.fit import conditions, sanity, units
from pvdesign.rig.fit.conditions import Measurement, Remarks
from pvdesign.rig.fit.levels import by_light, sweep_level, table_levels
from pvdesign.rig.fit.setup import FitSetup, SetupError
from pvdesign.rig.fit.technology import likeliest
from pvdesign.rig.kinds.eqe import Eqe
from pvdesign.rig.kinds.iv.sweep import Sweep
from pvdesign.rig.kinds.levels import Levels
from pvdesign.rig.read import Reading

FITTED_KINDS = ("iv", "levels", "eqe", "spectrum")
MOST_SWEEPS = 400
_MOST_RATINGS = 50
# Between a poor cell and a perfect one: enough to tell units ten times apart.
_PLAUSIBLE_A_W = (0.09, 0.85)


@dataclass(frozen=True, eq=False)
class FitEvidence:
    """`levels` run from dim to bright. `eqe_scale` is the response's scale if an absolute EQE tells it."""

    specimen: Specimen
    light: Light
    levels: tuple[Level, ...]
    temperature_C: float
    area_cm2: float | None
    dark_shunt_ohm_cm2: float | None
    eqe_scale: float | None
    remarks: Remarks

    @cached_property
    def groups(self) -> list[list[Level]]:
        return by_light(self.levels)

    @cached_property
    def unscaled_eqe(self) -> Array:
        return junction_eqe(self.specimen.response.replace(scale=1), self.specimen.typical)

    @cached_property
    def _unscaled_A_W(self) -> float:
        return float(junction_A_W(self.unscaled_eqe, self.light.spectrum).min())

    def unscaled_A_cm2(self, levels: Sequence[Level]) -> Array:
        """The photocurrent at each level, with the response at a scale of 1."""
        return self._unscaled_A_W * column(levels, "irradiance_W_m2") / 1e4

    def scale(self, levels: Sequence[Level]) -> float:
        """The response's scale that meets these levels' Jsc, or without any, the one to be expected."""
        ratios = column(levels, "jsc_A_cm2") / self.unscaled_A_cm2(levels)
        if np.isfinite(ratios).any():
            return float(np.exp(np.nanmean(np.log(ratios))))
        return self.eqe_scale or self.specimen.typical.plateau_eqe / float(self.unscaled_eqe.max())


def gather(readings: Sequence[Reading], setup: FitSetup) -> FitEvidence:
    remarks = Remarks()
    records = conditions.with_levels(readings, setup)
    if sum(isinstance(record, Sweep) for record in records) > MOST_SWEEPS:
        raise InputError(f"a fit takes at most {MOST_SWEEPS} sweeps: leave out some of the repeats")
    area_cm2 = conditions.chosen_area_cm2(records, setup, remarks)
    light = conditions.chosen_light(readings, records, setup, remarks)
    records, temperature_C = conditions.at_one_temperature(records, setup, remarks)
    count = setup.cells_in_series
    sweeps = [units.sweep_per_cm2(r, area_cm2) for r in records if isinstance(r, Sweep)]
    tables = [units.table_per_cm2(r, area_cm2) for r in records if isinstance(r, Levels)]
    lit = _usable([sweep for sweep in sweeps if not sweep.dark], light, count, remarks)
    dark = [sweep for sweep in sweeps if sweep.dark]
    measured: list[Measurement] = [*lit, *tables]
    sunlit = [record for record in measured if conditions.is_sunlit(record, records, light)]
    lamp_lit = [record for record in measured if record not in sunlit]
    named = technologies()[setup.technology] if setup.technology else None
    edge = band_edge_response(setup.band_edge_nm)
    material = named and named.replace(band_gap_eV=edge.band_gap_eV or named.band_gap_eV)
    rated = _levels(lamp_lit, light, material, count, _correction(setup, remarks))
    levels = rated
    if sunlit:
        in_sun = _levels(sunlit, find_light("am15g"), material, count, 1.0)
        levels = sorted(
            rated + _as_lamp_levels(in_sun, rated, remarks), key=lambda level: level.irradiance_W_m2
        )
    eqe = setup.eqe or conditions.first_curve(readings, Eqe, remarks)
    response = measured_response(eqe) if eqe else edge
    technology = _technology(named, rated, light, response, remarks)
    _record_response(eqe, setup.band_edge_nm, remarks)
    used = [r for r in readings if r.kind in FITTED_KINDS]
    name = plain_name(setup.name) or plain_name(_default_name(measured))
    specimen = Specimen(
        id=own_id(name, cells()),
        name=name,
        technology=technology.id,
        kind=setup.kind,
        source=f"Fitted to {', '.join(plain_name(reading.name) for reading in used)}"[:2000],
        area_cm2=area_cm2 or 1.0,
        area_basis=setup.area_basis or "total",
        cells_in_series=count,
        response=response,
        ratings=_ratings(rated, light, area_cm2 or 1.0, count),
    )
    evidence = FitEvidence(
        specimen=specimen,
        light=light,
        levels=tuple(levels),
        temperature_C=temperature_C,
        area_cm2=area_cm2,
        dark_shunt_ohm_cm2=_dark_shunt_ohm_cm2(dark, lit, count, remarks),
        eqe_scale=response.scale if eqe and not eqe.relative else None,
        remarks=remarks,
    )
    if not evidence.unscaled_A_cm2(levels).min() > 1e-18:
        raise SetupError(
            f"the cell's response doesn't overlap the spectrum of '{light.name}': check both", "eqe"
        )
    flags = [flag for record in lamp_lit for flag in check_record(record, light.spectrum)]
    flags += [flag for record in sunlit + list(dark) for flag in check_record(record)]
    flags += check_together(lit, one_cell=True)
    remarks.warnings += [flag.message for flag in flags] + sanity.doubts(levels, lit) + _inferred(used)
    remarks.routine.update(_inferred(used), (flag.message for flag in flags if flag.is_routine))
    return evidence


def _record_response(eqe: Eqe | None, band_edge_nm: float | None, remarks: Remarks) -> None:
    edge = f", with the band edge at {figure(band_edge_nm)} nm" if band_edge_nm else ""
    remarks.record["Spectral response"] = (
        f"From '{eqe.name}', scaled to the fitted current" if eqe else f"Modelled from the technology{edge}"
    )
    if eqe and band_edge_nm:
        remarks.warnings.append("The band edge that was given is not used, because the EQE has its own.")


def _levels(
    records: list[Measurement], light: Light, technology: Technology | None, count: int, correction: float
) -> list[Level]:
    """From dim to bright, and refused if no cell could give them."""
    levels = []
    for record in records:
        irradiance_W_m2 = _irradiance_W_m2(record, light) / correction
        if isinstance(record, Sweep):
            levels.append(sweep_level(record, float(irradiance_W_m2), count))
        else:
            levels += table_levels(record, irradiance_W_m2, count)
    levels.sort(key=lambda level: level.irradiance_W_m2)
    sanity.refuse_impossible(levels, [r for r in records if isinstance(r, Sweep)], light, technology, count)
    return levels


def _as_lamp_levels(in_sun: list[Level], under_lamp: list[Level], remarks: Remarks) -> list[Level]:
    """Each at the level of the lamp that would give its Jsc, which needs no spectral response."""
    per_watt = column(under_lamp, "jsc_A_cm2") / column(under_lamp, "irradiance_W_m2")
    if np.isnan(per_watt).all() or np.isnan(column(in_sun, "jsc_A_cm2")).any():
        raise InputError(
            "levels in lux and in sunlight can be fitted together only if each has a short-circuit current: "
            "add it, or fit them apart"
        )
    remarks.assume(
        "Bright levels",
        "In sunlight, and placed at the lamp level that gives their Jsc (assumed)",
        f"Bright levels given in suns or W/m², such as '{in_sun[0].name}', are taken to be in sunlight. "
        "Their light level and efficiency are shown for as much of the lamp as gives the same Jsc.",
    )
    return [
        replace(level, irradiance_W_m2=level.jsc_A_cm2 / float(np.nanmedian(per_watt))) for level in in_sun
    ]


def _default_name(records: list[Measurement]) -> str:
    first = records[0]
    return (isinstance(first, Sweep) and len(records) > 1 and first.device) or first.name or "Fitted cell"


def _irradiance_W_m2(record: Measurement, light: Light) -> Array:
    """Where a file has both, lux count under a lamp and watts in the sun."""
    if record.illuminance_lx is None or (record.irradiance_W_m2 is not None and light.id == "am15g"):
        return floats(record.irradiance_W_m2)  # type: ignore[arg-type]
    return floats(record.illuminance_lx) / light.spectrum.efficacy_lm_W


def _usable(sweeps: list[Sweep], light: Light, count: int, remarks: Remarks) -> list[Sweep]:
    """The light sweeps that reach short circuit, each with a unit of current."""
    usable = []
    for sweep in sweeps:
        if not (isc := sweep.figures.isc):
            remarks.warnings.append(f"'{sweep.name}' shows no short-circuit current, and is left out.")
            continue
        if not sweep.current_unit:
            low, high = (
                limit * float(_irradiance_W_m2(sweep, light)) / 1e4 / count for limit in _PLAUSIBLE_A_W
            )
            if not (found := units.with_likely_unit(sweep, isc, low, high)):
                raise SetupError(
                    f"'{sweep.name}' has no unit of current: give the units, such as V,mA", "units"
                )
            sweep, name = found
            warning = (
                f"'{sweep.name}' has no unit of current: taken as {name}, the one that suits the light level."
            )
            remarks.assume("Unit of current", f"{name} (inferred)", warning, is_routine=False)
        usable.append(sweep)
    return usable


def _correction(setup: FitSetup, remarks: Remarks) -> float:
    """A cell that gave too much current saw that much more light. So the level moves, not the curve."""
    if not (reference := setup.reference_cell):
        remarks.record["Corrections"] = "None"
        return 1.0
    remarks.record["Corrections"] = (
        f"Reference cell, M = {figure(reference.correction, 4)}: the current for a given light level is "
        f"multiplied by {figure(reference.factor, 4)}"
    )
    return reference.factor


def _technology(
    named: Technology | None, levels: list[Level], light: Light, response: Response, remarks: Remarks
) -> Technology:
    if named:
        remarks.record["Technology"] = named.name
        return named
    technology, basis = likeliest(levels, light.spectrum, response)
    role = "typical values" if response.is_measured else "the spectral response and typical values"
    remarks.assume(
        "Technology",
        f"{technology.name} (inferred from {basis})",
        f"No technology was named. Going by its {basis}, the cell is taken as '{technology.name}', which "
        f"supplies {role}. Name the technology if it is another.",
    )
    return technology


def _dark_shunt_ohm_cm2(dark: list[Sweep], lit: list[Sweep], count: int, remarks: Remarks) -> float | None:
    """Of one junction, which has 1/count of the voltage on 1/count of the area."""
    shunts = []
    for sweep in dark:
        if not sweep.current_unit and (found := units.dark_with_likely_unit(sweep, lit)):
            sweep, name = found
            remarks.warnings.append(
                f"'{sweep.name}' has no unit of current: taken as {name}, to suit the light sweeps."
            )
        if shunt := sweep.dark_shunt_ohm_cm2:
            shunts.append(shunt / count**2)
        else:
            lack = "no clear slope at 0 V" if sweep.current_unit else "no unit of current"
            remarks.warnings.append(f"The dark sweep '{sweep.name}' has {lack}, and is left out.")
    if not shunts:
        return None
    shunt = float(np.median(shunts))
    remarks.record["Dark shunt"] = f"{si(shunt, 'Ω·cm²')} a cell"
    return shunt


def _ratings(levels: list[Level], light: Light, area_cm2: float, count: int) -> list[Rating]:
    """Only under a library light, so that a saved cell needs no other file."""
    if not isinstance(light, LibraryLight):
        return []
    ratings = []
    for level in levels[:: 1 + len(levels) // _MOST_RATINGS]:
        figures = {
            "irradiance_W_m2": level.irradiance_W_m2,
            "voc_V": level.voc_V * count,
            "isc_uA": level.jsc_A_cm2 * area_cm2 * 1e6 / count,
            "pmax_uW": level.power_W_cm2 * area_cm2 * 1e6,
        }
        kept = {
            key: float(f"{value:.5g}")
            for key, value in figures.items()
            if (bounds := Rating.bounds(key)) and bounds.low <= value <= bounds.high
        }
        if "irradiance_W_m2" in kept:
            ratings.append(Rating.model_validate({"light": light.id} | kept))
    return ratings


def _inferred(readings: list[Reading]) -> list[str]:
    """The units and conditions that the reader had to infer, in one line."""
    values: dict[str, dict[str, None]] = {}
    for fact in (fact for reading in readings for fact in reading.understood):
        if fact.status == "inferred" and fact.value and fact.field not in ("kind", "columns", "decimal"):
            shown = figure(fact.value, 4) if isinstance(fact.value, float) else str(fact.value)
            values.setdefault(fact.label, {})[shown] = None
    listed = " ".join(f"{label}: {' / '.join(list(shown)[:12])}." for label, shown in values.items())
    return [f"Check what was inferred when the files were read. {listed}"] if values else []
