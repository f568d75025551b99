"""The one progress bar. Drawing it is also what lets a new edit end the work that is under way."""

import time
from collections.abc import Iterator
from contextlib import contextmanager

import streamlit as st

from pvdesign.base import progress
from pvdesign.wording.progress import STAGES

_FIRST_S, _REDRAW_S = 0.5, 0.15


@contextmanager
def shown() -> Iterator[None]:
    """Shows the progress of whatever is worked out within this block, once that has taken a moment."""
    with st.container(key="waiting"):
        bar = st.empty()
    due_s, is_drawn = time.monotonic() + _FIRST_S, False

    def draw(done: float, stage: str) -> None:
        nonlocal due_s, is_drawn
        if time.monotonic() >= due_s:
            bar.progress(done, f"{STAGES[stage]}…")
            due_s, is_drawn = time.monotonic() + _REDRAW_S, True

    try:
        with progress.watched_by(draw):
            yield
    finally:
        if is_drawn:
            bar.empty()
