"""The whole answer, sizing and the parts search, beside release 1.1.0 doing the same work.

The release comes from the git history. Both run as workers of their own, and take each task in turns.
"""

import io
import os
import subprocess
import sys
import tarfile
import tempfile
from contextlib import ExitStack
from pathlib import Path

import numpy as np

from pvdesign.base.catalogue import APP_ROOT
from tests.benchmarks.timing import row

RELEASE, DESIGNS, SEARCHES = "c7ee627", 400, 7


def _worker(root):
    return subprocess.Popen(
        [sys.executable, str(Path(__file__).with_name("worker.py"))],
        cwd=root,
        env=os.environ | {"PYTHONPATH": str(root), "OPENBLAS_NUM_THREADS": "1"},
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        text=True,
    )


def _times_s(workers, task, numbers):
    """A row for each number, with our time and then the release's."""

    def timed(worker, number):
        print(task, number, file=worker.stdin, flush=True)
        return float(worker.stdout.readline())

    return np.array([[timed(worker, number) for worker in workers] for number in numbers])


def _row(name, times_s, percentile=50):
    return row(name, *np.percentile(times_s, percentile, axis=0), "release 1.1.0", 0.5)


def rows():
    archive = subprocess.run(
        ["git", "archive", RELEASE], cwd=APP_ROOT, capture_output=True, check=True
    ).stdout
    with tempfile.TemporaryDirectory() as folder, ExitStack() as stack:
        with tarfile.open(fileobj=io.BytesIO(archive)) as files:
            files.extractall(folder, filter="data")
        workers = [stack.enter_context(_worker(root)) for root in (APP_ROOT, folder)]
        _times_s(workers, "answer", range(DESIGNS, DESIGNS + 20))  # the imports and the catalogues
        times_s = _times_s(workers, "answer", range(DESIGNS))
        yield _row(f"Colour, chance and stress cases of {DESIGNS} designs", times_s)
        yield _row("The same, all of them together", times_s.sum(axis=0, keepdims=True))
        yield _row("The same for the opening example", _times_s(workers, "example", range(21)))
        yield _row("`size` of those designs at P95", _times_s(workers, "size", range(DESIGNS)), 95)
        for task, name in (
            ("classroom", "LoRaWAN sensor on 80 × 60 mm"),
            ("office", "opening example on any space"),
        ):
            yield _row(f"Parts search, {name}", _times_s(workers, task, range(SEARCHES + 1))[1:])
