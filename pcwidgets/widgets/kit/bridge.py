"""What ipywidgets cannot do, done by one script for a whole panel. The script is in page/."""

from collections.abc import Callable
from importlib.resources import files
from typing import Any

import anywidget
import ipywidgets as ipw
import traitlets


def joined(folder: str) -> str:
    """The text of all the files in one of the kit's folders."""
    found = sorted(files(__package__).joinpath(folder).iterdir(), key=lambda file: file.name)
    return "\n".join(file.read_text(encoding="utf-8") for file in found)


class Bridge(anywidget.AnyWidget):
    """It looks after the panel that it stands in, and can be its Full screen button."""

    _esm = joined("page")
    offers_full_screen = traitlets.Bool(False).tag(sync=True)


def listen(part: ipw.DOMWidget, heard: Callable[..., object]) -> None:
    """Calls `heard` with the page's keywords, when something is clicked or typed in the part."""

    def received(_: object, content: dict[str, Any], __: object) -> None:
        heard(**content)

    part.add_class(f"pcw-to-{part.model_id}").on_msg(received)


def spoken(part: ipw.DOMWidget) -> Any:
    """A screen reader reads out whatever is put into it."""
    return part.add_class("pcw-live")
