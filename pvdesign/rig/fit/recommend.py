"""Picks one candidate: the simplest that predicts about as well as any."""

import math

from pvdesign.base.formats import figure
from pvdesign.rig.fit.evidence import FitEvidence
from pvdesign.rig.fit.result import Candidate

# Errors under this are within any rig's repeatability, and tell no model from another.
_NOISE_PCT = 0.3
# A model must cut the error to this share to displace a simpler one.
_CLEARLY_BETTER = 0.8
# A curve of efficiency loses the measured voltages, so it must halve an error that matters.
_CURVE_BETTER, _MATTERS_PCT = 0.5, 5.0


def _prediction_pct(candidate: Candidate) -> float:
    return candidate.errors.left_out_mean_pct or 0.0


def _simplest_good(candidates: list[Candidate], misfit_pct: dict[Candidate, float]) -> Candidate:
    def error_pct(candidate: Candidate) -> float:
        return math.hypot(_prediction_pct(candidate), misfit_pct[candidate], _NOISE_PCT)

    least = min(map(error_pct, candidates))
    return next(candidate for candidate in candidates if _CLEARLY_BETTER * error_pct(candidate) <= least)


def _displaces(curve: Candidate, diode: Candidate) -> bool:
    """Much better on the fitted levels or on the left-out ones, and not much worse on the others."""
    pairs = [
        (curve.errors.worst_pct, diode.errors.worst_pct),
        (_prediction_pct(curve), _prediction_pct(diode)),
    ]
    wins = any(theirs > max(own / _CURVE_BETTER, _MATTERS_PCT) for own, theirs in pairs)
    return wins and all(own < 1.5 * theirs for own, theirs in pairs)


def recommend(evidence: FitEvidence, misfit_pct: dict[Candidate, float]) -> tuple[Candidate, str]:
    """`misfit_pct` lists the candidates, simplest first in each family, with their misses of the curves."""

    def family(name: str) -> list[Candidate]:
        return [candidate for candidate in misfit_pct if candidate.method.family == name]

    curves = [curve for curve in family("mll") if curve.errors.left_out_mean_pct is not None]
    diodes = family("mdpar") or family("mdsh") or family("mdstc")
    if not diodes:
        return _simplest_good(curves or family("mll"), misfit_pct), "No diode model gives a possible cell."
    if len(evidence.groups) == 1 and evidence.specimen.typical.collection_loss:
        # One level can't tell a collection loss from a shunt, and the two part ways in dim light.
        diodes.sort(key=lambda candidate: candidate.method.form != "thin-film")
    best = _simplest_good(diodes, misfit_pct)
    if better := [curve for curve in curves if _displaces(curve, best)]:
        curve = _simplest_good(better, misfit_pct)
        return curve, (
            f"It misses the measured power by at most {figure(curve.errors.worst_pct, 2)} %, and left-out "
            f"levels by {figure(_prediction_pct(curve), 2)} % on average. For the best diode model these are "
            f"{figure(best.errors.worst_pct, 2)} % and {figure(_prediction_pct(best), 2)} %."
        )
    if best.errors.left_out_mean_pct is None:
        dark = ", and it takes its shunt from the dark sweep" if best.method.family == "mdsh" else ""
        return best, f"No level is left to test on. No other model follows the data clearly better{dark}."
    return best, (
        f"It predicts left-out levels within {figure(_prediction_pct(best), 2)} % on average, and no other "
        "diode model does clearly better on both the curves and those levels."
    )
