"""Simulated downloads and exports of the four course platforms: for tests and benchmarks.

They are written from the layouts, and share no code with the readers.
"""

import io
import json
import zipfile
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any


@dataclass(frozen=True)
class Person:
    number: int
    first: str
    last: str

    @property
    def login(self) -> str:
        return f"s{self.number:03}"


def people(count: int) -> list[Person]:
    spelt = ("".join("abcdefghij"[int(x)] for x in f"{k:03}") for k in range(1, count + 1))
    return [Person(k, "Student", word.capitalize()) for k, word in enumerate(spelt, 1)]


def zipped(files: Mapping[str, Any]) -> bytes:
    saved = io.BytesIO()
    with zipfile.ZipFile(saved, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, data in files.items():
            archive.writestr(name, json.dumps(data) if isinstance(data, dict) else data)
    return saved.getvalue()


def _canvas(everyone: Sequence[Person]) -> bytes:
    lines = [
        "Student,ID,SIS User ID,SIS Login ID,Section,Week 4 (776),Week 5 (777),Current Score",
        ",,,,,Manual Posting,,",
        "    Points Possible,,,,,10.00,4.00,(read only)",
        *(
            f'"{x.last}, {x.first}",{5000 + x.number},0081{x.number:03},{x.login},A,7.50,,75.00'
            for x in everyone
        ),
        '"Student, Test",9999,,0f3a9c1b7d5e4f60a1b2,A,,,',
    ]
    return "\n".join([*lines, ""]).encode()


def _moodle(everyone: Sequence[Person]) -> bytes:
    lines = [
        'Identifier,"Full name","Email address",Status,Grade,"Maximum Grade",'
        '"Grade can be changed","Last modified (submission)","Last modified (grade)",'
        '"Feedback comments"',
        *(
            f'"Participant {7000 + x.number}","{x.first} {x.last}",{x.login}@example.edu,'
            'Submitted,,4.00,Yes,-,-,"Two lines,\nand ""quotes"""'
            for x in everyone
        ),
    ]
    return "\n".join([*lines, ""]).encode("utf-8-sig")


def _blackboard(everyone: Sequence[Person]) -> bytes:
    heads = ["Last Name", "First Name", "Username", "Student ID", "Last Access", "Availability"]
    rows = [
        [*heads, "Week 4 [Total Pts: 10 Score] |664616", "Week 5 [Total Pts: 4] |664617"],
        *(
            [x.last, x.first, x.login, f"0081{x.number:03}", "", "Yes", "7.50", ""]
            for x in everyone
        ),
        ["Teacher_PreviewUser", "A", "teacher_previewuser", "", "", "Yes", "", ""],
    ]
    return "".join("\t".join(f'"{x}"' for x in row) + "\r\n" for row in rows).encode("utf-16")


def _brightspace(everyone: Sequence[Person]) -> bytes:
    lines = [
        "OrgDefinedId,Username,Last Name,First Name,Week 4 Points Grade <Numeric MaxPoints:10>,"
        "Week 5 Points Grade <Numeric MaxPoints:4 Weight:5>,End-of-Line Indicator",
        *(f"#0081{x.number:03},#{x.login},{x.last},{x.first},7.5,,#" for x in everyone),
    ]
    return "\r\n".join([*lines, ""]).encode("utf-8-sig")


@dataclass(frozen=True)
class Simulated:
    export: Callable[[Sequence[Person]], bytes]
    # From who sent it, on which day of a month, and the student's own name for it.
    name: Callable[[Person, int, str], str]
    place: int  # of the quiz's column in the export
    encoding: str
    separator: str = ","
    keeps_attempts: bool = False  # or a download holds only each student's latest


SIMULATED = {
    "Canvas": Simulated(
        _canvas,
        lambda x, day, file: (
            f"{x.last}{x.first}".lower()
            + f"_{5000 + x.number}_{day + 10}{x.number:04}{len(file):02}_{file}"
        ),
        6,
        "utf-8",
    ),
    "Moodle": Simulated(
        _moodle,
        lambda x, _, file: f"{x.first} {x.last}_{7000 + x.number}_assignsubmission_file/{file}",
        4,
        "utf-8-sig",
    ),
    "Blackboard": Simulated(
        _blackboard,
        lambda x, day, file: f"Week 5_{x.login}_attempt_2026-10-{day:02}-10-00-00_{file}",
        7,
        "utf-16",
        "\t",
        True,
    ),
    "Brightspace": Simulated(
        _brightspace,
        lambda x, day, file: (
            f"{300 + x.number}-88 - {x.first} {x.last} - Oct {day}, 2026 926 PM/{file}"
        ),
        5,
        "utf-8-sig",
        keeps_attempts=True,
    ),
}
