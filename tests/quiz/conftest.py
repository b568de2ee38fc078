import csv
import json
import shutil
from pathlib import Path

import pytest
from click.testing import CliRunner

from pcwidgets.cli import main
from pcwidgets.quiz.key import read_key
from tools.simulated_class import filled, hand_in

SAMPLES = Path(__file__).with_name("samples")


def command(*arguments):
    return CliRunner().invoke(main, ["quiz", *map(str, arguments)], catch_exceptions=False)


def grades_in(folder):
    with (folder / "grades.csv").open(encoding="utf-8-sig", newline="") as file:
        return list(csv.DictReader(file))


class Quiz:
    """A made quiz, and a folder for its submissions."""

    def __init__(self, folder):
        self.folder, self.inbox, self.key = folder, folder.parent / "inbox", read_key(folder)
        self.blank = json.loads((folder / "quiz.ipynb").read_bytes())

    def right(self, student):
        typed = {"student": student}
        for n, variant in enumerate(self.key.variants_for(student), 1):
            labels = self.key.questions[n - 1].labels(n, variant)
            typed |= {x: part.answer for x, part in zip(labels, variant.parts, strict=True)}
        return typed

    def notebook(self, student, **changes):
        return filled(self.blank, self.right(student) | {k[1:]: v for k, v in changes.items()})

    def hand_in(self, name, notebook):
        hand_in(self.inbox / name, notebook)

    def grade(self, *options, source=None):
        self.result = command("grade", self.folder, source or self.inbox, *options)
        assert self.result.exit_code == 0, self.result.output
        return {row["file"] or row["id"]: row for row in grades_in(self.folder)}

    def by_id(self, *options, source=None):
        return {row["id"]: row for row in self.grade(*options, source=source).values()}

    def save(self, name, data):
        (path := self.folder.parent / name).write_bytes(data)
        return path

    def overrule(self, *lines):
        text = "\n".join(["who,what,value,comment", *lines])
        (self.folder / "overrides.csv").write_text(text, "utf-8")


@pytest.fixture(scope="session")
def made(tmp_path_factory):
    folder = tmp_path_factory.mktemp("made")
    assert (
        command("make", SAMPLES / "1" / "quiz.toml", "--out", folder, "--nbgrader").exit_code == 0
    )
    return folder


@pytest.fixture
def quiz(made, tmp_path):
    return Quiz(shutil.copytree(made, tmp_path / "quiz"))


@pytest.fixture
def made_from(tmp_path_factory):
    def make(text, problems=None):
        home = tmp_path_factory.mktemp("own")
        (home / "quiz.toml").write_text(text, "utf-8")
        (home / "own.py").write_text(
            problems or (SAMPLES / "1" / "own.py").read_text("utf-8"), "utf-8"
        )
        result = command("make", home / "quiz.toml", "--out", home / "quiz")
        assert result.exit_code == 0, result.output
        return Quiz(home / "quiz")

    return make


@pytest.fixture
def small(made_from):
    """One question of two numbers, worth 4."""
    return made_from(
        'title = "Week 5"\nseed = 1\nvariants = 16\n'
        '[[question]]\nproblem = "tank"\nfile = "own.py"\npoints = 4'
    )


@pytest.fixture
def graded():
    return grades_in


@pytest.fixture
def run():
    return command


@pytest.fixture
def samples():
    return SAMPLES
