"""The design review: one HTML file that works offline and prints on A4."""

from base64 import b64encode
from collections.abc import Sequence
from importlib.metadata import version

from markupsafe import Markup
from plotly.offline import get_plotlyjs

from pvdesign.base.csv_text import csv_bytes
from pvdesign.base.formats import si
from pvdesign.charts.chart import CONFIG
from pvdesign.charts.device import device_chart
from pvdesign.charts.efficiency import efficiency_chart
from pvdesign.charts.power import map_chart, tornado_chart, waterfall_chart
from pvdesign.charts.review_overlays import OVERLAYS
from pvdesign.charts.savings import savings_chart
from pvdesign.charts.year import charge_chart, day_chart
from pvdesign.design.design import Design
from pvdesign.design.files import Pin, design_address
from pvdesign.methods.reference import equations, references, remarks
from pvdesign.report import handover
from pvdesign.report.comparison import comparison_html
from pvdesign.report.rendering import render, written_today
from pvdesign.report.room_map import room_map_parts
from pvdesign.report.rooms import places_parts, rooms_parts
from pvdesign.simulation.findings import cases
from pvdesign.simulation.hourly import hourly
from pvdesign.studies.assessment import Assessment, assess
from pvdesign.wording import calibration, confidence
from pvdesign.wording.advice import advice
from pvdesign.wording.comparison import named_warnings, with_design
from pvdesign.wording.device import energy_advice
from pvdesign.wording.findings import Message, message
from pvdesign.wording.handover.layout import pieces_in_all
from pvdesign.wording.inputs import inputs
from pvdesign.wording.losses import LOSS_NAMES
from pvdesign.wording.messages import messages
from pvdesign.wording.outline import outline
from pvdesign.wording.recommendation import recommendation
from pvdesign.wording.rooms import installers_line
from pvdesign.wording.savings import savings_lines
from pvdesign.wording.sizing import sizing_rows
from pvdesign.wording.sources import assumptions, sources
from pvdesign.wording.stress import stress_rows, unstated_cases
from pvdesign.wording.summary import Figure, autonomy_figures, key_figures, start_figure, way_of_life_figure
from pvdesign.wording.verdict import verdict

# Further warnings go to the appendix, and longer notes to the end of the client's pages.
_MOST_WARNINGS, _LONGEST_FIRST_NOTES = 4, 500


def hourly_csv(design: Design) -> bytes:
    return csv_bytes(hourly(design).columns())


def report_html(design: Design, pins: Sequence[Pin] = (), has_appendix: bool = True) -> str:
    """The client's pages and, if asked, the engineer's appendix.

    With pins, it compares them and this design, against the first pin as the baseline.
    """
    assessed, options = assess(design), with_design(pins, design)
    page = render(
        "report.html",
        design=design,
        date=written_today(),
        version=version("pvdesign"),
        option=next((pin.name for pin in pins if pin.design == design), None),
        has_appendix=has_appendix,
        **_for_the_client(assessed, options),
        **_for_the_engineer(assessed, options) if has_appendix else {},
        hourly_csv=b64encode(hourly_csv(design)).decode("ascii"),
        design_address=design_address(design),
        plotly=Markup(get_plotlyjs()),
        plot_config=CONFIG | {"responsive": False},
    )
    return str(page)


def _for_the_client(assessed: Assessment, options: Sequence[Pin]) -> dict[str, object]:
    design, case = assessed.design, assessed.business
    is_long = len(design.notes) + 100 * design.notes.count("\n") > _LONGEST_FIRST_NOTES
    return {
        "verdict": verdict(assessed),
        "advice": advice(assessed).text,
        "recommendation": recommendation(assessed),
        "figures": _first_figures(assessed),
        "savings": case and {"lines": savings_lines(case), "chart": savings_chart(case)},
        "outline": [
            *outline(design),
            *[("Installer", installers_line(assessed))] * bool(assessed.installers_rule),
        ],
        "long_notes": design.notes * is_long,
        "rooms": rooms_parts(assessed),
        "room_map": room_map_parts(design),
        "charge": charge_chart(design),
        "drawing": Markup("<style>{}</style>{}").format(handover.style(), handover.drawing_html(design)),
        "comparison": comparison_html(options, 0, is_brief=True) if len(options) > 1 else None,
        "own_option": next(option.name for option in options if option.design == design),
        "pieces": pieces_in_all(design),
        "warnings": _warnings(assessed),
        "most_warnings": _MOST_WARNINGS,
        "stress": stress_rows(assessed),
        "unstated": unstated_cases(assessed),
    }


