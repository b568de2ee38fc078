"""The progress file, which several open notebooks may share."""

import getpass
import hashlib
import os
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from functools import cache
from pathlib import Path
from typing import Protocol
from weakref import WeakSet

from filelock import FileLock

from ...notation.errors import InputError
from ..files import set_aside, write_whole
from . import records
from .records import Record, merged

NAME = "pcwidgets-progress.json"
_PATIENCE = 5  # seconds to wait for another notebook


class Watcher(Protocol):
    def _progress_changed(self) -> None: ...


class ProgressFile:
    """Each change is merged into what is on the disk, so no notebook undoes another's work."""

    def __init__(self, path: Path) -> None:
        self.path = path
        self.trouble = ""
        self.watchers: WeakSet[Watcher] = WeakSet()
        self._notice = ""
        self._unsaved: Record = {}

    @property
    def first_seed(self) -> str:
        """The student's own, and the same after a restart even if nothing has been saved."""
        who = os.environ.get("JUPYTERHUB_USER", "")
        with suppress(OSError, KeyError, ImportError):
            who += getpass.getuser()
        return hashlib.sha256(os.fsencode(f"{who} {self.path}")).hexdigest()[:8]

    @property
    def has_unsaved(self) -> bool:
        return bool(self._unsaved)

    def read(self) -> Record:
        stored: Record = {}
        with self._reporting():
            if self.path.exists():
                with self._lock():
                    stored = self._stored()
        return merged(stored, self._unsaved)

    def add(self, more: Record) -> None:
        self._unsaved = merged(self._unsaved, more)
        with self._reporting(), self._lock():
            write_whole(self.path, records.as_bytes(merged(self._stored(), self._unsaved)))
            self._unsaved, self.trouble = {}, self._notice
        for watcher in list(self.watchers):
            watcher._progress_changed()

    def _lock(self) -> FileLock:
        return FileLock(self.path.with_name(f".{self.path.name}.lock"), timeout=_PATIENCE)

    def _stored(self) -> Record:
        try:
            with self.path.open("rb") as file:
                data = file.read(records.MOST_BYTES + 1)
            return records.from_bytes(data)
        except FileNotFoundError:
            return {}
        except records.TooNew:
            raise
        except InputError:
            kept = set_aside(self.path, "damaged")
            self.trouble = self._notice = (
                f"Your progress file was damaged. It is kept as {kept.name}, and a new one is "
                "started. If you downloaded a copy, restore it."
            )
            return {}

    @contextmanager
    def _reporting(self) -> Iterator[None]:
        try:
            yield
        except records.TooNew as error:
            self.trouble = f"{error} Until then, new work is not saved."
        except OSError as error:
            self.trouble = (
                f"Your work cannot be saved in {self.path.name}: "
                f"{error.strerror or 'another notebook has it locked'}. "
                "Download it before you leave."
            )


def progress_file(path: object = None) -> ProgressFile:
    """By default it lies at the top of the course's folder, so that every notebook finds it."""
    if path is None:
        here = Path.cwd()
        path = (here.parent if here.name in ("lectures", "exercises") else here) / NAME
    if not isinstance(path, str | os.PathLike) or Path(path).is_dir():
        raise InputError('Give a file for the progress, such as "progress.json".')
    return _shared(Path(path).expanduser().resolve())


@cache
def _shared(path: Path) -> ProgressFile:
    return ProgressFile(path)
