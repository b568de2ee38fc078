"""Simulated students who fill in a quiz, and nbgrader to mark them: for tests and benchmarks."""

import copy
import json
import os
import random
import subprocess
import sys
import tempfile
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from pcwidgets.practice.problems.variant import Part
from pcwidgets.quiz import cells
from pcwidgets.quiz.key import Key


def _attempt(part: Part, chance: random.Random) -> str:
    luck = chance.random()
    if luck < 0.2 and part.slips:
        return chance.choice(part.slips).answer
    if luck < 0.25:
        return ""
    if isinstance(part.wanted, float):  # each in their own digits, so that few answers repeat
        unit = getattr(part.kind, "unit", "").lstrip("Δ") * (luck > 0.8)
        factor = chance.uniform(*(0.5, 2) if luck < 0.4 else (0.999, 1.001))
        return f"{part.wanted * factor:.5g} {unit}"
    return part.answer


def answers_of(key: Key, student: str) -> dict[str, str]:
    """Mostly right, with slips, wrong numbers and blanks."""
    chance, typed = random.Random(student), {cells.STUDENT: student}
    pairs = zip(key.questions, key.variants_for(student), strict=True)
    for number, (question, variant) in enumerate(pairs, 1):
        for label, part in zip(question.labels(number, variant), variant.parts, strict=True):
            typed[label] = _attempt(part, chance)
    return typed


def filled(blank: Any, typed: Mapping[str, str]) -> Any:
    """A notebook's JSON, with this text typed into its cells."""
    notebook = copy.deepcopy(blank)
    for cell in notebook["cells"]:
        source = "".join(cell["source"])
        cell["source"] = source + typed.get(cells.label_of(source) or "", "")
    return notebook


def hand_in(path: Path, notebook: Any) -> None:
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text(json.dumps(notebook), encoding="utf-8")


def nbgrader(course: Path, *arguments: str) -> None:
    """Apart from the user's own Jupyter settings."""
    places = ("JUPYTER_CONFIG_DIR", "JUPYTER_DATA_DIR", "JUPYTER_RUNTIME_DIR", "IPYTHONDIR")
    environment = os.environ | dict.fromkeys(places, str(course / ".jupyter"))
    environment["PATH"] = os.pathsep.join([str(Path(sys.executable).parent), os.environ["PATH"]])
    command = [sys.executable, "-m", "nbgrader", *arguments]
    with tempfile.TemporaryDirectory() as sockets:
        if os.name != "nt":  # a TCP port can be lost to another process before the kernel binds it
            command += ["--KernelManager.transport=ipc", f"--KernelManager.ip={sockets}/k"]
        done = subprocess.run(command, cwd=course, env=environment, capture_output=True, text=True)
    if done.returncode:
        raise RuntimeError(done.stderr)
