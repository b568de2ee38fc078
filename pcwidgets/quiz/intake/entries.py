"""Each file of each download, with who sent it and what could be read from it."""

import hashlib
import re
from collections import Counter
from collections.abc import Callable, Hashable, Sequence
from contextlib import ExitStack
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from ...notation.errors import InputError
from ..platforms import PLATFORMS
from ..platforms.platform import Platform, Sender
from .uploads import Upload, uploads

_LONGEST = 400  # characters of a name that are looked at


@dataclass(eq=False)
class Entry:
    file: str  # which no other entry has
    upload: Upload
    download: int
    source: str  # the name of that download
    sender: Sender | None
    # The rest is filled in as it is read.
    tag: str = ""  # of its name and contents, since a later attempt may have the same name
    typed: str = ""  # the ID that it gives
    hints: tuple[str, ...] = ()  # or words in its path, any of which may be an ID
    work: Any = None  # if it can be marked
    fault: str = ""  # if it cannot
    answers: int = 0  # that are filled in
    signature: Hashable = None  # the same for the same work


def entries_of(
    sources: Sequence[Path],
    stack: ExitStack,
    apart: Callable[[Path], bool],
    expected: Platform | None,
) -> tuple[list[Entry], int]:
    """Returns also how many files were the platform's own, or its test student's."""
    sources = list({source.resolve(): source for source in sources}.values())
    entries, passed, names = [], 0, Counter[str]()
    for place, source in enumerate(sources):
        files = uploads(source, stack, apart)
        platform, senders = _senders([file.name for file in files], expected)
        for file, sender in zip(files, senders, strict=True):
            if platform and platform.passes_over(file.name, sender):
                passed += 1
                continue
            name = file.name
            while names[name]:  # in another download, or twice in one zip
                names[file.name] += 1
                name = f"{file.name} #{names[file.name]}"
            names[name] += 1
            entries.append(Entry(name, file, place, source.resolve().name, sender))
    if not entries:
        raise InputError(f"There are no submissions in {' or '.join(map(str, sources))}.")
    return entries, passed


def _senders(
    paths: list[str], expected: Platform | None
) -> tuple[Platform | None, list[Sender | None]]:
    """By the one platform that fits most names, so that a student's own file name has no say."""
    best: tuple[Platform | None, list[Sender | None]] = None, [None] * len(paths)
    for platform in sorted(PLATFORMS, key=lambda platform: platform is not expected):
        # The outermost name that fits is the platform's. A folder's or a zip's files share it.
        fits = [
            next(((x, sender) for x in _parts(path) if (sender := platform.sender(x))), None)
            for path in paths
        ]
        is_better = sum(map(bool, fits)) > sum(map(bool, best[1]))
        if is_better and platform.believes([*dict(filter(None, fits)).values()]):
            best = platform, [fit[1] if fit else None for fit in fits]
    if best[0] is None:
        return best
    together = iter(best[0].together([sender for sender in best[1] if sender]))
    return best[0], [sender and next(together) for sender in best[1]]


def _parts(path: str) -> list[str]:
    return [part[:_LONGEST] for part in re.split(r"[/\\]", path)]


def read(entry: Entry, reader: Callable[[Entry, bytes], None]) -> None:
    digest = hashlib.sha256(entry.upload.name.encode(errors="replace"))
    try:
        digest.update(data := entry.upload.read())
        reader(entry, data)
    except InputError as error:
        entry.work, entry.fault = None, str(error)
    except Exception as error:  # no one file may end the run
        entry.work, entry.fault = None, f"Reading it failed, with {type(error).__name__}."
    entry.tag = digest.hexdigest()[:10]
