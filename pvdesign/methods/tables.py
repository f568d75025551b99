"""The validation cases and the comparisons with hardware as rows of text, and as CSV files."""

from collections.abc import Sequence

from pvdesign.base.csv_text import csv_bytes
from pvdesign.base.formats import figure
from pvdesign.methods.hardware import Comparison
from pvdesign.methods.reference import references
from pvdesign.methods.validation import ValidationCase, ValidationCheck

# One digit more than elsewhere, because the differences are small.
_DIGITS = 4
_EXPECTED = {"published": "Published", "recomputed": "Recomputed", "by hand": "By hand"}
_SUPERSCRIPT = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")


def value(number: float, unit: str) -> str:
    """`6.4e-7, "A"` as "6.4 × 10⁻⁷ A"."""
    digits, _, exponent = figure(number, _DIGITS).partition("e")
    power = f" × 10{str(int(exponent)).translate(_SUPERSCRIPT)}" if exponent else ""
    return f"{digits}{power} {unit}".strip()


def deviation(deviation_pct: float) -> str:
    rounded = round(deviation_pct, 2)
    return f"{'+' if rounded > 0 else '−' if rounded else ''}{figure(abs(rounded))} %"


def allowed(case: ValidationCase) -> str:
    return f"±{figure(case.tolerance_pct)} %" if case.tolerance_pct >= 0.001 else "exact"


def provenance(case: ValidationCase) -> str:
    """Where the expected value comes from."""
    cited = f" ({references()[case.reference].short})" if case.reference else ""
    return f"{_EXPECTED[case.basis]}{cited}. {case.origin.rstrip('.')}."


def checks_csv(checks: Sequence[ValidationCheck]) -> bytes:
    rows = [
        {
            "topic": check.case.topic,
            "group": check.case.group,
            "case": check.case.name,
            "unit": check.case.unit,
            "expected": check.case.expected,
            "computed": check.computed,
            "difference_pct": check.deviation_pct,
            "allowed_pct": check.case.tolerance_pct,
            "result": check.verdict,
            "why_it_differs": check.case.differs,
            "origin": provenance(check.case),
        }
        for check in checks
    ]
    return csv_bytes({key: [row[key] for row in rows] for key in rows[0]})


def comparisons_csv(comparisons: Sequence[Comparison]) -> bytes:
    rows = [
        {
            "group": row.measurement.group,
            "case": row.measurement.name,
            "unit": row.measurement.unit,
            "measured": row.measurement.measured,
            "product": row.product,
            "product_p10": row.likely[0] if row.likely else "",
            "product_p90": row.likely[1] if row.likely else "",
            "difference_pct": row.deviation_pct,
            "result": row.result,
            "data_from": references()[row.measurement.reference].citation,
        }
        for row in comparisons
    ]
    return csv_bytes({key: [row[key] for row in rows] for key in rows[0]})
