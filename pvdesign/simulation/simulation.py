"""`simulate`: the one path from a design to its figures and findings."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import lru_cache

from pvdesign.base.arrays import ratio
from pvdesign.base.lazy import lazy
from pvdesign.base.year import HOURS
from pvdesign.design.design import Design
from pvdesign.power.balance import Balance, year_balance
from pvdesign.power.stepper import Stepper
from pvdesign.power.years import Years, repeat_years, runs_down
from pvdesign.simulation.checks import CHECKS
from pvdesign.simulation.figures import Figures, figures_of
from pvdesign.simulation.findings import Finding, worst_first
from pvdesign.simulation.start import Start, worst_start
from pvdesign.simulation.system import System

# A device that runs while lit must run for this share of the time with at least half the usual light.
LIT_UPTIME_PCT = 95


@dataclass(frozen=True, eq=False)
class Simulation:
    """One design through repeated years. Each part is worked out when it is first asked for."""

    system: System
    # A trial may leave out the notes that take time to find.
    is_trial: bool = False

    @lazy
    def stepper(self) -> Stepper:
        return Stepper(self.system.circuit)

    @lazy
    def years_to_outage(self) -> Years | None:
        """Stepped no further than the first outage, and not at all where the main storage plainly
        runs down.
        """
        circuit, year = self.system.circuit, self.system.year
        if not circuit.store.rechargeable or runs_down(circuit, year):
            return None
        return repeat_years(circuit, self.stepper, year, until_outage=True)

    @property
    def settled_years(self) -> Years | None:
        """The years up to the one that repeats for good, or `None` if the main storage ever runs out."""
        years = self.years_to_outage
        return years if years and years.first_outage_s is None else None

    @lazy
    def balance(self) -> Balance:
        circuit, year = self.system.circuit, self.system.year
        years = self.settled_years or repeat_years(circuit, self.stepper, year)
        return year_balance(circuit, self.stepper, year, years, self.system.backup)

    @lazy
    def start(self) -> Start:
        return worst_start(self.system.circuit, self.stepper, self.system.year)

    @lazy
    def lit_uptime_pct(self) -> float:
        system = self.system
        levels = system.photocurrent_A_cm2
        time_s = self.balance.run.time_s[:, (levels >= levels[system.usual_level] / 2) & (levels > 0)]
        return min(100 * float(ratio(time_s[system.circuit.first_on :].sum(), time_s.sum())), 100.0)

    @lazy
    def meets_aim(self) -> bool:
        """Whether the energy is enough for the design's aim, once it has started."""
        design = self.system.design
        if self.settled_years or design.aim.goal == "for-good":
            return bool(self.settled_years)
        if design.aim.goal == "while-lit":
            return self.lit_uptime_pct >= LIT_UPTIME_PCT
        outage_h = self.balance.first_outage_h
        return outage_h is None or outage_h >= design.life_years * HOURS * (1 - 1e-12)

    def checked(self) -> Iterator[Finding]:
        """The findings one by one, the quick checks first, so that a search can stop at the first fault."""
        for check in CHECKS:
            yield from check(self)

    @lazy
    def findings(self) -> tuple[Finding, ...]:
        """The worst first. That it runs out is only stated here: `studies/blame.py` finds out why."""
        return worst_first(self.checked())

    @lazy
    def figures(self) -> Figures:
        return figures_of(self)


@lru_cache(maxsize=24)
def simulate(design: Design) -> Simulation:
    return Simulation(System.of(design))


def trial(subject: Design | System) -> Simulation:
    """One of the many that a search runs.

    It is quicker than `simulate`, not kept, and has no hourly series.
    """
    return Simulation((subject if isinstance(subject, System) else System.of(subject)).merged, is_trial=True)
