"""A last guard against algebra that would run for minutes.

The limits on size refuse most such input at once, but no size foretells how long factorising
takes. A signal cannot do this job: Windows has no timer signal, and only the main thread gets one.
"""

import ctypes
import threading
import time
from collections.abc import Callable
from functools import wraps
from typing import ParamSpec, TypeVar

import mpmath

from ..notation import limits
from ..notation.errors import InputError

_P = ParamSpec("_P")
_T = TypeVar("_T")
_guarded: set[int] = set()


class _OutOfTime(BaseException):
    """Not an Exception, so that no library on the way catches it."""


def bounded(function: Callable[_P, _T]) -> Callable[_P, _T]:
    """Refuse the input once the function has used its share of processor time."""

    @wraps(function)
    def run(*arguments: _P.args, **options: _P.kwargs) -> _T:
        thread = threading.get_ident()
        if thread in _guarded:
            return function(*arguments, **options)
        done, lock, precision = threading.Event(), threading.Lock(), mpmath.mp.prec
        end = time.process_time() + limits.SECONDS  # so that a busy machine refuses nothing more

        def watch() -> None:
            while not done.wait(0.1):
                with lock:
                    if time.process_time() > end and not done.is_set():
                        ctypes.pythonapi.PyThreadState_SetAsyncExc(
                            ctypes.c_ulong(thread), ctypes.py_object(_OutOfTime)
                        )

        try:
            try:
                _guarded.add(thread)
                threading.Thread(target=watch, daemon=True).start()
                return function(*arguments, **options)
            finally:
                with lock:
                    done.set()
        except _OutOfTime:
            done.set()
            mpmath.mp.prec = precision
            raise InputError(
                f"The algebra was stopped at its limit of {limits.SECONDS} seconds. Give numbers "
                "in place of some of the names, or lower the degree."
            ) from None
        finally:
            _guarded.discard(thread)

    return run
