"""`evaluate` and `verdict`: a design's figures, with what must be said of them."""

from dataclasses import asdict, dataclass
from typing import Any

from pvdesign.design.design import Design
from pvdesign.simulation.figures import Figures
from pvdesign.simulation.findings.finding import (
    Status,
)
from pvdesign.studies.assessment import assess
from pvdesign.wording import verdict as wording
from pvdesign.wording.advice import advice
from pvdesign.wording.findings import Message
from pvdesign.wording.messages import messages, warnings_of


@dataclass(frozen=True, eq=False)
class Result(Figures):
    """The keys of `pvdesign run --json`, but for `verdict` and `fix`."""

    status: Status
    findings: tuple[Message, ...]
    warnings: tuple[str, ...]

    def as_json(self) -> dict[str, Any]:
        return vars(self) | {
            "losses_J": dict(self.losses_J),
            "findings": [found.as_json() for found in self.findings],
            "warnings": list(self.warnings),
        }


@dataclass(frozen=True, eq=False)
class Verdict(Result):
    """All the keys of `pvdesign run --json`. `fixed` is the design with the fix applied, if there is one."""

    verdict: str
    fix: str | None
    fixed: Design | None

    def as_json(self) -> dict[str, Any]:
        return {"verdict": self.verdict} | {
            key: value for key, value in super().as_json().items() if key != "fixed"
        }


def evaluate(design: Design) -> Result:
    """A year of this design's light through its cell, harvester, storage and load."""
    assessed = assess(design)
    return Result(
        **asdict(assessed.figures),
        status=assessed.status,
        findings=messages(assessed),
        warnings=warnings_of(assessed),
    )


def verdict(design: Design) -> Verdict:
    """What `evaluate` gives, with the verdict in words and, unless it is green, a search for the
    smallest fix.
    """
    advised = advice(assess(design))
    return Verdict(
        **vars(evaluate(design)),
        verdict=f"{wording.verdict(assess(design)).sentence} {advised.text}".strip(),
        fix=advised.text if advised.design else None,
        fixed=advised.design,
    )
