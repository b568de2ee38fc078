"""pcwidgets quiz make, and pcwidgets quiz grade."""

import re
import sys
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from contextlib import ExitStack, contextmanager
from pathlib import Path
from typing import TypeVar

import click

from ..notation.errors import InputError

_T = TypeVar("_T")
_PATH = click.Path(path_type=Path)
_LISTED = 20  # notes that are printed; the report has them all


@click.group()
def quiz() -> None:
    """Make a quiz, or grade one."""


@contextmanager
def _explaining() -> Iterator[None]:
    try:
        yield
    except InputError as error:
        raise click.ClickException(str(error)) from None
    except OSError as error:
        raise click.ClickException(
            f"Cannot write {error.filename2 or error.filename}: {error.strerror}. "
            "If it is open in another program, close it."
        ) from None


def _counted(items: Sequence[_T], label: str) -> Iterable[_T]:
    """A bar in a terminal, and a line for each tenth in a log or a notebook."""
    if sys.stderr.isatty():
        with click.progressbar(items, label=label, show_pos=True, file=sys.stderr) as bar:
            yield from bar
        return
    for done, item in enumerate(items, 1):
        yield item
        if 10 * done // len(items) > 10 * (done - 1) // len(items):
            click.echo(f"{label}: {done} of {len(items)}", err=True)


def _echo(line: str) -> None:
    """A student's text must not steer the terminal, or fail in its code page."""
    encoding = sys.stdout.encoding or "utf-8"
    click.echo(
        re.sub(r"[\x00-\x1f\x7f-\x9f]", " ", line).encode(encoding, "replace").decode(encoding)
    )


@quiz.command()
@click.argument("file", type=_PATH, metavar="QUIZ.toml")
@click.option("--out", type=_PATH, required=True, metavar="DIR", help="The folder to write.")
@click.option("--nbgrader", is_flag=True, help="Also write it as an nbgrader source assignment.")
def make(file: Path, out: Path, nbgrader: bool) -> None:
    """Write one notebook for the whole class, and key.json for you."""
    from . import making
    from .definition import read_definition

    with _explaining():
        name = re.sub(r"[^\w-]+", "_", file.stem)
        key, paths = making.make(read_definition(file), name, out, nbgrader, _counted)
    for number, question in enumerate(key.questions, 1):
        _echo(
            f"{number}. {question.title}: {question.points:g} points, "
            f"{len(question.variants)} versions"
        )
    advice = ["Keep this from the class, and do not lose it", "Give the class this"]
    for words, path in zip([*advice, "For nbgrader, with answers in it"], paths, strict=False):
        _echo(f"{words}: {path}")


@quiz.command()
@click.argument("folder", type=_PATH, metavar="DIR")
@click.argument("submissions", type=_PATH)
@click.option("--roster", type=_PATH, metavar="FILE", help="The class list: CSV, text or xlsx.")
@click.option("--id-column", metavar="COLUMN", help="Its heading, or its number from 0.")
def grade(folder: Path, submissions: Path, roster: Path | None, id_column: str | None) -> None:
    """Grade SUBMISSIONS, a folder or a zip, by the key in DIR. No notebook is run."""
    from ..measurements.roster import read_roster
    from . import grading, results
    from .key import read_key
    from .uploads import uploads

    if id_column is not None and roster is None:
        raise click.UsageError("--id-column needs --roster.")
    with _explaining(), ExitStack() as stack:
        key = read_key(folder)
        own = roster and roster.resolve()
        files = uploads(
            submissions, stack, lambda p: results.is_ours(p, folder) or p.resolve() == own
        )
        marked = [grading.receive(key, upload) for upload in _counted(files, "Reading")]
        listed = read_roster(roster, [r.id for r in marked if r.id], id_column) if roster else None
        for result in _counted(marked, "Grading"):
            grading.grade(key, result)
        rows, notes = grading.reconcile(marked, listed), listed.notes if listed else ()
        stale = results.write_pages(folder, key, _counted(rows, "Writing feedback"))
        kept = results.write_summaries(folder, key, rows, notes)

    flagged = [f"{row.file or row.id}: {' '.join(row.notes)}" for row in rows if row.notes]
    for line in [*notes[:_LISTED], *flagged[:_LISTED]]:
        _echo(line)
    if len(flagged) > _LISTED:
        _echo(f"The report lists {len(flagged) - _LISTED} more.")
    _echo(
        ", ".join(f"{s}: {n}" for s, n in Counter(r.status for r in rows).items()).capitalize()
        + "."
    )
    _echo(f"Wrote {results.GRADES}, {results.REPORT} and {results.FEEDBACK}/ in {folder}.")
    if stale:
        _echo(f"Pages from an earlier run, {stale} in all, were moved to {results.EARLIER}/.")
    if kept:
        _echo(f"The grades that were there are kept as {kept.name}.")
