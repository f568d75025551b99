"""Why a fit must not be trusted, and what even a good one can't tell."""

from collections.abc import Iterator

import numpy as np

from pvdesign.base.year import DAY_S, HOUR_S
from pvdesign.studies.prototype.budget import budget_of, suspect
from pvdesign.studies.prototype.evidence import Evidence
from pvdesign.studies.prototype.fit import Fit
from pvdesign.studies.prototype.remark import LogRemark, remark
from pvdesign.studies.prototype.replay import GAIN_ERROR
from pvdesign.studies.units import RESERVE

FEWEST_DAYS = 2
# A factor beyond this, or its inverse, is no tolerance of a part: it is another design.
FARTHEST_FACTOR = 5
_WIDEST_SPREAD = 0.15
# A miss is allowed if it is within both shares of either pair: of the log's standard deviation, and of the
# way from cut-off to full. The logger's noise comes on top.
_ALLOWED_MISSES = ((0.5, 0.05), (0.7, 0.02))
# Below this share of the log's standard deviation, no third cause is worth a refusal.
_SLIGHT_MISS = 0.1
# The share of the squared error that a third cause must remove: to be suggested, and to refuse a fit.
_HINTS, _PROVES = 0.1, 0.4


def is_pinned_down(fit: Fit) -> bool:
    """Whether the log fixes the fitted factors closely enough to calibrate with."""
    return max(fit.drain_spread, 0 if fit.is_lower_bound else fit.harvest_spread) <= _WIDEST_SPREAD


def follows(found: Evidence) -> bool:
    """Whether the prediction stays with the log, on the fitted days and on the unseen ones."""
    readings = found.replay.readings
    movement, window = float(found.measured.std()), readings.gauge.window
    allowed = max(
        min(of_movement * movement, of_window * window) for of_movement, of_window in _ALLOWED_MISSES
    )
    return max(found.fitted_rms, found.held_out_rms) <= float(np.hypot(allowed, 1.2 * readings.noise))


def refusal(found: Evidence) -> LogRemark | None:
    """The first reason to offer no calibration. Those that would explain the later ones come first."""
    return next(_refusals(found), None)


def _refusals(found: Evidence) -> Iterator[LogRemark]:
    replay, fit = found.replay, found.fit
    readings, gauge = replay.readings, replay.readings.gauge
    if readings.top > gauge.full * (1 + GAIN_ERROR) + readings.noise:
        yield remark("above-full", "stop")
    if readings.top < gauge.cutoff:
        yield remark("below-cutoff", "stop")
    is_full = readings.top >= gauge.full * (1 - GAIN_ERROR)
    if readings.is_still:
        stays_full = is_full and replay.circuit.store.rechargeable and readings.swing < 0.05 * gauge.window
        yield remark("always-full" if stays_full else "coarse", "stop")
    if readings.plateau is not None and not is_full and replay.circuit.converter.kind != "diode":
        yield remark("levels-off", "stop")
    lengths_s = np.array([(each.last - each.first) * replay.step_s for each in replay.stretches])
    if lengths_s.size > 2 and lengths_s @ lengths_s / lengths_s.sum() < FEWEST_DAYS * DAY_S:
        yield remark("broken-up", "stop")
    if min(found.fit_days, found.unseen_days) < 0.95 * FEWEST_DAYS:
        yield remark("too-short", "stop")

    budget = budget_of(replay)
    if not follows(found):
        yield suspect(budget, _HINTS) or remark("strays", "stop")
    if not is_pinned_down(fit):
        yield remark("vague", "stop")
    harvest = max(fit.harvest, 1) if fit.is_lower_bound else fit.harvest
    if max(abs(np.log([harvest, fit.drain]))) > np.log(FARTHEST_FACTOR):
        yield remark("far-off", "stop")
    slight = float(np.hypot(_SLIGHT_MISS * found.measured.std(), 1.2 * readings.noise))
    if max(found.fitted_rms, found.held_out_rms) > slight and (third_cause := suspect(budget, _PROVES)):
        yield third_cause


def limits(found: Evidence, is_refused: bool) -> Iterator[LogRemark]:
    """What was done to the log, and, if its factors are offered, what they lean on."""
    replay, fit, share = found.replay, found.fit, found.light_share
    readings = replay.readings
    if found.ran_out_s is not None:
        yield remark("ran-out", "risk", at_s=found.ran_out_s)
    if not found.light:
        yield remark("no-light", "note")
    if readings.resets_s:
        yield remark("resets", "risk", count=len(readings.resets_s), at_s=readings.resets_s[0][1])
    lost_s = float(found.log.time_s[-1]) - (found.fit_days + found.unseen_days) * DAY_S
    if lost_s > 2 * HOUR_S:
        yield remark("light-gaps", "risk" if lost_s > 0.2 * found.log.time_s[-1] else "note", lost_s=lost_s)
    pauses_s = np.diff(readings.time_s)
    if (gaps_s := pauses_s[pauses_s > max(5 * found.log.step_s, 6 * HOUR_S)]).size:
        yield remark("storage-gaps", "note", count=gaps_s.size, longest_s=float(gaps_s.max()))
    if readings.strays:
        yield remark("stray-readings", "note", count=readings.strays)
    if readings.step > max(0.02 * readings.swing, 2 * readings.noise):
        yield remark("steps", "note")
    if abs(replay.gain - 1) > 0.003:
        yield remark("gain", "note")
    if found.log.unit == "%":
        yield remark("per-cent", "risk" if found.design.storage.size_field == "capacitance_F" else "note")
    if is_refused:
        return
    if fit.is_lower_bound:
        yield remark("lower-bound", "risk")
    if share is not None and share < 1 - RESERVE:
        yield remark("dimmer", "risk")
    elif share is not None and share > 1 + RESERVE:
        yield remark("brighter", "note")
    if found.light and fit.harvest > 1.5:
        yield remark("sensor", "risk")
    if found.leans_on_battery_curve:
        yield remark("battery-curve", "risk")
    are_alike = not fit.is_lower_bound and abs(np.log(fit.harvest / fit.drain)) < 0.15
    yield remark("capacity", "risk" if are_alike and abs(np.log(fit.drain)) > np.log(1.5) else "note")
    if found.fit_days + found.unseen_days < 300:
        month = found.log.start.month if found.log.start else 0
        yield remark("seasons", "risk" if found.misses_seasons and month not in (11, 12, 1) else "note")
