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


class Quiz:
    """A made quiz, and a folder for its submissions."""

    def __init__(self, folder):
        self.folder, self.inbox, self.key = folder, folder.parent / "inbox", read_key(folder)
        self.blank = json.loads((folder / "quiz.ipynb").read_bytes())

    def right(self, student):
        typed = {"student": student}
        for n, variant in enumerate(self.key.variants_for(student), 1):
            labels = self.key.questions[n - 1].labels(n)
            typed |= {x: part.answer for x, part in zip(labels, variant.parts, strict=True)}
        return typed

    def notebook(self, student, **changes):
        return filled(self.blank, self.right(student) | {k[1:]: v for k, v in changes.items()})

    def hand_in(self, name, notebook):
        hand_in(self.inbox / name, notebook)

    def grade(self, *options, source=None):
        self.result = command("grade", self.folder, source or self.inbox, *options)
        assert self.result.exit_code == 0, self.result.output
        with (self.folder / "grades.csv").open(encoding="utf-8-sig", newline="") as file:
            return {row["file"] or row["id"]: row for row in csv.DictReader(file)}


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
def run():
    return command
