"""From a quiz file to its notebook and its key."""

import hashlib
import json
from collections.abc import Callable, Iterable
from pathlib import Path
from typing import Any

import nbformat

from ..notation.errors import InputError
from ..practice.problems.problem import Problem
from ..practice.problems.variant import Variant
from . import key as keys
from .definition import Definition, describe
from .key import Key, Question
from .notebook import add_nbgrader_tests, quiz_notebook

_SPARE = 3  # draws for each variant that is wanted, since some repeat an earlier one


def make(
    quiz: Definition, name: str, folder: Path, nbgrader: bool, counted: Callable[..., Iterable[Any]]
) -> tuple[Key, list[Path]]:
    """Returns the key, and the paths of the key, the notebook and any nbgrader source."""
    paths = [folder / keys.NAME, folder / f"{name}.ipynb"]
    paths += [folder / "source" / name / f"{name}.ipynb"] * nbgrader
    if taken := [path for path in paths if path.exists()]:
        raise InputError(
            f"{taken[0]} is there already, and may belong to a quiz that has been sat. "
            "Name another folder with --out."
        )
    questions = []
    for number, (problem, points) in enumerate(counted(quiz.questions, "Drawing numbers"), 1):
        variants = _variants(problem, f"{quiz.seed} {number}", quiz.variants)
        worth = float(points or len(variants[0].parts))
        questions.append(Question(problem.name, problem.title, worth, variants))
    # By what students see, so that a key with a mended answer still fits their notebooks.
    wording = [[variant.wording for variant in question.variants] for question in questions]
    id = hashlib.sha256(json.dumps([quiz.seed, wording]).encode()).hexdigest()[:12]
    key = Key(id, quiz.title, quiz.seed, tuple(questions))
    figures = [problem._figure for problem, _ in quiz.questions]
    notebook = quiz_notebook(key, quiz.instructions, figures)
    contents = [key.as_bytes(), nbformat.writes(notebook).encode()]
    if nbgrader:
        add_nbgrader_tests(notebook, key)
        contents.append(nbformat.writes(notebook).encode())
    _write_all(dict(zip(paths, contents, strict=True)))
    return key, paths


def _variants(problem: Problem, seed: str, count: int) -> tuple[Variant, ...]:
    try:
        draws = (problem._variant(f"{seed} {draw}") for draw in range(_SPARE * count))
        found = problem._distinct(draws, count)
    except InputError:
        raise
    except Exception as error:
        raise InputError(f"The problem {problem.name} failed. {describe(error)}") from None
    if len({len(variant.parts) for variant in found}) > 1:
        raise InputError(f"In a quiz, {problem.name} must always have the same number of parts.")
    return tuple(found)


def _write_all(files: dict[Path, bytes]) -> None:
    """All or none, and never over a file that is there."""
    written: list[Path] = []
    try:
        for path, data in files.items():
            path.parent.mkdir(parents=True, exist_ok=True)
            with path.open("xb") as file:
                written.append(path)
                file.write(data)
    except BaseException:
        for path in written:
            path.unlink()
        raise
