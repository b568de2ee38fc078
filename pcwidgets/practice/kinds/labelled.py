"""Text that gives several named things, such as Kc = 2, tau_I = 5."""

import re
from collections.abc import Mapping
from itertools import pairwise

from ...notation import limits
from ...notation.characters import to_keyboard
from ...notation.errors import InputError


def labelled(text: str, patterns: Mapping[str, str], guide: str) -> dict[str, str]:
    """The text that follows each name. `patterns` gives the ways of spelling each."""
    if len(text) > limits.LENGTH:
        raise InputError(f"The text is past the limit of {limits.LENGTH} characters.")
    plain = to_keyboard(text)[0]
    names = "|".join(f"(?P<{name}>{pattern})" for name, pattern in patterns.items())
    marks = list(re.finditer(rf"(?<![a-z])(?:{names})(?![a-z])\s*[=:]?", plain, re.IGNORECASE))
    if not marks or plain[: marks[0].start()].strip():
        raise InputError(f"Type {guide}.")
    found = {
        str(mark.lastgroup): re.sub(r"(?:[\s;,]|\band\b)+$", "", plain[mark.end() : end].strip())
        for mark, (_, end) in zip(
            marks, pairwise([*(m.start() for m in marks), len(plain)]), strict=True
        )
    }
    if len(found) < len(marks):
        raise InputError(f"Something is given twice. Type {guide}.")
    return found
