"""The one bisection: the least whole number that passes a test."""

from collections.abc import Callable


def least_passing(
    failing: int, passing: int, passes: Callable[[int], bool], *, guess: int | None = None, within: int = 1
) -> int:
    """The least number above `failing` that passes, or one that passes and is less than `within` above it.

    Every number above one that passes is taken to pass. Neither end is tried, so an answer of `passing` may
    mean that none does. From a `guess`, the search takes growing strides until it has both sides.
    """
    stride, heading = within, 0
    while guess is not None and passing - failing > within:
        guess = min(max(guess, failing + 1), passing - 1)
        turn = -1 if passes(guess) else 1
        failing, passing = (failing, guess) if turn < 0 else (guess, passing)
        guess = None if turn == -heading else guess + turn * stride
        stride, heading = 3 * stride, turn
    while passing - failing > within:
        middle = (failing + passing) // 2
        failing, passing = (failing, middle) if passes(middle) else (middle, passing)
    return passing
