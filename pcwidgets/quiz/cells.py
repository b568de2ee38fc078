"""The cells in which a student types. They are plain text under a first line that names them."""

import re

STUDENT = "student"  # the label of the cell for the ID; an answer's is such as 2b

_FIRST_LINE = re.compile(r"\s*%%\s*(?:answer\s+(\d+[a-z])|(student))\b", re.IGNORECASE)
_LEAD = re.compile(r"^\s*(?:answer|your id)\s*:", re.IGNORECASE | re.MULTILINE)


def blank(label: str) -> str:
    return "%%student\nYour ID: " if label == STUDENT else f"%%answer {label}\nAnswer: "


def label_of(source: str) -> str | None:
    found = _FIRST_LINE.match(source)
    return (found[1] or found[2]).lower() if found else None


def typed_in(source: str) -> str:
    """
    >>> typed_in("%%answer 1a\\nAnswer: 12 s\\n"), typed_in('%%student\\nYour ID:\\n"ab12"')
    ('12 s', 'ab12')
    """
    first = _FIRST_LINE.match(source)
    text = _LEAD.sub("", source[first.end() :] if first else source).strip()
    return (
        text[1:-1].strip() if len(text) > 1 and text[0] in "\"'“" and text[-1] in "\"'”" else text
    )
