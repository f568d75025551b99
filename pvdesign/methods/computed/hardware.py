"""The product's figures for things that others have measured."""

from pvdesign.base.catalogue import DATA
from pvdesign.cells.cell import Cell, Specimen
from pvdesign.cells.datasheet import cell_from_datasheet
from pvdesign.cells.fit.ratings import fit_ratings
from pvdesign.cells.library import find_cell
from pvdesign.cells.performance import single_point
from pvdesign.cells.response import band_edge_response, junction_A_W, junction_eqe
from pvdesign.cells.technology import technologies
from pvdesign.design.files import design_from_toml
from pvdesign.light.sources import find_light
from pvdesign.room.amounts import amounts
from pvdesign.room.presets import presets
from pvdesign.studies.assessment import assess

# The middle value, the P10 and the P90.
Ranged = tuple[float, float, float]


def _power_uW(cell: Cell, light: str, lux: float) -> Ranged:
    lamp = find_light(light)
    point, area = single_point(cell, lamp, lux / lamp.spectrum.efficacy_lm_W), cell.area_cm2
    return point.power_uW_cm2 * area, point.power_low_uW_cm2 * area, point.power_high_uW_cm2 * area


def module_uW(cell: str, light: str, lux: float) -> Ranged:
    """The library's entry."""
    return _power_uW(find_cell(cell), light, lux)


def without_level_uW(cell: str, light: str, lux: float) -> float:
    """The entry fitted again without its rating at this level."""
    entry = find_cell(cell)
    rest = entry.replace(ratings=[rating for rating in entry.ratings if rating.illuminance_lx != lux])
    fit = fit_ratings(rest)
    return _power_uW(rest.with_model(fit.diode, fit.scale), light, lux)[0]


def from_one_level_uW(cell: str, rated_lx: float, lux: float) -> Ranged:
    """What the datasheet form makes of the entry's figures at `rated_lx` alone."""
    entry = find_cell(cell)
    rating = next(rating for rating in entry.ratings if rating.illuminance_lx == rated_lx)
    typed = {key: getattr(entry, key) for key in ("id", "name", "technology", "source", "area_cm2")}
    return _power_uW(
        cell_from_datasheet(Specimen(**typed, kind="datasheet", ratings=[rating])), rating.light, lux
    )


def current_per_lux_ratio(technology: str, light: str, rated_in: str, band_edge_nm: float = 0) -> float:
    """The current for one lux of `light` over that of `rated_in`, by the modelled response."""
    eqe = junction_eqe(band_edge_response(band_edge_nm), technologies()[technology])
    here, there = (find_light(key).spectrum for key in (light, rated_in))
    per_watt = junction_A_W(eqe, here).min() / junction_A_W(eqe, there).min()
    return float(per_watt * there.efficacy_lm_W / here.efficacy_lm_W)


def kit_uptime_pct(lux: float) -> float:
    kit = design_from_toml((DATA / "methods/harvester_kit.toml").read_text(encoding="utf-8"))
    return assess(kit.replace(room=kit.room.scaled(lux / 1000))).figures.uptime_pct


def preset_lx_h_a_day(preset: str) -> float:
    return amounts(presets()[preset].room).daily_lx_h
