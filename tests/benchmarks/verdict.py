"""The fix and the green sizes of 400 seeded designs, each timed once."""

import time

import numpy as np

from pvdesign import evaluate, verdict
from pvdesign.studies.assessment import assess
from tests.benchmarks.timing import row
from tests.sensible import sensible

COUNT = 400


def _timed(task, design):
    start = time.perf_counter()
    return task(design), time.perf_counter() - start


def rows():
    evaluate(sensible(COUNT).replace(room={"daylight": {"factor_pct": 1, "site": "miami"}}))  # the imports
    once_s, fix_s, size_s, fixed = [], [], [], 0
    for design in map(sensible, range(COUNT)):
        result, taken_s = _timed(evaluate, design)
        once_s.append(taken_s)
        size_s.append(_timed(lambda design: assess(design).sizes, design)[1])
        if result.status != "green":
            found, taken_s = _timed(verdict, design)
            fix_s.append(taken_s)
            fixed += found.fixed is not None
    for name, times_s in (
        (f"Green sizes of {COUNT} designs", size_s),
        (f"The fix of the {len(fix_s)} that aren't green", fix_s),
    ):
        yield row(
            f"{name}, at P95",
            *(np.percentile(each, 95) for each in (times_s, once_s)),
            "`evaluate` at P95",
            10,
        )
    share = fixed / len(fix_s)
    yield "Of those, the share that get a fix", f"{100 * share:.1f} %", "", "90 %", share >= 0.9
