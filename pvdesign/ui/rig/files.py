"""The first tab: each file's plot, figures and flags, beside what was understood of it."""

from collections.abc import Sequence
from dataclasses import replace

import streamlit as st

from pvdesign.base.errors import InputError
from pvdesign.charts.rig_records import records_chart, short_names
from pvdesign.rig.checks.flags import Flag
from pvdesign.rig.describe import instrument_figures
from pvdesign.rig.hints import AmbiguousError
from pvdesign.rig.kinds.iv.sweep import Sweep
from pvdesign.rig.kinds.registry import KIND_NAMES
from pvdesign.rig.kinds.shared.record import UNKNOWN, Record
from pvdesign.rig.kinds.spectrum import LampSpectrum
from pvdesign.rig.read import Reading
from pvdesign.ui import show, text
from pvdesign.ui.rig import columns, kept, offers, understood, use
from pvdesign.ui.rig.bench import Bench, RigFile
from pvdesign.ui.rig.lists import figures_table, notices
from pvdesign.wording.summary import Figure

_MOST_ROWS = 100
_MEANINGS = {
    "Isc": "The current at 0 V.",
    "Jsc": "The current at 0 V, for each cm².",
    "Voc": "The voltage at which no current flows.",
    "Fill factor": "Pmax over Isc × Voc.",
    "Pmax": "The power at the best operating point.",
    "Slope at 0 V": "-dV/dI at short circuit. A low value means leakage.",
    "Slope at Voc": "-dV/dI at open circuit, an upper bound on the series resistance.",
    "Dark shunt": "Under 10 kΩ·cm², a cell leaks too much for indoor light.",
}


def files_tab(bench: Bench) -> None:
    lamp = next((r for r in offers.records(bench, "spectrum").values() if isinstance(r, LampSpectrum)), None)
    left, right = st.columns([1, 1.9], gap="medium")
    with left:
        names = {file.id: f"{file.name} · {_status(file)}" for file in bench.files.values()}
        file = bench.files[kept.choice(f"File ({len(names)} here)", "file", "The file to look at.", names)]
        understood.inputs(bench, file)
    above, read, below = (right.container() for _ in range(3))
    with above:
        if unread := [
            other.name for other in bench.files.values() if not other.reading and other is not file
        ]:
            more = f" and {len(unread) - 3} more" if unread[3:] else ""
            text.notice("warning", f"{', '.join(unread[:3])}{more}. Choose a file to see why.", "Not read:")
        understood.earlier_choice(bench, file)
    with read:
        if file.reading:
            _reading(file, file.reading, lamp)
        else:
            _refusal(file)
    with below:
        columns.section(bench, file)
    if file.reading and file.reading.records[1:]:
        _curves(file.reading, lamp)
    if len(bench.files) > 1:
        text.section("All files")
        notices(_varied(bench.flags_between()), "between")
        rows = [(f.name, KIND_NAMES[f.kind] if f.kind else UNKNOWN, _state(f)) for f in bench.files.values()]
        text.table("All files", ("File", "Kind", "State"), rows)


def _status(file: RigFile) -> str:
    if not (reading := file.reading):
        return "has a question" if isinstance(file.result, AmbiguousError) else "not read"
    return (
        "needs input"
        if reading.needed
        else "check"
        if reading.risks or set(reading.remarks) - reading.routine
        else "read"
    )


def _state(file: RigFile) -> str:
    if not (reading := file.reading):
        assert isinstance(file.result, InputError)
        return kept.sentence(file.result)
    parts = [
        f"{status.capitalize()}: {', '.join(labels)}."
        for status in ("needed", "inferred")
        if (labels := dict.fromkeys(fact.label for fact in reading.understood if fact.status == status))
    ]
    flagged = [f"Flags: {len(reading.flags)}."] if reading.flags else []
    return " ".join(parts + flagged) or "Read."


def _varied(flags: Sequence[Flag]) -> list[str]:
    """One of each sort comes first, so that many of one sort can't hide another."""
    firsts = {flag.code: flag for flag in reversed(flags)}
    return [flag.message for flag in sorted(flags, key=lambda flag: flag is not firsts[flag.code])]


def _refusal(file: RigFile) -> None:
    if isinstance(file.result, AmbiguousError):
        understood.questions(file, file.result)
    elif isinstance(file.result, InputError):
        text.notice("error", kept.sentence(file.result), lead="Not read.")


def _efficiency(record: Record, lamp: LampSpectrum | None) -> dict[str, str]:
    """For a sweep whose light is in lux alone."""
    if not isinstance(record, Sweep) or record.irradiance_W_m2 or not record.illuminance_lx:
        return {}
    lit = (
        lamp
        and lamp.efficacy_lm_W
        and replace(record, irradiance_W_m2=record.illuminance_lx / lamp.efficacy_lm_W)
    )
    found = (lit or record).summary()
    return {"Efficiency": found.get("Efficiency", UNKNOWN)} if record.pmax_mW_cm2 else {}


def _reading(file: RigFile, reading: Reading, lamp: LampSpectrum | None) -> None:
    first, *others = reading.records
    show.chart(records_chart(reading.records), "file")
    with st.container():
        if not others:
            stated = {name: f"instrument: {value}" for name, value in instrument_figures(first).items()}
            show.figures(
                Figure(name, value, stated.get(name, ""), _MEANINGS.get(name, ""))
                for name, value in (first.summary() | _efficiency(first, lamp)).items()
            )
            _efficiency_note(reading, lamp)
        notices([*_varied(reading.risks), *(r for r in reading.remarks if r not in reading.routine)], "file")
    use.offer(file, reading)
    quiet = [flag.message for flag in reading.flags if flag not in reading.risks]
    show.notes([*quiet, *(remark for remark in reading.remarks if remark in reading.routine)], "file")


def _curves(reading: Reading, lamp: LampSpectrum | None) -> None:
    text.section("Curves in this file")
    records, rows = reading.records[:_MOST_ROWS], []
    for record, name in zip(records, short_names([record.name for record in records]), strict=True):
        rows.append((name, record.summary() | _efficiency(record, lamp)))
        if stated := instrument_figures(record):
            rows.append((f"{name}, by the instrument", stated))
    figures_table("Figures of each curve", "Curve", rows)
    _efficiency_note(reading, lamp)
    if len(reading.records) > _MOST_ROWS:
        text.caption(f"The first {_MOST_ROWS} of {len(reading.records):,} curves. pvdesign read lists all.")


def _efficiency_note(reading: Reading, lamp: LampSpectrum | None) -> None:
    if any(_efficiency(record, lamp) for record in reading.records[:_MOST_ROWS]):
        text.caption(
            f"Efficiency is for the spectrum of {lamp.name}."
            if lamp
            else "For an efficiency, add the lamp's spectrum or give the irradiance: lux alone aren't watts."
        )
