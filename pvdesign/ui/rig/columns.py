"""A file's first rows with each column's role and unit, its time, and the inputs that change them."""

from datetime import datetime
from functools import partial

import streamlit as st

from pvdesign.base.errors import InputError
from pvdesign.base.text import decode
from pvdesign.charts.rig_records import column_chart
from pvdesign.rig.hints import TIME_FORMS, Hints
from pvdesign.rig.kinds.registry import KIND_NAMES, KINDS
from pvdesign.rig.preview import PreviewColumn
from pvdesign.rig.read import Reading
from pvdesign.rig.roles import roles
from pvdesign.ui import show, text, widgets
from pvdesign.ui.rig import kept
from pvdesign.ui.rig.bench import Bench, RigFile
from pvdesign.wording.amounts import counted

_MOST_COLUMNS = 8
_MOST_LINES = 20
_SEPARATORS = {",": "Comma", ";": "Semicolon", "\t": "Tab", "|": "Bar", " ": "Spaces", ":": "Colon"}


def section(bench: Bench, file: RigFile) -> None:
    """It is drawn whether or not the file could be read, so that none with a table is a dead end."""
    if file.kind == "weather":
        return
    text.section("What was understood")
    if file.columns:
        every = _with_beside(file)
        shown = _shown(file, every)
        _first_rows(file, shown)
        with st.container():
            if file.reading:
                _other_uses(file, file.reading, every)
        with st.container(horizontal=True):
            for column in shown:
                with st.container(width=165, gap="xsmall"):
                    _role(file, column)
    else:
        _first_lines(file)
    with st.container(horizontal=True):
        if file.columns and (file.kind not in KINDS or KINDS[file.kind].is_series):
            _time(file)
        if not file.reading or file.hints.separator:
            with st.container(width=135):
                tie = kept.tied(
                    f"{file.id}.separator", file.hints.separator, partial(file.correct, "separator")
                )
                help = "What stands between the columns."
                widgets.select("Separator", _SEPARATORS, tie, placeholder="As found", help=help)
    if file.reading:
        _left_out(bench, file, sorted(file.reading.left_out))
    else:
        _raw_chart(file)


def _title(column: PreviewColumn) -> str:
    heading = column.heading if len(column.heading) <= 30 else f"{column.heading[:29]}…"
    return f"{column.number}: {heading}" if heading else f"Column {column.number}"


def _with_beside(file: RigFile) -> list[PreviewColumn]:
    """The columns, counting as used those that only the check of a prototype reads."""
    others = file.beside.columns if isinstance(file.beside, Reading) else ()
    used = {(other.number, other.heading): other for other in others if other.is_used}
    return [own if own.is_used else used.get((own.number, own.heading), own) for own in file.columns]


def _other_uses(file: RigFile, reading: Reading, columns: list[PreviewColumn]) -> None:
    """Names the columns that are read beside the file's kind, and those whose given role has no effect."""
    kind = KIND_NAMES[reading.kind]
    for own, column in zip(file.columns, columns, strict=True):
        if own.is_used or column.role in ("", "ignore"):
            continue
        said = f"Column {column.number} ({roles()[column.role].name})"
        if column.is_used:
            text.caption(f"{said} is not plotted here. 'Check a prototype' uses it.")
        elif column.number in file.roles:
            why = f"the file is read as '{kind}', which takes nothing from it. Change Kind to use it."
            is_beside = {reading.kind, column.role} in ({"storagelog", "light"}, {"lightlog", "storage"})
            if is_beside and isinstance(file.beside, InputError):
                why = f"{file.beside}."
            text.notice("warning", why, lead=f"{said} is not used:")


def _shown(file: RigFile, columns: list[PreviewColumn]) -> list[PreviewColumn]:
    """Of a wide table, the columns that are used come first, and any other can be asked for."""
    if len(columns) <= _MOST_COLUMNS:
        return columns
    likeliest = sorted(columns, key=lambda column: (not column.is_used, not column.role))
    names, name = {column.number: _title(column) for column in columns}, f"{file.id}.shown"
    numbers = [number for number in kept.value(name, []) if number in names]
    widgets.multiselect(
        "Columns to show",
        names,
        kept.bound(name, numbers),
        placeholder=f"{_MOST_COLUMNS} of {len(names):,}",
        max_selections=_MOST_COLUMNS,
        help="The table is too wide to show whole.",
    )
    numbers = numbers or [column.number for column in likeliest[:_MOST_COLUMNS]]
    return [column for column in columns if column.number in numbers]


