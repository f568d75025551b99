"""The files that a browser tab has uploaded, what was read from them, and the choices made about them."""

import logging
import re
from collections import Counter
from collections.abc import Callable, Iterable
from contextlib import suppress
from dataclasses import dataclass, field
from typing import Any, TypeVar

from pvdesign.base.errors import InputError
from pvdesign.base.names import plain_name
from pvdesign.base.text import decode
from pvdesign.rig.checks.flags import Flag
from pvdesign.rig.example import example_files
from pvdesign.rig.hints import Fact, Hints
from pvdesign.rig.preview import PreviewColumn
from pvdesign.rig.prototype import OF_THE_FILE, light_beside, storage_reading
from pvdesign.rig.read import MOST_FILES, NO_HINTS, Reading, Source, flags_between, read_source
from pvdesign.rig.roles import parse_roles, roles

MOST_BYTES_IN_ALL = 200_000_000
_Made = TypeVar("_Made")
# What belongs to one file alone, and so is never copied to others.
_OWN_HINTS = ("illuminance_lx", "irradiance_W_m2", "curve_lx", "sensor", "start")
# What says how a table is laid out, and so holds for the next file with its headings.
_LAYOUT_HINTS = {"kind", "units", "day_first", "durations", "decimal", "columns", "block", "roles"}
_LAYOUT_HINTS |= {"time_form", "step_s", "separator"}


@dataclass(eq=False)
class RigFile:
    """`result` is None until it is read. `facts` outlive a failed correction, so that it can be mended.

    `headings` are those found before any correction. Without any, the form of the first line stands in.
    `beside` is the storage in a light log or the light in a storage log, or why that can't be read.
    """

    id: int
    name: str
    data: bytes
    hints: Hints = NO_HINTS
    result: Reading | InputError | None = None
    facts: tuple[Fact, ...] = ()
    columns: tuple[PreviewColumn, ...] = ()
    headings: tuple[str, ...] = ()
    is_plain_text: bool = False
    beside: Reading | InputError | None = None

    @property
    def reading(self) -> Reading | None:
        return self.result if isinstance(self.result, Reading) else None

    @property
    def kind(self) -> str | None:
        return self.reading.kind if self.reading else self.hints.kind

    @property
    def first_lines(self) -> list[str]:
        with suppress(InputError):
            return decode(self.data[:4000]).splitlines()[:15]
        return []

    @property
    def roles(self) -> dict[int, str]:
        """What the user has said of each column, as `Hints.roles` writes it."""
        given = parse_roles(self.hints.roles).items()
        return {number: f"{role}:{unit.name}" if unit else role for number, (role, unit) in given}

    def _beside(self, source: Source) -> Reading | InputError | None:
        hints = Hints(**self.hints.model_dump(include=set(OF_THE_FILE)))
        try:
            if self.kind == "lightlog":
                return storage_reading(source, hints)
            return light_beside(source, hints) if self.kind == "storagelog" else None
        except InputError as error:
            return error.with_traceback(None)

    def read(self) -> None:
        self.columns, self.beside = (), None
        try:
            source = Source(self.name, self.data)
            try:
                self.result = read_source(source, self.hints)
            except InputError:
                with suppress(InputError):
                    self.columns = source.preview(self.hints)
                raise
            self.facts, self.columns = self.result.understood, self.result.columns
            self.is_plain_text, self.beside = source.sheets is None, self._beside(source)
        except InputError as error:
            self.result = error.with_traceback(None)
        except Exception:
            logging.getLogger(__name__).exception("A rig file could not be read")
            self.result = InputError(
                "the reader failed on this file: save it as a plain CSV, like a template"
            )
        if not self.headings:
            found = tuple(column.heading for column in self.columns)
            self.headings = (
                found if any(found) else tuple(re.sub(r"\d+", "1", line) for line in self.first_lines[:1])
            )

    def set_hints(self, hints: Hints) -> None:
        if hints != self.hints:
            self.hints, self.result = hints, None

    def correct(self, name: str, value: object) -> None:
        """Earlier corrections that would mean something else after this one are dropped."""
        changes = {name: value}
        if name in ("kind", "block", "sensor"):
            changes |= {"columns": (), "curve_lx": ()}
        elif name in ("columns", "illuminance_lx", "irradiance_W_m2"):
            changes["curve_lx"] = ()
        self.set_hints(self.hints.replace(**changes))

    def set_role(self, number: int, role: str | None, unit: str | None = None) -> None:
        """Where a column holds several sensors' readings, its unit is set without changing their roles."""
        is_shared = any(column.role == "name" for column in self.columns) and number not in self.roles
        if role and unit and is_shared and unit in roles()[role].units:
            self.add_unit(unit, roles()[role].units)
            return
        # Columns that were chosen in answer to a question stay chosen.
        chosen = {c.number: c.role for c in self.columns if c.number in self.hints.columns and c.role}
        given = chosen | self.roles | {number: f"{role}:{unit}" if unit else role}
        written = ",".join(f"{key}={value}" for key, value in sorted(given.items()) if value)
        self.set_hints(self.hints.replace(roles=written or None, columns=(), curve_lx=()))

    def add_unit(self, unit: str, instead_of: Iterable[object]) -> None:
        dropped = {unit, "", *instead_of}
        kept = [part for part in map(str.strip, (self.hints.units or "").split(",")) if part not in dropped]
        self.correct("units", ",".join([*kept, unit]))


