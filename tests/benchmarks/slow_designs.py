"""Small designs that make hard work for one command, beside that command on the opening example.

Each is timed as a whole process, as a user would run it.
"""

import subprocess
import sys
from pathlib import Path
from tempfile import TemporaryDirectory

from pvdesign import design_to_toml
from pvdesign.design.examples import examples
from pvdesign.room.presets import presets
from tests.benchmarks.timing import medians_s, row

USUAL = examples()["office-sensor"]
SOURCES = ("led-b1", "led-b2", "led-b3", "led-b4", "led-b5", "fl2", "fl4", "fl7", "fl11", "halogen")


def _flickering(**log):
    return {"log": {"name": "Flicker", "source": "led-b3", "start": "2025-01-06T00:00"} | log}


def _lamp(number):
    on, off = f"{6 + number % 5:02}:{7 * number % 60:02}", f"{16 + number % 6}:{11 * number % 60:02}"
    return {"source": SOURCES[number % 10], "illuminance_lx": 500 + number, "on": on, "off": off}


HARD = {
    ("light", "50 lamps in a hall"): USUAL.replace(
        room={
            "lamps": [_lamp(number) for number in range(50)],
            "daylight": {"site": "greensboro"},
            "box": {"size_m": (100, 100, 3), "windows": [{"x_m": 0.5, "width_m": 1.5, "height_m": 1.5}]},
        }
    ),
    ("parts", "nothing fits"): USUAL.replace(
        cell=USUAL.cell.replace(space_width_mm=100, space_height_mm=80),
        room=presets()["classroom"].room,
        load={"id": "co2-sensor"},
        aim={"goal": "lasts", "years": 5},
    ),
    ("parts", "under a strip"): USUAL.replace(cell=USUAL.cell.replace(strip={"width_mm": 3})),
    ("run", "flickering light and a diode"): USUAL.replace(
        cell={"id": "amorton-am-1801", "area_cm2": 13.25},
        room=_flickering(lux=[900, 0] * 48),
        harvester={"id": "diode"},
        storage={"capacitance_F": 0.001, "max_V": 5.5},
    ),
    ("size", "flickering light and a chip"): USUAL.replace(
        room=_flickering(lux=[100, 10, 60, 5] * 24, bright_s=[60] * 96, dim_lux=[0] * 96),
        storage={"id": "scpc-dual-120mf"},
        aim={"goal": "while-lit"},
    ),
}


def _command(*words):
    return lambda _: subprocess.run(
        [sys.executable, "-m", "pvdesign", *words], check=True, capture_output=True
    )


def rows():
    with TemporaryDirectory() as folder:
        path = Path(folder) / "hard.toml"
        for (command, name), design in HARD.items():
            path.write_text(design_to_toml(design), encoding="utf-8")
            times_s = medians_s(_command(command, str(path)), _command(command, "office-sensor"), repeats=3)
            yield row(f"`pvdesign {command}`, {name}", *times_s, "on the opening example", 5)
