import numpy as np
import pytest

from pvdesign.power.timeline import Timeline

HOURS = Timeline(np.array([0, 0, 1, 3, 4, 3, 0, 1, 0, 2, 4, 4]), np.full(12, 3600.0))


def test_pooling_keeps_the_time_and_the_gain_even_between_levels_that_lie_far_apart():
    gain_W = np.array([-1.0, -0.5, 1, 2, 12])
    pooled = HOURS.pooled(gain_W, (gain_W > 0).astype(np.intp))
    assert pooled.level.size < HOURS.level.size
    assert pooled.edges_s[-1] == pytest.approx(12 * 3600)
    # 4 hours at -1 W, 2 at -0.5, 1 at 1, 2 at 2 and 3 at 12.
    assert gain_W[pooled.level] @ pooled.duration_s == pytest.approx(36 * 3600, rel=0.03)
    assert pooled.duration_s[gain_W[pooled.level] < 0].sum() == pytest.approx(6 * 3600)


def test_a_year_from_summer_begins_where_its_bright_part_ends():
    year = Timeline(np.array([0, 1, 4, 5, 1, 0]), np.full(6, 10.0))
    assert (year.summer_ends_s, year.from_summer.level.tolist()) == (40, [1, 0, 0, 1, 4, 5])
