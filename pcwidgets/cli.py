"""The pcwidgets command."""

import os
from collections.abc import Sequence
from pathlib import Path

import click

from .course.copying import copy_course
from .course.editions import JUPYTER
from .notation.errors import InputError
from .quiz.commands import homework, quiz

_DEFAULT_FOLDER = "pcwidgets-course"
_START = "lectures/00_start_here.ipynb"


@click.group()
@click.version_option(package_name="pcwidgets")
def main() -> None:
    """A first course in chemical process control, in JupyterLab."""


main.add_command(quiz)
main.add_command(homework)


@main.command()
@click.argument("folder", type=click.Path(path_type=Path))
def copy(folder: Path) -> None:
    """Copy the course into FOLDER, or update it there. Files that you have edited are kept."""
    _copy_course(folder.expanduser())


@main.command(context_settings={"ignore_unknown_options": True})
@click.argument("arguments", nargs=-1, type=click.UNPROCESSED, metavar="[FOLDER] [OPTION]...")
def lab(arguments: tuple[str, ...]) -> None:
    """Copy the course into FOLDER and open it in JupyterLab.

    FOLDER is pcwidgets-course unless you name another. Files that you have edited are kept.
    Each OPTION is passed on to JupyterLab, such as --port 8890 or --no-browser.
    """
    from jupyterlab.labapp import LabApp

    name, options = _split_folder(arguments, [str(flag) for flag in LabApp.flags])
    folder = Path(name).expanduser().resolve()
    _copy_course(folder)
    _add_the_plugin()
    ours = {
        "--ServerApp.root_dir": folder,
        "--LabApp.default_url": f"/lab/tree/{_START}",
        # The course's tabs are kept apart from those of the user's other work.
        "--LabApp.workspaces_dir": folder / ".workspaces",
    }
    given = {option.partition("=")[0] for option in options}
    defaults = [f"{name}={value}" for name, value in ours.items() if name not in given]
    LabApp.launch_instance([*defaults, *options])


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


def _copy_course(folder: Path) -> None:
    try:
        done = copy_course(folder)
    except InputError as error:
        raise click.ClickException(str(error)) from None
    except OSError as error:
        raise click.ClickException(
            f"Cannot copy the course to {error.filename or folder}: {error.strerror}. "
            "Name a folder that you can write to."
        ) from None
    click.echo(
        f"The course is in {folder}: of its files, {len(done.added)} added, "
        f"{len(done.updated)} updated and {len(done.kept)} left alone."
    )
    for place, name in done.beside.items():
        click.echo(f"You have edited {place}, so it is untouched. Its new version is {name}.")


def _add_the_plugin() -> None:
    """Add the plugin and the course's defaults for this server alone, in no file of the user's."""
    for name in ("JUPYTER_PATH", "JUPYTER_CONFIG_PATH"):
        os.environ[name] = os.pathsep.join(filter(None, [os.environ.get(name), str(JUPYTER)]))
