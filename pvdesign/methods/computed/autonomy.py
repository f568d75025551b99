"""Whole designs that can be worked by hand, and the harvester's efficiency."""

import tomllib

from pvdesign.base.catalogue import DATA
from pvdesign.design.design import Design
from pvdesign.design.files import design_from_toml
from pvdesign.power.harvester import Harvester
from pvdesign.studies.assessment import assess
from pvdesign.studies.levers import Lever
from pvdesign.studies.sizing import least


def _shelf_sensor(changes: str = "") -> Design:
    """`changes` is TOML, whose tables replace the design's."""
    design = design_from_toml((DATA / "methods/shelf_sensor.toml").read_text(encoding="utf-8"))
    return design.replace(**tomllib.loads(changes))


def result(figure: str, changes: str = "") -> float:
    """One field of a `Figures`."""
    return float(getattr(assess(_shelf_sensor(changes)).figures, figure))


def least_value(lever: Lever) -> float:
    found = least(_shelf_sensor(), lever, digits=4)
    return found.value if found else 0


def boost_efficiency_pct(curve: str, input_V: float, input_uA: float, storage_V: float) -> float:
    return 100 * float(Harvester.of(curve).converter.net_efficiency(input_V, input_uA * 1e-6, storage_V))
