"""Marking each submission, and noting whatever the instructor should look at."""

from collections import defaultdict
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field

import numpy as np

from ..measurements.roster import Roster, Student, same_id, without_zeros
from ..notation.errors import InputError
from ..practice.problems.marking import Mark, mark, score
from ..practice.problems.variant import Variant
from .key import Key
from .script import Script, id_in_wreck, read_script
from .uploads import Upload

_QUOTED = 60  # characters of a student's text in a note


@dataclass(frozen=True)
class Marked:
    variant: Variant
    answers: list[str]
    marks: list[Mark]
    score: float


@dataclass
class Result:
    """A submission, or a student on the roster who made none."""

    file: str = ""
    id: str = ""
    name: str = ""
    questions: list[Marked] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    page: str = ""
    is_copy: bool = False
    script: Script | None = None  # if it can be marked

    @property
    def total(self) -> float | None:
        return sum(question.score for question in self.questions) if self.questions else None

    @property
    def status(self) -> str:
        if self.is_copy:
            return "duplicate"
        if not self.questions:
            return "not graded" if self.file else "no submission"
        return "check" if self.notes else "graded"


def _quoted(text: str) -> str:
    line = " ".join(text[: 2 * _QUOTED].split())
    return f"“{line[:_QUOTED]}{'…' * (len(line) > _QUOTED)}”"


@contextmanager
def _noting(result: Result) -> Iterator[None]:
    try:
        yield
    except Exception as error:  # no one file may end the run
        unforeseen = f"Grading failed, with {type(error).__name__}. Mark it by hand."
        result.script, result.questions = None, []
        result.notes.append(str(error) if isinstance(error, InputError) else unforeseen)


def receive(key: Key, upload: Upload) -> Result:
    result = Result(upload.name)
    with _noting(result):
        result.id = id_in_wreck(data := upload.read())
        script = result.script = read_script(upload.name, data)
        result.id = script.student
        if script.quiz != key.id:
            other = "another quiz, or another making of this one" if script.quiz else "no quiz"
            raise InputError(f"This notebook belongs to {other}.")
        if not result.id:
            raise InputError(
                "It has no ID, so its numbers are not known. Type one in, and grade again."
            )
    return result


def grade(key: Key, result: Result) -> None:
    if (script := result.script) is None:
        return
    with _noting(result):
        for number, variant in enumerate(key.variants_for(script.numbers_for), 1):
            question = key.questions[number - 1]
            answers = [script.answer(label) for label in question.labels(number)]
            marks = mark(variant, answers)
            result.questions.append(Marked(variant, answers, marks, score(marks, question.points)))
        result.notes += _doubts(key, script, result)


def _answers_another_paper(key: Key, result: Result) -> bool:
    """One number, or one question, could match by chance."""
    possible = matched = 0
    for question, marked in zip(key.questions, result.questions, strict=True):
        possible += int(np.isfinite(question.numbers[0]).sum() > 1)
        given = {k: m.value for k, m in enumerate(marked.marks) if isinstance(m.value, float)}
        if sum(marked.marks[k].status != "right" for k in given) > 1:
            near = np.isclose(list(given.values()), question.numbers[:, list(given)], 0.005, 0)
            matched += int(near.all(axis=1).any())
    return matched >= max(1, min(2, possible))


def _doubts(key: Key, script: Script, result: Result) -> Iterator[str]:
    if len(script.ids) > 1:
        yield f"It gives several IDs, and {result.id} was used."
    elif others := script.shown_for - {same_id(result.id)}:
        yield (
            f"Its questions were shown for the ID {_quoted(min(others))}. "
            f"It was marked by the numbers of {_quoted(script.numbers_for)}."
        )
    if _answers_another_paper(key, result):
        yield (
            "Its wrong answers are right for other numbers. "
            "The ID may have been changed, or the answers copied."
        )
    unanswered = False
    for number, (question, marked) in enumerate(
        zip(key.questions, result.questions, strict=True), 1
    ):
        for label, text, found in zip(
            question.labels(number), marked.answers, marked.marks, strict=True
        ):
            copies = script.typed.get(label, [])
            unanswered |= not text
            if not copies:
                yield f"The cell for {label} was deleted, and has no marks yet."
            elif len(copies) > 1:
                yield (
                    f"There are {len(copies)} cells for {label}. The last one filled in was marked."
                )
            if found.status == "unreadable":
                reason = found.comment.partition("\n")[0]
                yield f"{label} cannot be read, and has no marks yet: {_quoted(text)}. {reason}"
    if not any(text for marked in result.questions for text in marked.answers):
        yield "Every answer is blank. It may not have been saved."
    elif unanswered and script.strays:
        yield (
            f"A part is blank, and an added cell may hold its answer: {_quoted(script.strays[0])}."
        )


def _note_repeats(same: list[Result]) -> None:
    firsts: dict[str, Result] = {}
    for result in same:
        answers = repr([(marked.variant.wording, marked.answers) for marked in result.questions])
        if result.questions and (first := firsts.setdefault(answers, result)) is not result:
            result.questions, result.is_copy = [], True
            result.notes = [f"It repeats the ID and every answer of {first.file}."]
    kept = [result for result in same if not result.is_copy]
    for result in kept if len(kept) > 1 else ():
        other = next(r.file for r in kept if r is not result)
        result.notes.append(f"{len(kept)} files have this ID, such as {other}.")


def reconcile(results: list[Result], roster: Roster | None) -> list[Result]:
    """Match the class list, note repeated IDs, and add a row for each student who is absent."""
    students = roster.students if roster else {}
    loosely: dict[str, list[Student]] = defaultdict(list)
    for id, student in students.items():
        loosely[without_zeros(id)].append(student)
    by_id: dict[str, list[Result]] = defaultdict(list)
    for result in (result for result in results if result.id):
        id = same_id(result.id)
        matches = [students[id]] if id in students else loosely.get(without_zeros(id), [])
        if len(matches) == 1:
            if id not in students:
                result.notes.append(f"The ID was typed as {result.id}, with other leading zeros.")
            result.id, result.name = matches[0].id, matches[0].name
        elif roster:
            result.notes.append("The ID is not on the roster.")
        by_id[same_id(result.id)].append(result)
    for same in by_id.values():
        _note_repeats(same)
    absent = [
        Result(id=student.id, name=student.name, notes=["No notebook has this ID."])
        for id, student in students.items()
        if id not in by_id
    ]
    return sorted(results + absent, key=lambda r: (not r.id, same_id(r.id), r.file))
