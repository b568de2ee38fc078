"""The box that a worksheet's answers are typed in. Only Enter or Check hands one in."""

from collections.abc import Callable
from importlib.resources import files

import anywidget
import traitlets

from ..kit.bridge import listen


class AnswerBox(anywidget.AnyWidget):
    _esm = files(__package__).joinpath("answer_box.js").read_text(encoding="utf-8")
    label = traitlets.Unicode().tag(sync=True)
    placeholder = traitlets.Unicode("type, then Enter").tag(sync=True)

    def __init__(self, submit: Callable[[str], object]) -> None:
        super().__init__()
        listen(self.add_class("pcw-answer"), lambda typed: submit(typed))

    def give_back(self, text: str) -> None:
        """For mending, unless the student has begun again. No text empties the box."""
        self.send({"text": text})