@dataclass(eq=False)
class Bench:
    """It holds either the example or the user's files, so that modelled data never pass as measured."""

    files: dict[int, RigFile] = field(default_factory=dict)
    choices: dict[str, Any] = field(default_factory=dict)
    is_example: bool = False
    # The uploader's ids of the files that were already moved here.
    taken: set[str] = field(default_factory=set)
    # By their headings, the name and the corrections of the last such file that was read. They outlast it.
    layouts: dict[tuple[str, ...], tuple[str, dict[str, Any]]] = field(default_factory=dict)
    # How often each of the page's fields has been edited.
    edits: Counter[str] = field(default_factory=Counter)
    _last_id: int = 0
    _made: dict[str, tuple[object, Any]] = field(default_factory=dict)

    @property
    def readings(self) -> tuple[Reading, ...]:
        return tuple(file.reading for file in self.files.values() if file.reading)

    def add(self, files: Iterable[tuple[str, bytes]]) -> list[str]:
        """Keeps what fits, unread. Returns what must be said of the rest."""
        if self.is_example:
            self.clear()
        said, refused, added = [], [], []
        for given, data in files:
            name, kept = plain_name(given) or "file", self.files.values()
            namesakes = [file for file in kept if file.name == name]
            if any(file.data == data for file in namesakes):
                said.append(f"'{name}' is here already.")
            elif len(kept) >= MOST_FILES or len(data) + sum(len(f.data) for f in kept) > MOST_BYTES_IN_ALL:
                refused.append(name)
            else:
                if namesakes:
                    said.append(f"Another file is called '{name}'. Both are kept: remove one if it is old.")
                self._last_id += 1
                self.files[self._last_id] = RigFile(self._last_id, name, data)
                added.append(self._last_id)
        if added:
            self.choices["file"] = added[0]
        if refused:
            more = f" and {len(refused) - 1:,} more" if refused[1:] else ""
            said.insert(
                0,
                f"Not added: '{refused[0]}'{more}. The page holds {MOST_FILES} files and "
                f"{MOST_BYTES_IN_ALL // 10**6} MB in all: remove some first.",
            )
        return said[:4]

    def read(self, file: RigFile) -> None:
        file.read()
        if file.reading and (layout := file.hints.model_dump(exclude_defaults=True, include=_LAYOUT_HINTS)):
            self.layouts[file.headings] = file.name, layout

    def earlier_layout(self, file: RigFile) -> tuple[str, dict[str, Any]] | None:
        """How a file with the same headings was read, if this one has not been told anything of its own."""
        is_untold = not file.hints.model_dump(exclude_defaults=True, include=_LAYOUT_HINTS)
        return self.layouts.get(file.headings) if is_untold and file.headings else None

    def load_example(self) -> None:
        self.clear()
        self.add(example_files())
        self.is_example = True

    def remove(self, file_id: int) -> None:
        self.files.pop(file_id, None)
        self._made.clear()
        if not self.files:
            self.clear()

    def clear(self) -> None:
        self.files, self.choices, self._made, self.is_example = {}, {}, {}, False

    def alike(self, model: RigFile) -> list[RigFile]:
        """The other files of its kind, and the unread ones that are named like it."""
        ending = model.name.rpartition(".")[2]
        return [
            file
            for file in self.files.values()
            if file is not model and (file.kind == model.kind if file.kind else file.name.endswith(ending))
        ]

    def share_hints(self, model: RigFile) -> None:
        for file in self.alike(model):
            shared = shared_hints(model)
            if file.headings != model.headings:  # a column's number means something else there
                shared.pop("roles", None)
            file.set_hints(file.hints.replace(**shared))

    def remembered(self, name: str, inputs: object, make: Callable[[], _Made]) -> _Made:
        """The latest result under each name is kept for as long as its inputs stay the same."""
        if name not in self._made or self._made[name][0] != inputs:
            self._made[name] = (inputs, make())
        made: _Made = self._made[name][1]
        return made

    def flags_between(self) -> list[Flag]:
        return self.remembered("flags", self.readings, lambda: flags_between(self.readings))


def shared_hints(file: RigFile) -> dict[str, Any]:
    return file.hints.model_dump(exclude_defaults=True, exclude=set(_OWN_HINTS))
