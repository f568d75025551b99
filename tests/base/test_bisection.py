import pytest

from pvdesign.base.bisection import least_passing


@pytest.mark.parametrize("guess", [None, -5, 0, 1, 17, 39, 99])
@pytest.mark.parametrize("within", [1, 4])
def test_it_finds_every_limit_from_any_guess_and_never_tries_an_end(guess, within):
    for limit in range(1, 41):
        tried = []

        def passes(number, limit=limit, tried=tried):
            tried.append(number)
            return number >= limit

        assert limit <= least_passing(0, 40, passes, guess=guess, within=within) < limit + within
        assert len(set(tried)) == len(tried) <= 10
        assert 0 < min(tried) <= max(tried) < 40


def test_a_right_guess_takes_two_tries():
    tried = []
    assert least_passing(0, 10_000, lambda number: tried.append(number) or number >= 70, guess=70) == 70
    assert tried == [70, 69]
