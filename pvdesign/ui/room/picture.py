"""The picture of the room, where a click moves the device, or else the offer to draw one."""

from collections.abc import Mapping
from functools import partial
from typing import Any

import streamlit as st

from pvdesign.base.errors import InputError
from pvdesign.base.formats import capitalised
from pvdesign.charts.room_picture import picture, sketch
from pvdesign.charts.room_svg import Drawing
from pvdesign.charts.room_view import best_wall_to_face
from pvdesign.design.design import Design
from pvdesign.room.box.convert import with_box
from pvdesign.room.box.shape import WALLS, Box
from pvdesign.room.box.tiles import Tiles
from pvdesign.studies.room_map import room_map
from pvdesign.ui import assets, fields, inbox, kept, show, state, text, widgets
from pvdesign.ui.room.edits import box_of, with_box_of
from pvdesign.wording.box import place_text, surface_under
from pvdesign.wording.room_map import map_detail, map_headline


def room_picture(design: Design) -> None:
    if design.room.box and not design.room.log:
        _mapped(design, design.room.box)
        return
    show.verdict_line(design)
    if not design.room.log:
        _offer(design)
        return
    for warning in design.room.log.if_too_bright:
        text.notice("warning", warning)


def _offer(design: Design) -> None:
    with st.container(key="offer", horizontal=True, vertical_alignment="center"):
        _drawing(sketch(with_box(design.room)), "sketch")
        st.html(
            '<h2 class="pv-answer">Where in the room will it work?</h2>'
            '<p class="pv-caption">The place matters more than the cell. Give the room walls, windows and '
            "fittings, and see where the device lives.</p>"
        )
        fields.action(
            "Draw the room in 3D",
            lambda now: now if now.room.box else now.replace(room=with_box(now.room)),
            type="primary",
            icon=":material/view_in_ar:",
            help="The lamps and hours stay. Windows take the place of the daylight factor.",
        )


def _mapped(design: Design, box: Box) -> None:
    found = room_map(design)
    text.answer(map_headline(found), map_detail(found))
    drawings, controls = (
        st.container(key="drawings"),
        st.container(key="picture-controls", horizontal=True, vertical_alignment="center"),
    )
    facing, usual_middle = (
        kept.value("room.facing") or best_wall_to_face(box),
        surface_under(box) == "ceiling",
    )
    with controls:
        key = st.empty()
        by_light = _switch("Colour by", "room.colour", "Verdict", "Light", False)
        overhead = _switch("The plan shows", "room.middle", "Desks", "Ceiling", usual_middle)
        help = "Look at the next wall."
        widgets.button("Turn", partial(_turn, facing), key="repeats-turn", icon=":material/360:", help=help)
    shown = picture(
        design.room, found, "light" if by_light else "status", facing, "ceiling" if overhead else "desk"
    )
    key.html(f'<p class="pv-key">{shown.key}</p>')
    with drawings:
        _drawing(shown.view, "view", found.tiles)
        _drawing(shown.plan, "plan", found.tiles)
    text.caption(f"{capitalised(f'the device is {place_text(box)}')}. Click the plan or the view to move it.")
    show.verdict_line(design)


def _turn(usual: str) -> None:
    kept.keep("room.facing", WALLS[WALLS.index(kept.value("room.facing") or usual) - 1])


def _switch(label: str, name: str, off: str, on: str, is_usually_on: bool) -> bool:
    tie = kept.bound(name, on if is_usually_on else off)
    return bool(
        st.segmented_control(label, (off, on), required=True, label_visibility="collapsed", **tie) == on
    )


def _drawing(drawing: Drawing, name: str, tiles: Tiles | None = None) -> None:
    key = f"drawing-{name}"

    drawn = state.design().room.box

    def placed(tile: int, now: Design) -> Design:
        if not (tiles and drawn) or box_of(now).size_m != drawn.size_m:
            raise InputError("that place was in the room before your last change")
        return with_box_of(now, cell=tiles.spot(tile))

    def clicked(sent: Mapping[str, Any]) -> None:
        tile = sent.get("tile")
        if tiles and type(tile) is int and 0 <= tile < len(tiles.plane):
            state.change(partial(placed, tile))

    mount = st.components.v2.component(
        "room_drawing",
        html='<div class="pv-drawing"></div>',
        js=assets.read("room_drawing.js"),
        isolate_styles=False,
    )
    mount(
        key=key,
        data={"svg": drawing.svg, "targets": drawing.targets if tiles else []},
        on_tile_change=inbox.on_change(key, clicked),
    )
