"""The form that turns a datasheet into a cell. What is typed stays, whether it is taken or refused."""

from functools import partial
from typing import Any

import streamlit as st

from pvdesign.cells.cell import Cell
from pvdesign.cells.technology import technologies
from pvdesign.design.design import Design
from pvdesign.ui import kept, links, pickers, text, widgets
from pvdesign.ui.cells.own import adopt
from pvdesign.ui.cells.typed import ONE_SUN, TypedLevel, TypedSheet, typed_cell

_MOST_LEVELS = 6
_SMALL, _LARGE = "µA and µW", "mA and mW"
_DEFAULTS = {"name": "", "technology": "a-si", "levels": 1, "light": "led-b3", "units": _SMALL}


def _key(field: str, level: int) -> str:
    return f"sheet.{level}.{field}"


def _typed(field: str, level: int = 0) -> Any:
    return st.session_state.get(_key(field, level), _DEFAULTS.get(field))


def _labelled(label: str, level: int) -> str:
    return f"{label}, level {level}" if level > 1 else label


def _number(label: str, field: str, help: str, level: int = 0, step: float = 1.0) -> None:
    """With no limits of its own, so that a wrong figure is refused with its reason."""
    st.number_input(
        _labelled(label, level),
        value=None,
        help=help,
        step=step,
        format="%d" if isinstance(step, int) else "%g",
        **kept.bound(_key(field, level), None),
    )


def _choice(label: str, field: str, help: str, names: dict[Any, str], level: int = 0) -> Any:
    return kept.choice(_labelled(label, level), _key(field, level), help, names, _DEFAULTS[field])


def _sheet() -> TypedSheet:
    """Read at the click, so that a figure typed just before it counts."""
    numbers = ("illuminance_lx", "voc_V", "isc", "operating_V", "operating_current", "pmax", "fill_factor")
    levels = [
        TypedLevel(
            _typed("light", level),
            in_milli=_typed("units", level) == _LARGE,
            **{field: _typed(field, level) for field in numbers},
        )
        for level in range(1, _typed("levels") + 1)
    ]
    fields = ("name", "technology", "cells_in_series", "length_mm", "width_mm", "area_cm2", "band_edge_nm")
    return TypedSheet(levels=levels, **{field: _typed(field) for field in fields})


def _level(design: Design, level: int) -> None:
    lights = {ONE_SUN: "1 sun (1000 W/m², AM1.5G)"} | pickers.light_names(design)
    with st.container(key=f"sheet-level-{level}", border=True):
        with st.container(horizontal=True):
            light = _choice("Rated under", "light", "The nearest to the datasheet's lamp.", lights, level)
            if light != ONE_SUN:
                _number("Light level (lx)", "illuminance_lx", "Often 200 lx for an indoor cell.", level)
            units = _choice(
                "Units", "units", "As the datasheet prints them.", {_SMALL: _SMALL, _LARGE: _LARGE}, level
            )
        prefix = units[0]
        with st.container(horizontal=True):
            _number("Voc (V)", "voc_V", "The open-circuit voltage of the whole module.", level)
            _number(f"Isc ({prefix}A)", "isc", "The short-circuit current of the whole module.", level)
            _number("Fill factor", "fill_factor", "As 0.675, or in per cent.", level, 0.01)
            _number(
                "Operating voltage (V)", "operating_V", "Vope or Vmpp: any point on the I-V curve.", level
            )
            _number(
                f"Operating current ({prefix}A)", "operating_current", "Iope or Impp, at that voltage.", level
            )
            _number(
                f"Maximum power ({prefix}W)", "pmax", "Only if the datasheet calls it the maximum.", level
            )


def datasheet(design: Design) -> None:
    text.paragraph(
        "Type what the datasheet gives, and leave the rest empty. It needs a power, an operating point, or "
        "Voc and Isc, best with their fill factor. A second, dimmer level reveals the leak that matters most "
        "indoors. Figures per cm² are those of one cell of 1 cm²."
    )
    links.to_page("Measured it yourself? Use Rig data", "rig")
    with st.container(key="sheet-cell"):
        with st.container(horizontal=True):
            st.text_input(
                "Name",
                max_chars=200,
                help="What the other pages call it.",
                **kept.bound(_key("name", 0), ""),
            )
            _choice(
                "Technology",
                "technology",
                "It sets the spectral response, and typical values for what the datasheet leaves out.",
                {key: entry.name for key, entry in technologies().items()},
            )
            _number(
                "Band edge (nm), if known",
                "band_edge_nm",
                "Where the spectral response has fallen to half, or 1240 over the gap in eV. It sets the "
                "power in daylight.",
            )
            _choice(
                "Light levels",
                "levels",
                "How many levels the datasheet has figures for.",
                {count: str(count) for count in range(1, _MOST_LEVELS + 1)},
            )
        with st.container(horizontal=True):
            _number("Length (mm)", "length_mm", "Of the whole module, with its border.")
            _number("Width (mm)", "width_mm", "Of the whole module, with its border.")
            _number("Or area (cm²)", "area_cm2", "In place of the length and width. 100 mm² is 1 cm².")
            _number(
                "Cells in series",
                "cells_in_series",
                "If it isn't stated, count the stripes, or divide Voc by about 0.6 V for silicon.",
                step=1,
            )
    for level in range(1, _typed("levels") + 1):
        _level(design, level)

    def make(now: Design) -> Cell:
        return typed_cell(_sheet(), now.lights)

    name = " ".join(_typed("name").split())
    with st.container(horizontal=True):
        widgets.button("Make and use this cell", partial(adopt, make), type="primary")
        if namesake := next((cell for cell in design.cells if cell.name == name), None):
            widgets.button(
                "Correct the cell of this name",
                partial(adopt, make, namesake),
                help="These figures take the place of its own. Otherwise both cells are kept.",
            )
