"""The light of ceiling fittings at sensors in a box, and a grid of fittings for a wanted desk level."""

from dataclasses import dataclass, replace
from functools import lru_cache

import numpy as np

from pvdesign.base import progress
from pvdesign.base.arrays import Array, floats, ratio
from pvdesign.room.box.luminaires import MOST_FITTINGS, Fitting, Luminaire
from pvdesign.room.box.mesh import even_points
from pvdesign.room.box.radiosity import Enclosure, Sensors, desk_plane

# Rays are shared among a lamp's fittings.
_RAYS, _FEWEST_RAYS = 100_000, 1000
# Beyond this many times its size, a fitting counts as a point. Nearer, it counts as `_PARTS` squared.
_FAR, _PARTS = 8, 6
_GAMMA_EDGES = np.radians(np.linspace(0, 180, 1441))
# Fittings in a grid are at most this many times their height above the desks apart.
WIDEST_SPACING = 2.0


@dataclass(frozen=True)
class Lighting:
    """Fittings of one kind, which are switched together."""

    luminaire: Luminaire
    fittings: tuple[Fitting, ...]
    # A factor on every fitting's lumens. Grids that differ only in this are traced once.
    output: float = 1.0

    @property
    def lumens(self) -> float:
        return self.output * sum(fitting.as_built(self.luminaire).lumens for fitting in self.fittings)

    @property
    def unscaled(self) -> "Lighting":
        return replace(self, output=1.0)


def lamp_lx(sensors: Sensors, lighting: Lighting) -> Array:
    """The lux at each sensor, with every fitting at full output."""
    progress.tick()
    lux = sensors.reflected_per_lumen @ landed_lm(sensors.enclosure, lighting.unscaled)
    for fitting in lighting.fittings:
        lux += _direct_lx(sensors, fitting, fitting.as_built(lighting.luminaire))
    return floats(lighting.output * lux)


def mean_desk_lx(enclosure: Enclosure, desk_m: float, lighting: Lighting) -> float:
    """The mean lux over the whole desk plane."""
    return lighting.output * _mean_desk_lx(enclosure, desk_m, lighting.unscaled)


@lru_cache(maxsize=64)
def _mean_desk_lx(enclosure: Enclosure, desk_m: float, lighting: Lighting) -> float:
    """The direct part is the flux that crosses it, so no narrow beam is missed."""
    size_m, crossing_lm = floats(enclosure.size_m), 0.0
    for start_m, rays, lumens in _rays(enclosure, lighting):
        reach = (desk_m - start_m[2]) / np.minimum(rays[2], -1e-9)
        x, y = start_m[:2] + reach * rays[:2]
        crossing_lm += lumens @ ((reach > 0) & (x > 0) & (x < size_m[0]) & (y > 0) & (y < size_m[1]))
    reflected_lx = _desk_plane(enclosure, desk_m) @ landed_lm(enclosure, lighting)
    return float(crossing_lm / size_m[:2].prod() + reflected_lx)


@lru_cache(maxsize=8)
def _desk_plane(enclosure: Enclosure, desk_m: float) -> Array:
    return floats(desk_plane(enclosure, desk_m).reflected_per_lumen.mean(axis=0))


@lru_cache(maxsize=64)
def grid(enclosure: Enclosure, desk_m: float, luminaire: Luminaire, wanted_lx: float) -> Lighting:
    """An even grid with enough fittings for the wanted mean on the desks, dimmed to give just that."""
    width_m, depth_m, height_m = enclosure.size_m
    fewest = [int(np.ceil(side_m / (WIDEST_SPACING * (height_m - desk_m)))) for side_m in (width_m, depth_m)]

    def laid_out(count: float) -> tuple[Lighting, float]:
        trial = _even_grid(
            luminaire, width_m, depth_m, *_rows(min(count, MOST_FITTINGS), width_m, depth_m, fewest)
        )
        return trial, float(ratio(wanted_lx, mean_desk_lx(enclosure, desk_m, trial)))

    trial, each_lm = laid_out(1)
    # More fittings stand nearer the walls, which take more of their light, so the count is checked again.
    for _ in range(3):
        if 0 < luminaire.lumens < each_lm:
            trial, each_lm = laid_out(len(trial.fittings) * each_lm / luminaire.lumens)
    return replace(trial, output=each_lm)


@lru_cache(maxsize=16)
def _even_grid(luminaire: Luminaire, width_m: float, depth_m: float, across: int, deep: int) -> Lighting:
    """Fittings of one lumen each."""
    places = [
        (round(width_m * (i + 0.5) / across, 3), round(depth_m * (j + 0.5) / deep, 3))
        for i in range(across)
        for j in range(deep)
    ]
    return Lighting(luminaire, tuple(Fitting(at_m=at_m, lumens=1) for at_m in places))


def _rows(count: float, width_m: float, depth_m: float, fewest: list[int]) -> tuple[int, int]:
    """Fittings across and along the room: the wider spacing is closed up until there are enough."""
    across = deep = 1
    while across * deep < count or across < fewest[0] or deep < fewest[1]:
        more = (across + 1, deep) if width_m / across > depth_m / deep else (across, deep + 1)
        if more[0] * more[1] > MOST_FITTINGS:
            break
        across, deep = more
    return across, deep


