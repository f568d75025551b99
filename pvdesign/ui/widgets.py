"""Streamlit's widgets, made to show a value that is held elsewhere. `fields` and `kept` build on these."""

from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from typing import Any

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from pvdesign.base.errors import InputError
from pvdesign.ui import inbox, saved_files, state
from pvdesign.ui.uploads import release

# A widget's `key` and `on_change`.
Tie = dict[str, Any]
# A file's name, and a way to get its bytes.
Upload = tuple[str, Callable[[], bytes]]
_ROUTE, _ARRIVING = "widgets.route", "widgets.arriving"


@contextmanager
def on_page(route: str) -> Iterator[None]:
    """Around a page's run. Until one run of a new page has ended, each widget is sent its value anew.

    The browser forgets its widgets' values with the page. The server keeps them if the old page was still at
    work, and would then take the browser to know them.
    """
    if st.session_state.get(_ROUTE) != route:
        st.session_state[_ROUTE], st.session_state[_ARRIVING] = route, True
    yield
    st.session_state[_ARRIVING] = False


def tied(key: str, shown: Any, write: Callable[[Any], object]) -> Tie:
    """For a widget that shows one value, and hands each new one to `write`, which may refuse it."""
    inbox.show(key, shown, is_forced=bool(st.session_state.get(_ARRIVING)))

    def changed(new: Any) -> None:
        try:
            write(new)
        except InputError as error:
            state.refuse(error)

    return {"key": key, "on_change": inbox.on_change(key, changed)}


def button(label: str, work: Callable[[], object], **options: Any) -> None:
    """A button whose work is done once, in its turn among the edits, however soon the next one comes."""
    st.button(label, on_click=inbox.on_click(work), **options)


def select(label: str, names: Mapping[Any, str], tie: Tie, **options: Any) -> Any:
    """`names` maps each value to what people call it. They are shown as plain text."""
    return st.selectbox(label, list(names), format_func=_named(names, tie), **tie, **options)


def multiselect(label: str, names: Mapping[Any, str], tie: Tie, **options: Any) -> list[Any]:
    return st.multiselect(label, list(names), format_func=_named(names, tie), **tie, **options)


def _named(names: Mapping[Any, str], tie: Tie) -> Callable[[Any], str]:
    """The browser knows an option by its name alone. So no two may share one, and after any renaming the
    value must be sent again, or the browser reports the old name as a change.
    """
    shown: dict[Any, str] = {}
    taken: set[str] = set()
    for value, name in names.items():
        count = 1
        while (unique := name if count == 1 else f"{name} ({count})") in taken:
            count += 1
        shown[value] = unique
        taken.add(unique)
    key, signature = tie["key"], hash(tuple(shown.values()))
    if st.session_state.get(f"names.{key}") != signature:
        st.session_state[key], st.session_state[f"names.{key}"] = st.session_state[key], signature
    return shown.__getitem__


def pairs(name: str) -> DeltaGenerator:
    """Holds fields two to a row. They are siblings, so that a new one doesn't rebuild those after it."""
    return st.container(key=f"pairs-{name}")


def tabs(views: Mapping[str, Callable[[], None]], tie: Tie) -> None:
    """By their titles. Only the open one is drawn."""
    for tab, draw in zip(st.tabs(list(views), **tie), views.values(), strict=True):
        if tab.open:
            with tab:
                draw()


def file_box(label: str, key: str, help: str, use: Callable[[str, bytes], object], **options: Any) -> None:
    """Hands one file's name and bytes to `use`, and then empties, so it never shows a file not in use.

    One of the dashboard's own files is opened instead.
    """

    def receive(others: list[Upload]) -> None:
        [(name, content)] = others
        use(name, content())

    st.file_uploader(label, help=help, **_emptying(key, receive), **options)


def files_box(label: str, key: str, help: str, use: Callable[[list[Upload]], object]) -> None:
    """The same for any number of files at once."""
    st.file_uploader(label, help=help, accept_multiple_files=True, **_emptying(key, use))


def _emptying(key: str, use: Callable[[list[Upload]], object]) -> Tie:
    """For an uploader that gives way to a new, empty one once its files are received."""
    count = f"uploads.{key}"
    widget = f"upload-{key}-{st.session_state.setdefault(count, 0)}"

    def changed(listed: Any) -> None:
        # A quick edit reports the old uploader again, whose files are then listed without their content.
        files = [
            one for one in (listed if isinstance(listed, list) else [listed]) if hasattr(one, "getvalue")
        ]
        inbox.session()[count] += bool(files)
        if others := [file for file in files if not saved_files.opened(file.name, file.getvalue())]:
            use([(file.name, file.getvalue) for file in others])
        release(files)

    return {"key": widget, "on_change": inbox.on_change(widget, changed)}