def _first_rows(file: RigFile, columns: list[PreviewColumn]) -> None:
    def meaning(column: PreviewColumn) -> str:
        if file.reading and not column.is_used:
            return "Not used"
        name = roles()[column.role].name if column.role else "Not known"
        return f"{name} ({column.unit})" if column.unit else name

    rows = zip(*(column.first_rows for column in columns), strict=True)
    body = [(f"Row {number}", *(field[:40] for field in row)) for number, row in enumerate(rows, 1)]
    body.insert(0, ("Read as", *map(meaning, columns)))
    # A row's fields stay on one line, and the table scrolls.
    unbroken = [[cell.replace(" ", "\u00a0") for cell in row] for row in body]
    text.table("The first rows", ("Column", *map(_title, columns)), unbroken)


def _role(file: RigFile, column: PreviewColumn) -> None:
    key = f"{file.id}.column.{column.number}"
    role = column.role or None
    if file.reading and not column.is_used and column.number not in file.roles:
        role = "ignore"
    widgets.select(
        text.label(f"Column {column.number} holds"),
        {id: entry.name for id, entry in roles().items()},
        kept.tied(f"{key}.role", role, partial(file.set_role, column.number)),
        placeholder="Not known",
    )
    if role and (offered := roles()[role].units) and not (role == "time" and column.values is None):
        widgets.select(
            f"Unit of column {column.number}",
            {unit: unit for unit in filter(None, (*offered, column.unit))},
            kept.tied(f"{key}.unit", column.unit or None, partial(file.set_role, column.number, role)),
            placeholder="As found" if role == "time" and file.reading else "Not known",
            accept_new_options=True,
            help="Choose or type it. For a shunt or a divider, type what 1 in the file stands for: 0.1 A.",
        )


def _time(file: RigFile) -> None:
    found = {fact.field: fact.value for fact in file.facts}
    form = file.hints.time_form or (found.get("time_form") if file.reading else None)
    with st.container(width=215):
        widgets.select(
            "Time's form",
            ({form: str(form)} if form else {}) | TIME_FORMS,
            kept.tied(f"{file.id}.time_form", form, partial(file.correct, "time_form")),
            placeholder="Choose, or type a pattern",
            accept_new_options=True,
            help=text.label(
                "Choose one, or type a pattern such as %d.%m.%Y %H:%M:%S, in which %Y is the year, %m or %B "
                "the month, %d the day, %H the hour, %M the minute and %S the second."
            ),
        )
    within = Hints.bounds("step_s")
    assert within
    with st.container(width=175):
        tie = kept.tied(f"{file.id}.step_s", file.hints.step_s, partial(file.correct, "step_s"))
        stated = f"{found['step_s']:g}, in the file" if found.get("step_s") else "From the times"
        kept.number_box("Time between rows (s)", "In place of a column of times.", within, stated, tie)
    if file.kind != "load":
        with st.container(width=215):
            st.datetime_input(
                "Time of the first reading",
                None,
                min_value=datetime(1990, 1, 1),
                max_value=datetime(2100, 1, 1),
                help="For a log without dates, or with a wrong clock. The model needs the hour and weekday.",
                **kept.tied(f"{file.id}.start", file.hints.start, partial(file.correct, "start")),
            )


def _first_lines(file: RigFile) -> None:
    if lines := file.first_lines:
        text.caption("The file begins:")
        st.code("\n".join(line[:200] for line in lines), language=None)


def _left_out(bench: Bench, file: RigFile, numbers: list[int]) -> None:
    if not numbers:
        text.caption("No row was left out.")
        return

    def quoted() -> list[tuple[str, str]]:
        lines = decode(file.data).split("\n", numbers[:_MOST_LINES][-1])
        return [(f"{n:,}", lines[n - 1][:200]) for n in numbers[:_MOST_LINES] if n <= len(lines)]

    with st.expander(f"{counted(len(numbers), 'row')} left out", key=f"rig.left-out.{file.id}"):
        assert file.reading
        text.bullets(remark for remark in file.reading.remarks if ": line" in remark)
        if file.is_plain_text:
            text.table(
                "Rows left out", ("Line", "As written"), bench.remembered("left", file.reading, quoted)
            )


def _raw_chart(file: RigFile) -> None:
    """Of a file that is not read yet, a column's shape is often what tells its role."""
    drawn = {column.number: column for column in file.columns if column.values is not None}
    if drawn:
        names = {number: _title(column) for number, column in drawn.items()}
        likely = next((n for n, column in drawn.items() if n > 1 and column.role != "time"), None)
        column = drawn[kept.choice("Column to plot", f"{file.id}.plot", "As the file has it.", names, likely)]
        assert column.values is not None
        show.chart(column_chart(_title(column), column.values), "column")
