"""Library parts, and how a design's own values are laid over one."""

from dataclasses import dataclass, fields
from functools import cache
from typing import Any, ClassVar, Self

from pvdesign.base.catalogue import pick, read_toml
from pvdesign.base.labels import Label, labelled_values, labels, table_in
from pvdesign.base.schema import Name, Spec


@dataclass(frozen=True)
class Entry:
    """A catalogue entry. `assumed` names the values that its source doesn't give.

    A part that can be bought has a `maker` and a `part_number`. `size_mm` is the width, the length and
    perhaps the height of one part, and is empty where it isn't known.
    """

    id: str
    name: str
    source: str
    values: dict[str, Any]
    assumed: tuple[str, ...] = ()
    caveat: str = ""
    maker: str = ""
    part_number: str = ""
    size_mm: tuple[float, ...] = ()


@cache
def catalogue(name: str) -> dict[str, Entry]:
    """One library's entries by id. One that is `like` an earlier one takes what it leaves out from that."""
    tables: dict[str, dict[str, Any]] = {}
    for key, table in read_toml(f"power/{name}.toml").items():
        earlier = tables[table.pop("like")] if "like" in table else {}
        tables[key] = earlier | {field: _frozen(value) for field, value in table.items()}
    about = {field.name for field in fields(Entry)}
    return {
        key: Entry(
            id=key,
            values={field: value for field, value in table.items() if field not in about},
            **{field: value for field, value in table.items() if field in about},
        )
        for key, table in tables.items()
    }


def _frozen(value: Any) -> Any:
    return tuple(map(_frozen, value)) if isinstance(value, list) else value


class Part(Spec):
    """A library `id`, own values, or both. A field left at `None` takes the library's value."""

    CATALOGUE: ClassVar[str]
    NOUN: ClassVar[str]
    # The labels of library values that a design can't change, and that are therefore not fields.
    LIBRARY_ONLY: ClassVar[tuple[tuple[str, Label], ...]] = ()

    id: Name | None = None

    @classmethod
    def library(cls) -> dict[str, Entry]:
        return catalogue(cls.CATALOGUE)

    @property
    def entry(self) -> Entry | None:
        return None if self.id is None else pick(self.library(), self.id, self.NOUN)

    @property
    def own_values(self) -> dict[str, Any]:
        """The values that the design itself gives."""
        return {key: value for key, value in self if value is not None and key != "id"}

    @property
    def library_values(self) -> dict[str, Any]:
        return self.entry.values if self.entry else {}

    @property
    def values(self) -> dict[str, Any]:
        """The values in use: the part's own, and the library's for the rest."""
        return self.library_values | self.own_values

    @property
    def editable(self) -> tuple[str, ...]:
        """The labelled fields that apply to this part."""
        return self.labelled_but()

    @classmethod
    def labelled_but(cls, *left_out: str) -> tuple[str, ...]:
        """The names of the labelled fields, without these."""
        return tuple(key for key in labels(cls) if key not in left_out)

    def settings(self) -> list[tuple[str, Label, Any]]:
        """The path, label and value in use of each editable field, those of nested tables included."""
        found, editable = labelled_values(type(self), self.values), self.editable
        return [setting for setting in found if setting[0].split(".")[0] in editable]

    def with_setting(self, path: str, value: float | None) -> Self:
        """A copy with one field changed, or one field of a nested table. `None` restores the library's."""
        key, _, inner = path.partition(".")
        table = table_in(type(self), key)
        if table is None:
            return self.replace(**{key: value})
        listed = self.library_values.get(key, {})
        wanted = dict(self.values.get(key) or {}) | {inner: listed.get(inner) if value is None else value}
        if wanted[inner] is None and table.model_fields[inner].is_required():
            return self.replace(**{key: None})
        wanted = {name: given for name, given in wanted.items() if given is not None}
        return self.replace(**{key: None if wanted == listed else wanted})

    @property
    def is_edited(self) -> bool:
        """Whether the design changes a library part's own figures."""
        return bool(self.id and self.own_values.keys() - {"backup"})

    @property
    def unedited(self) -> Self:
        return self.replace(**dict.fromkeys(self.own_values.keys() - {"backup"}))

    def is_assumed(self, path: str) -> bool:
        """Whether the value in use is the library's, and the part's source doesn't give it.

        An entry's `assumed` names a field, a whole table, "table.field", or a field of all its events.
        """
        assumed = self.entry.assumed if self.entry else ()
        key, *rest = path.split(".")
        if not rest:
            return key in assumed and key in self.values and key not in self.own_values
        used, listed = self.values.get(key), self.library_values.get(key)
        if not used or not listed:
            return False
        field = rest[-1]
        if len(rest) == 1:
            return (key in assumed or path in assumed) and dict(used).get(field) == listed.get(field, ...)
        row = dict(used[int(rest[0])])
        return field in assumed and any(
            other.get("name") == row.get("name") and other.get(field) == row[field] for other in listed
        )

    @property
    def assumed_note(self) -> str:
        """A sentence on the library values in use that the part's source doesn't give."""
        found = [*self.LIBRARY_ONLY, *(row[:2] for row in labelled_values(type(self), self.values))]
        words = [label.in_sentence for path, label in found if self.is_assumed(path)]
        return f"Assumed: {', '.join(words)}." if words else ""

    @classmethod
    def of(cls, part_id: str) -> Self:
        return cls(id=part_id)
