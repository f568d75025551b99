"""The frame around every page: navigation, theme, the design in the address bar, and the last error guard."""

import logging
from contextvars import ContextVar
from functools import cache
from pathlib import Path

import streamlit as st

from pvdesign.base.catalogue import APP_ROOT
from pvdesign.base.errors import InputError
from pvdesign.ui import later, state, waiting, widgets
from pvdesign.ui.text import notice

# Each page's script in pages/ and its title. The script's name is also its route.
PAGES = {
    "design": "Design",
    "cells": "Cells",
    "light": "Light",
    "room": "Room",
    "power": "Power",
    "parts": "Parts",
    "rig": "Rig data",
    "review": "Review",
    "methods": "Methods",
}
_ASSETS = Path(__file__).with_name("assets")
_running = ContextVar("running", default=False)


def script(page: str) -> Path:
    return APP_ROOT / "pages" / f"{page}.py"


def run() -> None:
    st.logo(_asset("logo.svg"), size="medium")
    pages = [st.Page(script(name), title=title, default=name == "design") for name, title in PAGES.items()]
    page = st.navigation(pages, position="top")
    st.set_page_config(page_title=f"{page.title} · pvdesign", page_icon=_asset("icon.svg"), layout="wide")
    _load_assets(page.url_path)
    state.keep_in_address_bar()
    with st.container(key="messages"):
        for kind, message in state.take_messages():
            notice(kind, message)
    token = _running.set(True)
    try:
        with widgets.on_page(page.url_path), waiting.shown(), later.page():
            page.run()
    except InputError as error:
        _stopped(f"This page can't go on: {error}")
    except Exception:
        logging.getLogger(__name__).exception("The %s page failed", page.title)
        _stopped(
            "Something went wrong on this page, but your design is safe. The server's log has the details."
        )
    finally:
        _running.reset(token)


def _stopped(message: str) -> None:
    notice("error", message)
    st.button("Undo the last change", on_click=state.undo, disabled=not state.can_undo())


@cache
def _asset(name: str) -> str:
    path = _ASSETS / name
    return path.read_text(encoding="utf-8") if path.exists() else ""


def _load_assets(route: str) -> None:
    """The shared style sheet and scripts, and the page's own sheet if it has one."""
    st.html(f"<style>{_asset('style.css')}{_asset(f'{route}.css')}</style>")
    scripts = _asset("downloads.js") + _asset("drawer.js")
    st.html(f'<script class="pv-script">{scripts}</script>', unsafe_allow_javascript=True)


def guard() -> None:
    """Each page calls this first, because a cold server runs a deep link's script without app.py."""
    if not _running.get():
        run()
        st.stop()
