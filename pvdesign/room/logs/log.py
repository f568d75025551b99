"""A measured light log, and the year that it makes when it is repeated."""

from datetime import date, datetime
from typing import Annotated, Literal, Self

import numpy as np
from numpy.typing import NDArray
from pydantic import AfterValidator, BeforeValidator, Field, StrictBool, model_validator

from pvdesign.base.arrays import Array, floats, ratio
from pvdesign.base.errors import InputError
from pvdesign.base.formats import duration, figure
from pvdesign.base.labels import Label
from pvdesign.base.schema import Name, Packed, Prose, Spec, Within, unpack
from pvdesign.base.year import DAY_S, HOUR_S, YEAR_S
from pvdesign.room.logs.gaps import MANY_GAPS, WEEK_S
from pvdesign.room.schedule import LUX

MOST_NOTES = 10
WHOLE_WEEKS_S = 52 * WEEK_S
# Assumed: twice the mean of a room that is lit to 1,000 lx round the clock.
_BRIGHTEST_ROOM_LX = 2000


def _moment(value: object) -> str:
    try:
        moment = datetime.fromisoformat(value.isoformat() if isinstance(value, date) else str(value))
    except ValueError:
        raise InputError(
            f'must be a date and time such as "2024-03-04T09:00", not {str(value)[:40]!r}'
        ) from None
    return moment.replace(tzinfo=None).isoformat(timespec="seconds").removesuffix(":00")


def _levels(packed: str) -> str:
    lux = unpack(packed)
    if not lux.size or lux.min() < 0 or lux.max() > LUX.high:
        raise InputError(f"must hold one or more values from 0 to {LUX.high:,.0f} lx")
    return packed


def bright_lux(lux: Array, bright_s: Array, dim_lux: Array, step_s: int) -> Array:
    """The level of each step's bright part, which with the dim part gives the step's mean."""
    return dim_lux + ratio((lux - dim_lux) * step_s, bright_s)


