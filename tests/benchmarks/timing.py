import statistics
import time

from pvdesign.base.formats import figure, si


def medians_s(*tasks, repeats):
    """Wall time of each task, taken in turns after one warm-up. Each call gets a number not used before."""
    times = [[] for _ in tasks]
    for turn in range(repeats + 1):
        for task, taken in zip(tasks, times, strict=True):
            start = time.perf_counter()
            task(turn)
            taken.append(time.perf_counter() - start)
    return [statistics.median(taken[1:]) for taken in times]


def shown(seconds):
    return si(seconds, "s")


def row(name, ours_s, theirs_s, baseline, most=None):
    """A figure beside its baseline. A target is the most that their ratio may be."""
    ratio = ours_s / theirs_s
    figures = f"{shown(ours_s)}: {figure(ratio, 2)} times", f"{shown(theirs_s)}: {baseline}"
    return name, *figures, f"{most:g} times" if most else "", ratio <= most if most else None
