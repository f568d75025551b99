"""A group of cases as HTML: its title and origin, beside a table whose rows end in a badge."""

from collections.abc import Iterable, Sequence
from html import escape
from typing import NamedTuple


class SectionRow(NamedTuple):
    """`notes` go under the name in small print. `tint` colours the badge: a kind of notice, or "plain"."""

    name: str
    notes: Sequence[str]
    numbers: Sequence[str]
    badge: str
    tint: str


def section(title: str, origin: str, head: Sequence[str], rows: Iterable[SectionRow]) -> str:
    top = "".join(f'<th scope="col">{escape(label)}</th>' for label in head)
    return (
        f'<section class="pv-checks"><div class="pv-entry"><h2>{escape(title)}</h2>'
        f'<p class="pv-caption">{escape(origin)}</p></div><div class="pv-table"><table>'
        f"<thead><tr>{top}</tr></thead><tbody>{''.join(map(_row, rows))}</tbody></table></div></section>"
    )


def _row(row: SectionRow) -> str:
    notes = "".join(f"<small>{escape(note)}</small>" for note in row.notes)
    return (
        f'<tr><th scope="row">{escape(row.name)}{notes}</th>'
        + "".join(f"<td>{escape(number)}</td>" for number in row.numbers)
        + f'<td><span class="pv-badge pv-{row.tint}">{escape(row.badge)}</span></td></tr>'
    )
