"""A room that has a box, as the light of each of its sources at any spots."""

from dataclasses import dataclass
from functools import cache, cached_property, lru_cache, partial

import numpy as np

from pvdesign.base.arrays import Array, floats
from pvdesign.base.year import HOURS
from pvdesign.light.glazing import glazings
from pvdesign.room.box.daylight import Singles, daylight, daylight_factor_pct, in_columns
from pvdesign.room.box.lamplight import Lighting, grid, lamp_lx, mean_desk_lx
from pvdesign.room.box.luminaires import find_luminaire
from pvdesign.room.box.mesh import Indices
from pvdesign.room.box.radiosity import Enclosure, Sensors, desk_plane
from pvdesign.room.box.shape import Box
from pvdesign.room.box.sky import SkyYear, sky_year
from pvdesign.room.daylight import DEFAULT_GLAZING
from pvdesign.room.room import Room
from pvdesign.room.schedule import Lamp

_YEAR = np.arange(HOURS)


@dataclass(frozen=True, eq=False)
class BoxLight:
    """What it gives for sensors is after the box's loss. What it gives for the desks is before it."""

    room: Room
    box: Box

    @property
    def glazing(self) -> str:
        return self.room.daylight.glazing if self.room.daylight else DEFAULT_GLAZING

    @cached_property
    def enclosure(self) -> Enclosure:
        return Enclosure.of(self.box, glazings()[self.glazing].visible_transmittance)

    @cached_property
    def lightings(self) -> list[Lighting]:
        """Each lamp's fittings: its own, or else a grid for its desk level."""
        return [self._lighting(lamp) for lamp in self.room.lamps]

    def _lighting(self, lamp: Lamp) -> Lighting:
        luminaire = find_luminaire(lamp.luminaire)
        if lamp.illuminance_lx is None:
            return Lighting(luminaire, lamp.fittings)
        return grid(self.enclosure, self.box.desk_m, luminaire, lamp.illuminance_lx)

    @property
    def desk_lamps_lx(self) -> list[float]:
        """Each lamp's mean over the desk plane."""
        return [mean_desk_lx(self.enclosure, self.box.desk_m, lighting) for lighting in self.lightings]

    @property
    def desk_daylight_lx(self) -> Array:
        """Each hour's mean over the desk plane, behind the blinds."""
        if not (self.room.daylight and self._sky):
            return np.zeros(HOURS)
        return self.room.daylight.through_blinds * _desk_daylight_lx(
            self.enclosure, self.box.desk_m, self._sky
        )

    @cached_property
    def _sky(self) -> SkyYear | None:
        if not (self.room.daylight and self.box.windows):
            return None
        return sky_year(self.room.daylight.weather, self.box.front_azimuth_deg)

    def at_cell(self, angular_loss: float = 0) -> Sensors:
        spot = self.box.spot
        return Sensors(self.enclosure, floats([spot.at_m]), floats([spot.direction]), angular_loss)

    def lamps_lx(self, sensors: Sensors) -> Array:
        """A row for each lamp at full output, and a column for each sensor."""
        traced = cache(partial(lamp_lx, sensors))
        rows = floats([lighting.output * traced(lighting.unscaled) for lighting in self.lightings])
        return self.box.kept_share * rows.reshape(len(self.lightings), len(sensors.at_m))

    def daylight_factor_pct(self, sensors: Sensors) -> Array:
        """With the blinds open."""
        return self.box.kept_share * daylight_factor_pct(sensors)

    @property
    def daylit_hours(self) -> Indices:
        return self._sky.hours if self._sky else np.zeros(0, np.intp)

    def daylight_lx(self, sensors: Sensors, hours: Indices = _YEAR) -> tuple[Singles, Singles]:
        """Skylight and sunlight behind the blinds, each by sensor (row) and by one of `hours`."""
        if not (self.room.daylight and self._sky):
            dark = np.zeros((len(sensors.at_m), hours.size), dtype=np.float32)
            return dark, dark
        found = daylight(sensors, self._sky)
        sky_lx, sun_lx = (in_columns(lux, self._sky.hours, hours) for lux in (found.sky_lx, found.sun_lx))
        for lux in (sky_lx, sun_lx):
            lux *= (self.box.kept_share * self.room.daylight.through_blinds[hours]).astype(np.float32)
        return sky_lx, sun_lx


@lru_cache(maxsize=8)
def _desk_daylight_lx(enclosure: Enclosure, desk_m: float, sky: SkyYear) -> Array:
    found, lux = daylight(desk_plane(enclosure, desk_m), sky), np.zeros(HOURS)
    lux[sky.hours] = (found.sky_lx + found.sun_lx).mean(axis=0)
    return lux


def desk_levels_lx(room: Room) -> list[float]:
    """What each lamp of any room gives on a desk: as typed, or else from its fittings."""
    if room.box and any(lamp.fittings for lamp in room.lamps):
        found = zip(room.lamps, BoxLight(room, room.box).desk_lamps_lx, strict=True)
        return [lux if lamp.illuminance_lx is None else lamp.illuminance_lx for lamp, lux in found]
    return [lamp.illuminance_lx or 0 for lamp in room.lamps]
