"""Published and independent values beside ours, computed live. The tests and the Methods page share them.

To add a case, put it in a file under data/methods/cases/ (docs/data.md has the format) and name a
function of `pvdesign.methods.computed`, as `module.function`, that returns our value.
"""

from collections.abc import Iterable
from dataclasses import dataclass
from functools import cache
from importlib import import_module
from typing import Annotated, Any, Literal

from pvdesign.base.catalogue import DATA, read_toml
from pvdesign.base.schema import Spec, Within
from pvdesign.methods.reference import ReferenceKey


class ValidationCase(Spec):
    """One value that doesn't come from this package, and how to compute ours.

    `differs` marks a value that we knowingly miss, and says why.
    """

    topic: str
    group: str
    name: str
    expected: float
    unit: str = ""
    tolerance_pct: Annotated[float, Within(0, 100)]
    basis: Literal["published", "recomputed", "by hand"]
    origin: str
    reference: ReferenceKey | None = None
    differs: str = ""
    compute: str
    arguments: tuple[tuple[str, str | float], ...] = ()


@dataclass(frozen=True)
class ValidationCheck:
    case: ValidationCase
    computed: float

    @property
    def deviation_pct(self) -> float:
        return 100 * (self.computed / self.case.expected - 1)

    @property
    def agrees(self) -> bool:
        return abs(self.deviation_pct) <= self.case.tolerance_pct

    @property
    def verdict(self) -> Literal["agrees", "known difference", "fails"]:
        if self.agrees:
            return "agrees"
        return "known difference" if self.case.differs else "fails"


@cache
def cases() -> tuple[ValidationCase, ...]:
    """In the order of the files' names. A case takes whatever it leaves out from its group."""
    found = []
    for path in sorted((DATA / "methods/cases").glob("*.toml")):
        file = read_toml(f"methods/cases/{path.name}")
        for group in file["groups"]:
            shared = {"topic": file["topic"]} | {key: value for key, value in group.items() if key != "cases"}
            found += [_case(shared | entry) for entry in group["cases"]]
    return tuple(found)


def _case(entry: dict[str, Any]) -> ValidationCase:
    """Keys that aren't fields are the function's arguments."""
    fields = {key: value for key, value in entry.items() if key in ValidationCase.model_fields}
    return ValidationCase(
        **fields, arguments=[(key, value) for key, value in entry.items() if key not in fields]
    )


def computed(function: str, arguments: Iterable[tuple[str, str | float]]) -> Any:
    """Calls `module.function` of `pvdesign.methods.computed`."""
    module, name = function.split(".")
    return getattr(import_module(f"pvdesign.methods.computed.{module}"), name)(**dict(arguments))


def check(case: ValidationCase) -> ValidationCheck:
    return ValidationCheck(case, float(computed(case.compute, case.arguments)))


@cache
def checks() -> tuple[ValidationCheck, ...]:
    """Every case, computed once in each process."""
    return tuple(map(check, cases()))
