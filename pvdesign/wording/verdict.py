"""One sentence: whether a design works, and what limits it."""

from dataclasses import dataclass, replace

from pvdesign.base.formats import duration, figure, percent
from pvdesign.base.year import HOUR_S, HOURS, date_name
from pvdesign.simulation.findings import cases
from pvdesign.simulation.findings.finding import AnyFinding, Status
from pvdesign.studies.assessment import Assessment
from pvdesign.studies.blame import mean_flows
from pvdesign.wording import calibration
from pvdesign.wording.amounts import charge_left, counted, how_often
from pvdesign.wording.findings import said
from pvdesign.wording.findings.energy import after_losses
from pvdesign.wording.findings.use import after_unpacking, on_arrival
from pvdesign.wording.summary import lowest_day


@dataclass(frozen=True)
class VerdictWords:
    """`headline` and `reason` join into one sentence.

    `way_out` is general advice, for where no fix is found.
    """

    status: Status
    headline: str
    reason: str
    way_out: str = ""

    @property
    def sentence(self) -> str:
        return f"{self.headline}: {self.reason}."


def verdict(assessed: Assessment) -> VerdictWords:
    found, label = _unlabelled(assessed), calibration.label(assessed.design)
    return replace(found, reason=f"{found.reason} ({label})") if label else found


def _unlabelled(assessed: Assessment) -> VerdictWords:
    judgement = assessed.judgement
    if judgement.status == "green":
        headline, reason = _of_success(assessed)
        return VerdictWords("green", headline, reason + _from_the_box(assessed))
    main = judgement.findings[0]
    words = said(main, assessed.system)
    if main is judgement.shortfall:
        return VerdictWords(judgement.status, *_of_shortfall(assessed, main, words.reason), words.way_out)
    return VerdictWords(judgement.status, words.headline, words.reason, words.way_out)


def _from_the_box(assessed: Assessment) -> str:
    """What the shelf leaves, for a design that states one."""
    design, found = assessed.design, assessed.judgement.findings
    if not (shelf := next((each.figures for each in found if each.case in cases.OF_THE_SHELF), None)):
        return ""
    return (
        f"; after {counted(design.aim.shelf_months, 'month')} on the shelf it arrives "
        f"{on_arrival(shelf.arrival, assessed.system)}, and {after_unpacking(shelf.wait_s, design)}"
    )


def _of_success(assessed: Assessment) -> tuple[str, str]:
    design, figures = assessed.design, assessed.figures
    if not figures.load_uW:
        return "There is nothing to power yet", "give the device a load"
    if design.aim.counts_runs:
        return f"It runs {how_often(figures.runs_a_day or 0)}", _in_its_worst_month(assessed)
    saving = f", and it slows down for {percent(figures.saving_pct)} of the year" * (figures.saving_pct > 0)
    if not assessed.simulation.settled_years and design.aim.may_run_down:
        source = "the primary cell" if figures.primary_life_h else "the storage"
        life = f"{source} lasts {_life(assessed)}"
        return f"It lasts the {duration(design.life_years * HOURS)}", life + _without_light(assessed) + saving
    if not assessed.simulation.settled_years:
        return "It runs while the light is on", f"it is up for {percent(figures.lit_uptime_pct)} of that time"
    flows = mean_flows(assessed.system)
    times = flows.supplied_W / flows.needed_W
    surplus = "twice" if round(times, 1) == 2 else f"{figure(times, 2)} times"
    return (
        "It works all year",
        f"{after_losses(flows, assessed.system)} it gets {surplus} what it needs{',' if saving else ', and'} "
        f"the storage {_lowest(assessed)}{saving}",
    )


def _in_its_worst_month(assessed: Assessment) -> str:
    figures, wanted = assessed.figures, assessed.design.aim.runs_a_day
    least = figures.least_runs_a_day or 0
    is_even = least > 0.9 * (figures.runs_a_day or 0)
    seasons = "that holds all year" if is_even else f"in {figures.worst_month} it runs {how_often(least)}"
    return seasons + (f", and it must run {how_often(wanted)}" if wanted else "")


def _life(assessed: Assessment) -> str:
    system, life_h = assessed.system, assessed.figures.first_outage_h
    shelf_s = (system.backup or system.circuit.store).shelf_life_s
    return duration(life_h) + ", its shelf life" * bool(life_h and life_h * HOUR_S >= 0.999 * shelf_s)


def _without_light(assessed: Assessment) -> str:
    alone_h, life_h = assessed.figures.primary_life_without_pv_h, assessed.figures.first_outage_h
    if alone_h is None:
        return ""
    same = duration(alone_h) == duration(life_h)
    return ", with or without the PV cell" if same else f", against {duration(alone_h)} without the PV cell"


def _lowest(assessed: Assessment) -> str:
    """With its date, unless it comes about as low all through the year."""
    balance, lowest_pct = assessed.simulation.balance, assessed.figures.lowest_charge_pct
    circuit, energy_J = balance.circuit, balance.run.energy_J
    if lowest_pct > 99.5:
        return "stays full"
    if circuit.charge_pct(energy_J.max()) < 95 and not circuit.store.has_one_voltage:
        low, high = (figure(float(circuit.voltage_V(each))) for each in (energy_J.min(), energy_J.max()))
        return f"stays at {high} V" if low == high else f"stays between {low} and {high} V"
    level, day = charge_left(lowest_pct), lowest_day(assessed)
    return f"is lowest on {day}, at {level}" if day else f"goes no lower than {level}"


def _of_shortfall(assessed: Assessment, cause: AnyFinding, reason: str) -> tuple[str, str]:
    design, figures = assessed.design, assessed.figures
    if design.aim.counts_runs:
        if not figures.runs_a_day:
            return "It never runs", reason
        wanted, is_seasonal = how_often(design.aim.wanted_runs), cause.level != "stop"
        if is_seasonal and not figures.least_runs_a_day:
            return f"It doesn't run in {figures.worst_month}", reason
        runs = how_often((figures.least_runs_a_day if is_seasonal else figures.runs_a_day) or 0)
        return f"It runs {runs}{f' in {figures.worst_month}' * is_seasonal}, not {wanted}", reason
    if design.aim.may_stop:
        if figures.lit_uptime_pct < 0.1:
            return "It doesn't run, even in the light", reason
        return f"It runs for only {percent(figures.lit_uptime_pct)} of the lit time", reason
    if design.aim.may_run_down:
        aim = duration(design.life_years * HOURS)
        return f"It lasts {duration(figures.first_outage_h)}, not {aim}", reason
    if cause.case is cases.PRIMARY_LIFE:
        return (
            "It needs a new primary cell in the end",
            f"this one lasts {_life(assessed)}{_without_light(assessed)}",
        )
    if figures.primary_life_h:
        return f"The backup cell lasts {duration(figures.first_outage_h)}", f"it is needed because {reason}"
    if cause.case is cases.DIM_SEASON:
        reason = f"there is too little light around {figures.worst_month}"
    return _runs_out(figures.first_outage_h or 0), reason


def _runs_out(hours: float) -> str:
    if hours < 1 / HOUR_S:
        return "It stops as soon as the light is too weak"
    return (
        f"It runs out on {date_name(hours)}"
        if 60 * 24 < hours < HOURS
        else f"It runs out after {duration(hours)}"
    )