class LightLog(Spec):
    """Mean lux in the cell's plane over even steps from `start`, by the logger's own clock.

    Where the light changed within a step, `bright_s` says for how long it was above the step's mean, and
    `dim_lux` is its mean for the rest. Elsewhere both are 0. A log without them is even within each step.
    `gaps` is 1 in each step that had no reading. `notes` say what was done to the readings, and are repeated
    as warnings with every result. Unless it is carried `through_the_year`, the log repeats as it is.
    """

    name: Name
    source: Name
    start: Annotated[str, BeforeValidator(_moment)]
    step_s: Literal[900, 1800, 3600] = 900
    lux: Annotated[Packed, AfterValidator(_levels)]
    bright_s: Packed | None = None
    dim_lux: Annotated[Packed, AfterValidator(_levels)] | None = None
    gaps: Packed | None = None
    notes: tuple[Prose, ...] = Field(default=(), max_length=MOST_NOTES)
    through_the_year: StrictBool = False
    daylight_pct: (
        Annotated[
            float,
            Within(0, 100),
            Label(
                "Daylight in the log",
                "%",
                "The share of the logged light that came through a window. Left empty, its shape tells.",
                step=10,
            ),
        ]
        | None
    ) = None

    @model_validator(mode="after")
    def _gaps_fit_the_means(self) -> Self:
        if self.gaps is not None and unpack(self.gaps).size != unpack(self.lux).size:
            raise InputError("gaps must hold one value for each of lux")
        return self

    @model_validator(mode="after")
    def _spread_fits_the_means(self) -> Self:
        if self.bright_s is None and self.dim_lux is None:
            return self
        lux = unpack(self.lux)
        if not all(series and unpack(series).size == lux.size for series in (self.bright_s, self.dim_lux)):
            raise InputError("bright_s and dim_lux go together, each with one value for each of lux")
        bright_s, dim_lux = self.spread()
        if ((bright_s < 0) | (bright_s >= self.step_s) | (bright_s % 1 != 0)).any():
            raise InputError(f"bright_s must hold whole seconds from 0 to {self.step_s - 1}")
        if (dim_lux > lux).any():
            raise InputError("dim_lux can't be above the step's mean in lux")
        if bright_lux(lux, bright_s, dim_lux, self.step_s).max() > 1.001 * LUX.high:
            raise InputError(f"bright_s is so short that the light would pass {LUX.high:,.0f} lx")
        return self

    def spread(self) -> tuple[Array, Array]:
        """Each step's `bright_s` and `dim_lux`."""
        if self.bright_s is None or self.dim_lux is None:
            none = np.zeros(unpack(self.lux).size)
            return none, none
        return unpack(self.bright_s), unpack(self.dim_lux)

    @model_validator(mode="after")
    def _starts_on_a_step(self) -> Self:
        start = datetime.fromisoformat(self.start)
        if (60 * start.minute + start.second) % self.step_s:
            raise InputError(f"start must be a whole number of {self.step_s // 60}-minute steps past an hour")
        return self

    @property
    def duration_s(self) -> int:
        return unpack(self.lux).size * self.step_s

    @property
    def is_measured(self) -> NDArray[np.bool_]:
        """Whether each step had a reading."""
        return np.ones(unpack(self.lux).size, dtype=bool) if self.gaps is None else unpack(self.gaps) == 0

    @property
    def measured_s(self) -> int:
        return int(self.is_measured.sum()) * self.step_s

    @property
    def extent(self) -> str:
        """Its length and, where much of that is gaps, how much has readings. As in "it covers …"."""
        length, measured = (duration(time_s / HOUR_S) for time_s in (self.duration_s, self.measured_s))
        return f"{length} ({measured} of readings)" if self.has_many_gaps else length

    @property
    def has_many_gaps(self) -> bool:
        return self.measured_s <= (1 - MANY_GAPS) * self.duration_s

    @property
    def doubts(self) -> tuple[str, ...]:
        return *self.notes, *self.if_too_bright

    @property
    def if_too_bright(self) -> tuple[str, ...]:
        """A warning if it is brighter than rooms are."""
        mean_lx = float(ratio(unpack(self.lux) @ self.is_measured, self.is_measured.sum()))
        bright = (
            f"The light log averages {figure(mean_lx, 2)} lx over day and night, which is more like outdoors "
            "or a sunny sill than a room. Check that it was logged in the cell's place."
        )
        return (bright,) * (mean_lx > _BRIGHTEST_ROOM_LX)

    @property
    def start_s(self) -> int:
        """The log's start in the model year: on its own weekday, and within three days of its own date."""
        start = datetime.fromisoformat(self.start)
        day = start.timetuple().tm_yday - 1
        day += (start.weekday() - day + 3) % 7 - 3
        return day * DAY_S + start.hour * HOUR_S + start.minute * 60

    def scaled(self, factor: float) -> "LightLog":
        """The same log with its light times `factor`, as far as the range of lux allows."""
        (bright_s, dim_lux), lux = self.spread(), unpack(self.lux)
        peak_lx = np.maximum(bright_lux(lux, bright_s, dim_lux, self.step_s), lux)
        factors = np.minimum(factor, LUX.high / np.maximum(peak_lx, 1e-30))
        return self.replace(lux=lux * factors, dim_lux=self.dim_lux and dim_lux * factors)

    @property
    def warnings(self) -> tuple[str, ...]:
        """What was done to the readings, and what the log can't tell if it is repeated as it is."""
        covers = f"The light log covers {self.extent}"
        if self.duration_s < DAY_S:
            limit = f"{covers}. The rest of the day counts as dark, and that day repeats all year."
        elif self.duration_s < WEEK_S:
            limit = f"{covers} and repeats all year. It says nothing of other weekdays or other seasons."
        elif self.duration_s < WHOLE_WEEKS_S:
            limit = f"{covers} and repeats all year. It says nothing of other seasons."
        elif self.duration_s > YEAR_S + DAY_S:
            limit = f"{covers}. Only its first 52 weeks are used."
        else:
            return self.doubts
        return (*self.doubts, limit)

    def year_lx(self) -> Array:
        """The mean of each step of `step_s` in the model year."""
        return self.repeated(unpack(self.lux))

    def year_levels(self) -> tuple[Array, Array]:
        """Edges in seconds over the model year, and the lux between them."""
        return in_two_levels(self.year_lx(), *map(self.repeated, self.spread()))

    def repeated(self, values: Array) -> Array:
        """Values for the steps from the log's start, repeated over the model year.

        They are laid at `start_s`. Every other step takes, in turn, the values for that time of the week, or
        of the day if they cover less than a week.
        """
        period = (WEEK_S if values.size * self.step_s >= WEEK_S else DAY_S) // self.step_s
        values = np.pad(values, (0, max(period - values.size, 0)))
        whole, rest = divmod(values.size, period)
        turns, weeks = (
            np.arange(WHOLE_WEEKS_S // self.step_s // period),
            np.resize(values, (whole + 1, period)),
        )
        return self.laid(np.hstack([weeks[turns % (whole + 1), :rest], weeks[turns % whole, rest:]]).ravel())

    def laid(self, values: Array) -> Array:
        """Values for the steps from the log's start, laid at `start_s` in the model year. The rest is 0."""
        weeks = np.zeros(WHOLE_WEEKS_S // self.step_s)
        weeks[: values.size] = values[: weeks.size]
        return floats(np.resize(np.roll(weeks, self.start_s // self.step_s), YEAR_S // self.step_s))


def in_two_levels(lux: Array, bright_s: Array, dim_lux: Array) -> tuple[Array, Array]:
    """A year of even steps as edges in seconds, and the lux between them.

    A step in which the light changed is two: its bright part, and then its dim part.
    """
    step_s = YEAR_S // lux.size
    starts_s = np.arange(0, YEAR_S, step_s)
    parts = np.column_stack([bright_s > 0, np.ones(lux.size, dtype=bool)])
    edges_s = np.column_stack([starts_s, starts_s + bright_s])[parts]
    levels = [bright_lux(lux, bright_s, dim_lux, step_s), np.where(bright_s > 0, dim_lux, lux)]
    return np.append(edges_s, YEAR_S), np.column_stack(levels)[parts]
