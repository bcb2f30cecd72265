"""Long calls into the core: their options, and stopping them with Ctrl-C."""

from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor, wait
from datetime import timedelta
from numbers import Integral
from typing import Any, TypeVar

from yardplan import _core

Made = TypeVar("Made")


class Interrupted(KeyboardInterrupt):
    """Ctrl-C has stopped a run. `result` is the Result with the best plan so far, or the Study so far."""

    def __init__(self, result: object) -> None:
        super().__init__("The run was stopped. This exception's `result` has what it had found.")
        self.result: Any = result


def stoppable(call: Callable[[_core.Stop], Made]) -> Made:
    """Python handles signals only between its own steps, so the call gets a thread and this one waits."""
    stop = _core.Stop()
    with ThreadPoolExecutor(1) as pool:
        running = pool.submit(call, stop)
        try:
            while not wait([running], timeout=0.1).done:
                pass
        except KeyboardInterrupt:
            stop.set()
            raise Interrupted(running.result()) from None
        finally:
            stop.set()
    return running.result()


def seconds_in(limit: float | timedelta) -> float:
    seconds = limit.total_seconds() if isinstance(limit, timedelta) else float(limit)
    if not seconds > 0:
        raise ValueError(f"The time limit must be above zero, not {limit}.")
    return min(seconds, 1e9)


def whole(name: str, value: object, most: int) -> int:
    if not isinstance(value, Integral) or not 0 <= int(value) <= most:
        raise ValueError(f"`{name}` must be an integer from 0 to {most}, not {value!r}.")
    return int(value)


def checked_seed(seed: int) -> int:
    return whole("seed", seed, 2**63 - 1)


def checked_threads(threads: int) -> int:
    return whole("threads", threads, 1024)
