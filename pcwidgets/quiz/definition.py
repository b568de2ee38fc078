"""A quiz file: which problems are set, and for how many points."""

import runpy
import secrets
import tomllib
import traceback
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from ..measurements.cells import contents_of, is_in_a_code_page, text_of
from ..notation.errors import InputError
from ..notation.prose import refuse_lost_backslash
from ..practice.library import problem_named
from ..practice.problems.problem import Problem

VERSION = 1
_VARIANTS, _MOST_VARIANTS, _MOST_QUESTIONS = 50, 1000, 50
_LARGEST = 1_000_000  # characters


@dataclass(frozen=True)
class Definition:
    title: str
    instructions: str
    seed: str
    variants: int
    questions: list[tuple[Problem, float | None]]


def read_definition(path: Path) -> Definition:
    data = contents_of(path)
    if len(text := text_of(data)) > _LARGEST:
        raise InputError(f"{path.name} is too large to be a quiz file.")
    if is_in_a_code_page(data):  # a wrong guess would go out to the whole class
        line = text.count("\n", 0, next(k for k, c in enumerate(text) if not c.isascii())) + 1
        raise InputError(
            f"{path.name} is in a Windows code page, so the letters in line {line} are in doubt. "
            "Save it as UTF-8."
        )
    try:
        given = tomllib.loads(text)
    except (tomllib.TOMLDecodeError, RecursionError) as error:
        raise InputError(
            f"{path.name} is not valid TOML: {error}. Text goes between straight quotes, and "
            "between single ones if it holds a backslash."
        ) from None
    if _field(given, "version", int, VERSION) > VERSION:
        raise InputError(f"{path.name} is for a later pcwidgets. Update pcwidgets to use it.")
    _only(given, ("version", "title", "instructions", "seed", "variants", "question"), path.name)
    variants = _field(given, "variants", int, _VARIANTS)
    if not 1 <= variants <= _MOST_VARIANTS:
        raise InputError(f"variants must be from 1 to {_MOST_VARIANTS}.")
    tables = given.get("question")
    if not isinstance(tables, list) or not 1 <= len(tables) <= _MOST_QUESTIONS:
        raise InputError(
            f"A quiz has from 1 to {_MOST_QUESTIONS} questions, each under [[question]]."
        )
    files: dict[Path, dict[str, Any]] = {}
    return Definition(
        _field(given, "title", str, path.stem),
        _field(given, "instructions", str, ""),
        str(given.get("seed", secrets.token_hex(16))),
        variants,
        [_question(table, n, path.parent, files) for n, table in enumerate(tables, 1)],
    )


def _field(table: dict[str, Any], name: str, kind: Any, default: Any) -> Any:
    value = table.get(name, default)
    if isinstance(value, str):
        refuse_lost_backslash(value, "put the text between single quotes")
    if value is not default and (not isinstance(value, kind) or isinstance(value, bool)):
        wanted = {str: "text in quotes", int: "a whole number"}.get(kind, "a number")
        raise InputError(f"{name} must be {wanted}, not {str(value)[:40]}.")
    return value


def _only(table: dict[str, Any], names: tuple[str, ...], where: str) -> None:
    if strangers := [name for name in table if name not in names]:
        raise InputError(f"In {where}, {strangers[0]} has no meaning. Use {', '.join(names)}.")


def _question(
    table: Any, number: int, folder: Path, files: dict[Path, dict[str, Any]]
) -> tuple[Problem, float | None]:
    if not isinstance(table, dict) or "problem" not in table:
        raise InputError(f'Question {number} needs a line such as problem = "thermometer".')
    _only(table, ("problem", "points", "file"), f"question {number}")
    name, points = _field(table, "problem", str, ""), _field(table, "points", int | float, None)
    if points is not None and not 0.01 <= points <= 1000:
        raise InputError(f"The points of question {number} must be from 0.01 to 1000.")
    if "file" not in table:
        return problem_named(name), points
    path = folder / _field(table, "file", str, "")
    if path not in files:
        files[path] = _own_problems(path)
    if name not in files[path]:
        raise InputError(
            f"{path.name} has no problem {name}. It has: {', '.join(files[path]) or 'none'}."
        )
    return files[path][name], points


def _own_problems(path: Path) -> dict[str, Problem]:
    if path.suffix != ".py" or not path.is_file():
        raise InputError(
            f"There is no Python file {path}. Its place is counted from the quiz file."
        )
    try:
        names = runpy.run_path(str(path))
    except Exception as error:
        raise InputError(f"{path.name} cannot be loaded. {describe(error)}") from None
    return {name: item for name, item in names.items() if isinstance(item, Problem)}


def describe(error: Exception) -> str:
    """A fault in an instructor's own Python, with its line."""
    package = str(Path(__file__).parents[1])
    frames = traceback.extract_tb(error.__traceback__)
    theirs = [f for f in frames if not f.filename.startswith((package, "<"))]
    place = f"In {Path(theirs[0].filename).name}, line {theirs[0].lineno}: " if theirs else ""
    return f"{place}{type(error).__name__}: {error}"
