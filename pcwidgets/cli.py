"""The pcwidgets command."""

import shutil
from collections.abc import Iterator, Sequence
from pathlib import Path

import click

from .quiz.commands import quiz

_DEFAULT_FOLDER = "pcwidgets-course"
_START = "lectures/00_start_here.ipynb"


@click.group()
@click.version_option(package_name="pcwidgets")
def main() -> None:
    """A first course in chemical process control, in JupyterLab."""


main.add_command(quiz)


@main.command()
@click.argument("folder", type=click.Path(path_type=Path))
def copy(folder: Path) -> None:
    """Copy the course into FOLDER. Files that are already there are left alone."""
    _copy_course(folder.expanduser())


@main.command(context_settings={"ignore_unknown_options": True})
@click.argument("arguments", nargs=-1, type=click.UNPROCESSED, metavar="[FOLDER] [OPTION]...")
def lab(arguments: tuple[str, ...]) -> None:
    """Copy the course into FOLDER and open it in JupyterLab.

    FOLDER is pcwidgets-course unless you name another. Files that are already there are left
    alone. Each OPTION is passed on to JupyterLab, such as --port 8890 or --no-browser.
    """
    from jupyterlab.labapp import LabApp

    name, options = _split_folder(arguments, [str(flag) for flag in LabApp.flags])
    folder = Path(name).expanduser().resolve()
    _copy_course(folder)
    LabApp.launch_instance(
        [f"--ServerApp.root_dir={folder}", f"--LabApp.default_url=/lab/tree/{_START}", *options]
    )


def _split_folder(arguments: Sequence[str], flags: Sequence[str]) -> tuple[str, list[str]]:
    """The folder, wherever it stands, and JupyterLab's options with their values."""
    folders: list[str] = []
    options: list[str] = []
    wants_value = False
    for word in arguments:
        is_option = word.startswith("-")
        (options if is_option or wants_value else folders).append(word)
        wants_value = is_option and "=" not in word and word.lstrip("-") not in flags
    if len(folders) > 1:
        raise click.UsageError(
            f"Name one folder, not {' and '.join(folders)}. Put quotes round a name with spaces."
        )
    return (folders[0] if folders else _DEFAULT_FOLDER), options


def _course_files() -> Iterator[tuple[Path, Path]]:
    """Each file of the course, and its place in a working folder."""
    package = Path(__file__).parent
    # A wheel carries the course inside the package. In a checkout it lies beside the package.
    root = package / "course" if (package / "course").is_dir() else package.parent
    for part in ("lectures", "exercises"):
        for path in sorted((root / part).rglob("*")):
            place = path.relative_to(root)
            if path.is_file() and not any(name.startswith(".") for name in place.parts):
                yield path, place


def _copy_course(folder: Path) -> None:
    try:
        folder.mkdir(parents=True, exist_ok=True)
        added = [_add(source, folder / place) for source, place in _course_files()]
    except OSError as error:
        raise click.ClickException(
            f"Cannot copy the course to {error.filename or folder}: {error.strerror}. "
            "Name a folder that you can write to."
        ) from None
    kept = len(added) - sum(added)
    click.echo(
        f"The course is in {folder}: of its files, {sum(added)} added and {kept} left alone."
    )


def _add(source: Path, target: Path) -> bool:
    target.parent.mkdir(parents=True, exist_ok=True)
    try:
        new = target.open("xb")
    except FileExistsError:
        return False
    try:
        with new, source.open("rb") as original:
            shutil.copyfileobj(original, new)
    except BaseException:
        target.unlink()  # half a file would pass for the student's own on the next run
        raise
    return True
