"""A year under a covered strip, beside the same design uncovered."""

from pvdesign import evaluate
from tests.benchmarks.model import fresh
from tests.benchmarks.timing import medians_s, row


def covered(turn):
    design = fresh(turn + 0.5)
    return design.replace(cell=design.cell.replace(strip={"width_mm": 3}))


def rows():
    with_s, without_s = medians_s(
        lambda turn: evaluate(covered(turn)), lambda turn: evaluate(fresh(turn)), repeats=7
    )
    yield row("A year under a covered strip", with_s, without_s, "uncovered", 10)
