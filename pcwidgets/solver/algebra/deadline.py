"""A last guard against algebra that would run for minutes.

The limits on size refuse most such input at once, but no size foretells how long factorising
takes. A signal cannot do this job: Windows has no timer signal, and only the main thread gets one.
"""

import ctypes
import sys
import threading
import time
from collections.abc import Callable
from functools import wraps
from typing import Any, ParamSpec, TypeVar

import mpmath

from ...notation import limits
from ...notation.errors import InputError

_P = ParamSpec("_P")
_T = TypeVar("_T")
_PAUSE = 0.1  # seconds between looks
_IDLE_LOOKS = 50  # after which the watcher ends; starting one costs as much as a small problem


class _OutOfTime(BaseException):
    """Not an Exception, so that no library on the way catches it."""


class _Hush:
    """In a garbage collector's callback the exception cannot be raised, and would be printed."""

    def __init__(self, others: Callable[[Any], object]) -> None:
        self._others = others

    def __call__(self, unraisable: Any) -> None:
        if unraisable.exc_type is not _OutOfTime:
            self._others(unraisable)


class _Watcher:
    def __init__(self) -> None:
        self.ends: dict[int, float] = {}  # for each thread that is being watched
        self._lock = threading.Lock()
        self._thread: threading.Thread | None = None

    def start(self, thread: int) -> None:
        with self._lock:
            # Processor time, so that a busy machine refuses nothing more.
            self.ends[thread] = time.process_time() + limits.SECONDS
            if self._thread is None or not self._thread.is_alive():
                self._thread = threading.Thread(target=self._watch, daemon=True)
                self._thread.start()

    def stop(self, thread: int) -> None:
        with self._lock:
            self.ends.pop(thread, None)

    def _watch(self) -> None:
        idle = 0
        while True:
            time.sleep(_PAUSE)
            with self._lock:
                idle = 0 if self.ends else idle + 1
                if idle > _IDLE_LOOKS:
                    self._thread = None
                    return
                for thread, end in self.ends.items():
                    if time.process_time() > end:
                        self.ends[thread] += 1  # again later, if this one is swallowed
                        if not isinstance(sys.unraisablehook, _Hush):
                            sys.unraisablehook = _Hush(sys.unraisablehook)
                        ctypes.pythonapi.PyThreadState_SetAsyncExc(
                            ctypes.c_ulong(thread), ctypes.py_object(_OutOfTime)
                        )


_watcher = _Watcher()


def bounded(function: Callable[_P, _T]) -> Callable[_P, _T]:
    """Refuse the input once the function has used its share of processor time."""

    @wraps(function)
    def run(*arguments: _P.args, **options: _P.kwargs) -> _T:
        thread, precision = threading.get_ident(), mpmath.mp.prec
        if thread in _watcher.ends:
            return function(*arguments, **options)
        try:
            try:
                _watcher.start(thread)
                return function(*arguments, **options)
            finally:
                _watcher.stop(thread)
        except _OutOfTime:
            _watcher.stop(thread)  # the first attempt may be what was interrupted
            mpmath.mp.prec = precision
            raise InputError(
                f"The algebra was stopped at its limit of {limits.SECONDS} seconds. Give numbers "
                "in place of some of the names, or lower the degree."
            ) from None

    return run
