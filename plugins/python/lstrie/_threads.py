"""Running long calls of the C module on other threads, so that this one can be interrupted."""

from operator import index
from threading import Event, Thread
from typing import Callable, TypeVar

from . import _core
from ._capsules import Flag

Result = TypeVar("Result")
MOST_THREADS = 1024


def checked(threads: int) -> int:
    if not 1 <= index(threads) <= MOST_THREADS:
        raise ValueError(f"threads is a number from 1 to {MOST_THREADS}, not {threads}")
    return threads


def run(
    task: Callable[[Flag, int], Result], tasks: int = 1, threads: int = 1, tidy: bool = False
) -> list[Result]:
    """Returns the results of `task(flag, number)` for each number below `tasks`.

    A failure or an interrupt sets the flag, which stops the calls at their next chance. Only if
    they have files to `tidy` away is that waited for.
    """
    flag = _core.new_flag()
    waiting = iter(range(tasks))
    results: dict[int, Result] = {}
    failures: list[BaseException] = []

    def work(done: Event) -> None:
        try:
            for number in waiting:
                if not failures:
                    results[number] = task(flag, number)
        except BaseException as failure:
            failures.append(failure)
            _core.set_flag(flag)
        finally:
            done.set()

    # An interrupted Thread.join can take a running thread for ended, so each signals its own end.
    endings: list[Event] = []
    workers: list[Thread] = []
    try:
        for ending in [Event() for _ in range(min(threads, tasks))]:
            workers.append(Thread(target=work, args=(ending,), daemon=True))
            workers[-1].start()
            endings.append(ending)
        for ending, worker in zip(endings, workers):
            ending.wait()
            worker.join()  # or a fork right after the call would find it alive, and warn
    except BaseException as interrupt:
        failures.append(interrupt)
        _core.set_flag(flag)
        for ending in endings if tidy else ():
            ending.wait()
        raise
    if failures:
        raise failures[0]
    return [results[number] for number in range(tasks)]