def _for_the_engineer(assessed: Assessment, options: Sequence[Pin]) -> dict[str, object]:
    design, cell, is_compared = assessed.design, assessed.design.panel.cell, len(options) > 1
    cited = dict.fromkeys(
        key for name in ("photometry", "mismatch", cell.model.name) for key in equations()[name].references
    )
    warned = _warnings(assessed)
    return {
        "handover": handover.section_html(design),
        "evidence": calibration.evidence_rows(design),
        "in_force": calibration.in_force(design),
        "notes": [entry.text for entry in messages(assessed) if entry not in warned],
        "other_warnings": named_warnings(
            {pin.name: assess(pin.design) for pin in options if pin.design != design}
        ),
        "places": places_parts(assessed),
        "differences": comparison_html(options, 0) if is_compared else None,
        "overlays": [overlay(options) for overlay in OVERLAYS.values() if is_compared],
        "more_figures": _further_figures(assessed),
        "efficiency": efficiency_chart(design),
        "day": day_chart(design),
        "device": device_chart(design),
        "device_advice": energy_advice(assessed.system),
        "waterfall": waterfall_chart(design),
        "losses": _loss_rows(design),
        "sizing": sizing_rows(assessed),
        "size_map": map_chart(design) if design.aim.is_for_good else None,
        "chances": [confidence.chance_figure(assessed)],
        "spreads": (confidence.SPREAD_HEAD, confidence.spread_rows(assessed)),
        "tornado": None if design.aim.counts_runs else tornado_chart(design),
        "inputs": inputs(design),
        "cell": cell,
        "assumptions": assumptions(design),
        "not_modelled": remarks("not_modelled"),
        "sources": sources(design),
        "references": [references()[key] for key in cited],
    }


def _warnings(assessed: Assessment) -> list[Message]:
    """Every fault, and the notes that must be settled before ordering: the law, and an unknown supply."""
    return [
        message(found, assessed.system)
        for found in assessed.judgement.findings
        if found.is_fault or found.case in (cases.DUTY_CYCLE, cases.DEVICE_UNRATED)
    ]


def _first_figures(assessed: Assessment) -> tuple[Figure, ...]:
    """What a client asks about. The cell's own figures are in the appendix."""
    harvest, lasts, *_ = key_figures(assessed)
    own = None if assessed.design.aim.counts_runs else way_of_life_figure(assessed)
    return harvest, lasts, own or start_figure(assessed), confidence.chance_figure(assessed)


def _further_figures(assessed: Assessment) -> list[Figure]:
    """The figures of the Design and Power pages that the first page leaves out."""
    first = _first_figures(assessed)
    return [each for each in (*key_figures(assessed), *autonomy_figures(assessed)[1:]) if each not in first]


def _loss_rows(design: Design) -> list[tuple[str, str]]:
    """The year's energy from light to device."""
    result = assess(design).figures
    stored = "Drawn from storage" if result.storage_change_J < 0 else "Added to storage"
    between = {LOSS_NAMES[name]: loss for name, loss in result.losses_J.items()} | {
        stored: result.storage_change_J
    }
    noise_J = 1e-9 * max(result.light_in_J, result.used_J)
    flows_J = {name: joules for name, joules in between.items() if abs(joules) > noise_J}
    flows_J = {"Light in": result.light_in_J, **flows_J, "Used by the device": result.used_J}
    return [(name, si(abs(joules), "J")) for name, joules in flows_J.items()]
