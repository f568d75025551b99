"""Tells whoever waits for a long piece of work how far it is, without the work knowing who that is.

The work names its stage and ticks. A watcher may end it with an exception, as Streamlit does after an edit.
"""

from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass
from typing import TypeVar

# It is given the share that is done, and the name of the stage.
Watcher = Callable[[float, str], object]
_UNNAMED = "simulating"
_Item = TypeVar("_Item")


@dataclass
class _Stage:
    """A stage's ticks aren't known ahead, so it is half done after `half_ticks` and only nears its end."""

    name: str = _UNNAMED
    first: float = 0.0
    last: float = 1.0
    half_ticks: int = 30
    ticks: int = 0


_watchers: ContextVar[tuple[Watcher, ...]] = ContextVar("watchers", default=())
_stage: ContextVar[_Stage | None] = ContextVar("stage", default=None)


@contextmanager
def watched_by(watcher: Watcher) -> Iterator[None]:
    """Within this block, the watcher hears of every tick in this thread."""
    watchers, stage_ = _watchers.set((*_watchers.get(), watcher)), _stage.set(_stage.get() or _Stage())
    try:
        yield
    finally:
        _watchers.reset(watchers)
        _stage.reset(stage_)


@contextmanager
def stage(name: str, first: float = 0.0, last: float = 1.0, half_ticks: int = 30) -> Iterator[None]:
    """A named part of the work, which takes it from the share `first` to `last`.

    Within another stage it is only a part of that one, so that the share done never falls.
    """
    outer = _stage.get()
    token = _stage.set(outer if outer and outer.name != _UNNAMED else _Stage(name, first, last, half_ticks))
    try:
        tick()
        yield
    finally:
        _stage.reset(token)


def through(items: Sequence[_Item], name: str) -> Iterator[_Item]:
    """The items one by one, each as an equal share of the named stage."""
    for done, item in enumerate(items):
        for watcher in _watchers.get():
            watcher(done / len(items), name)
        yield item


def tick() -> None:
    """Says that one more step of the present stage has begun."""
    if now := _stage.get():
        done = now.first + (now.last - now.first) * now.ticks / (now.ticks + now.half_ticks)
        now.ticks += 1
        for watcher in _watchers.get():
            watcher(done, now.name)