@lru_cache(maxsize=64)
def landed_lm(enclosure: Enclosure, lighting: Lighting) -> Array:
    """The lumens that first land on each patch."""
    mesh = enclosure.mesh
    landed = np.zeros(mesh.total)
    progress.tick()
    for start_m, rays, lumens in _rays(enclosure, lighting):
        landed += np.bincount(mesh.hit(start_m, rays), lumens, mesh.total)
    return landed


def _rays(enclosure: Enclosure, lighting: Lighting) -> list[tuple[Array, Array, Array]]:
    """For each fitting: where its rays start, their directions and their lumens."""
    count = max(_RAYS // max(len(lighting.fittings), 1), _FEWEST_RAYS)
    draws, found = even_points(count, 4), []
    for fitting in lighting.fittings:
        built = fitting.as_built(lighting.luminaire)
        rays, shares = _spread(_pattern(built), count)
        start_m = _on_fitting(enclosure, fitting, built, draws[2:])
        found.append((start_m, _turn(fitting) @ rays, built.lumens * shares))
    return found


def _pattern(luminaire: Luminaire) -> Luminaire:
    """Without its output, so that fittings which differ only in that share their caches."""
    return luminaire.model_copy(update={"lumens": 1.0})


@lru_cache(maxsize=32)
def _zones(luminaire: Luminaire) -> Array:
    """The flux between each two of `_GAMMA_EDGES`, in the unit of the relative intensity."""
    middles, planes = (_GAMMA_EDGES[1:] + _GAMMA_EDGES[:-1]) / 2, np.radians(np.arange(2.5, 360, 5))
    mean = luminaire.relative_intensity(middles[:, None], planes).mean(axis=1)
    return floats(-2 * np.pi * mean * np.diff(np.cos(_GAMMA_EDGES)))


@lru_cache(maxsize=8)
def _spread(luminaire: Luminaire, count: int) -> tuple[Array, Array]:
    """Directions that crowd where the fitting is bright, and each one's share of its light."""
    zones, draws = _zones(luminaire), even_points(count, 4)
    gamma = np.interp(draws[0], np.append(0, np.cumsum(zones)) / zones.sum(), _GAMMA_EDGES)
    plane = 2 * np.pi * draws[1]
    mean = -zones / np.diff(np.cos(_GAMMA_EDGES))
    shares = ratio(luminaire.relative_intensity(gamma, plane), mean[np.searchsorted(_GAMMA_EDGES, gamma) - 1])
    rays = [np.sin(gamma) * np.cos(plane), np.sin(gamma) * np.sin(plane), -np.cos(gamma)]
    return floats(rays), ratio(shares, shares.sum())


def _turn(fitting: Fitting) -> Array:
    cos, sin = np.cos(np.radians(fitting.turn_deg)), np.sin(np.radians(fitting.turn_deg))
    return floats([[cos, -sin, 0], [sin, cos, 0], [0, 0, 1]])


def _on_fitting(enclosure: Enclosure, fitting: Fitting, built: Luminaire, shares: Array) -> Array:
    """The points at these shares of its length and width, as rows of x, y and z, kept inside the room."""
    size_m = floats(enclosure.size_m)[:, None]
    offset_m = _turn(fitting)[:, :2] @ ((shares - 0.5) * [[built.length_m], [built.width_m]])
    middle_m = floats([*fitting.at_m, size_m[2, 0] - fitting.drop_m])[:, None]
    return floats(np.clip(middle_m + offset_m, 1e-4, size_m - 1e-4))


def _direct_lx(sensors: Sensors, fitting: Fitting, built: Luminaire) -> Array:
    enclosure, lux = sensors.enclosure, np.zeros(len(sensors.at_m))
    middle_m = _on_fitting(enclosure, fitting, built, np.full((2, 1), 0.5))
    # A narrow beam changes faster across the fitting, so it counts as a point only from farther away.
    reach_m = _FAR * max(built.length_m, built.width_m) * max(1, 45 / (built.beam_deg or 45))
    is_near = np.linalg.norm(sensors.at_m - middle_m.T, axis=1) < reach_m
    steps = (np.arange(_PARTS) + 0.5) / _PARTS
    parts_m = _on_fitting(enclosure, fitting, built, floats(np.meshgrid(steps, steps)).reshape(2, -1))
    candela = built.lumens / _zones(_pattern(built)).sum()
    for chosen, sources_m in ((is_near, parts_m), (~is_near, middle_m)):
        path_m = sensors.at_m[chosen].T[..., None] - sources_m[:, None]
        squared_m2 = np.maximum((path_m**2).sum(axis=0), 1e-12)
        ray = path_m / np.sqrt(squared_m2)
        plane = np.arctan2(ray[1], ray[0]) - np.radians(fitting.turn_deg)
        intensity = candela * built.relative_intensity(np.arccos(np.clip(-ray[2], -1, 1)), plane)
        caught = sensors.response(-np.einsum("asp,sa->sp", ray, sensors.normals[chosen]))
        # No sensor is nearer to a part than that part's own size, or than 5 cm.
        nearest_m2 = max(built.length_m * built.width_m / sources_m.shape[1], 0.05**2)
        lux[chosen] = (intensity * caught / np.maximum(squared_m2, nearest_m2)).mean(axis=1)
    return lux
