"""What the check of a prototype has to say of its log, as data. `wording/prototype.py` words it."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from pvdesign.simulation.findings.finding import Level


@dataclass(frozen=True)
class LogRemark:
    """One thing that a log shows. `case` is public and stable, and a stop rules out a calibration."""

    case: str
    level: Level
    figures: Mapping[str, Any]


def remark(case: str, level: Level, **figures: Any) -> LogRemark:
    """A remark with these figures."""
    return LogRemark(case, level, figures)
