"""What is handed over, as HTML that the Parts page, the report and the printed parts list all show."""

from functools import partial
from importlib.metadata import version

from markupsafe import Markup

from pvdesign.base.formats import figure
from pvdesign.charts.cell_curves import sweep, usual_lx
from pvdesign.charts.product import drawing
from pvdesign.design.design import Design
from pvdesign.report.rendering import render, written_today
from pvdesign.studies.assessment import assess
from pvdesign.wording.handover import chip, layout
from pvdesign.wording.handover.diagram import blocks
from pvdesign.wording.handover.materials import materials, materials_csv, money, total
from pvdesign.wording.handover.subcircuit import subcircuit
from pvdesign.wording.verdict import verdict


def style() -> Markup:
    return render("handover/style.css")


def drawing_html(design: Design) -> Markup:
    caption = layout.layout_caption(design)
    return render("handover/drawing.html", drawing=drawing(design), caption=caption, figure=figure)


def diagram_html(design: Design) -> Markup:
    lux = usual_lx(design)
    curve = sweep(design, design.panel, lux)
    voc_V, best_V = curve.voltage_V[[-1, curve.best]].tolist()
    return render("handover/diagram.html", blocks=blocks(design, lux, voc_V, best_V))


def materials_html(design: Design) -> Markup:
    lines, amount = materials(design), partial(money, design)
    return render("handover/materials.html", lines=lines, total=total(design), money=amount)


def settings_html(design: Design) -> Markup:
    return render("handover/settings.html", rows=chip.setting_rows(design), note=chip.settings_note(design))


def section_html(design: Design) -> Markup:
    """All of it, with the parts list and the subcircuit as downloads."""
    return render(
        "handover/section.html",
        diagram=diagram_html(design),
        materials=materials_html(design),
        settings=settings_html(design),
        risks=chip.settings_risks(assess(design)),
        drawing=drawing_html(design),
        overhang=layout.overhang(design),
        costs=layout.cost_figures(design),
        cost_notes=layout.cost_notes(design),
        csv=materials_csv(design).decode(),
        subcircuit=subcircuit(design, usual_lx(design)),
    )


def parts_list_html(design: Design) -> str:
    """A short document of its own, to print and to send to whoever builds the board."""
    page = render(
        "handover/document.html",
        design=design,
        date=written_today(),
        version=version("pvdesign"),
        verdict=verdict(assess(design)),
        handover=section_html(design),
    )
    return str(page)
