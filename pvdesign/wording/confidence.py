"""The Monte Carlo as figures and rows of text, for the Power page and the report."""

from collections.abc import Callable

from pvdesign.base.formats import duration, percent, si
from pvdesign.design.design import Design
from pvdesign.studies.assessment import assess
from pvdesign.studies.confidence import Spread, confidence
from pvdesign.wording.summary import Figure

CONFIDENCE_HEAD = ("Figure", "P10", "P50", "P90")


def confidence_figures(design: Design) -> tuple[Figure, Figure]:
    found = confidence(design)
    without = (
        ", without its backup"
        if design.storage.backup
        else ""
        if assess(design).figures.starts
        else ", if pre-charged"
    )
    return (
        Figure(
            "Chance of surviving the year",
            percent(found.survives_year_pct),
            f"from full{without}; {found.draws:,} draws",
            "The share of draws with no outage in the first year.",
        ),
        Figure(
            "Chance of running for good",
            percent(found.self_sufficient_pct),
            "on light alone, before ageing",
            "The share of draws with no outage in any year.",
        ),
    )


def confidence_rows(design: Design) -> list[tuple[str, ...]]:
    def row(name: str, spread: Spread, shown: Callable[[float], str]) -> tuple[str, ...]:
        return name, *("unlimited" if value is None else shown(value) for value in vars(spread).values())

    found = confidence(design)
    return [
        row("Harvested power", found.harvested_uW, lambda power_uW: si(power_uW * 1e-6, "W")),
        row("Dark autonomy", found.dark_autonomy_h, duration),
        row("Lowest charge", found.lowest_charge_pct, percent),
    ]
