"""A student's feedback page. It says nothing of any other student."""

from html import escape

from ..notation.prose import error_as_html
from ..practice.problems.marking import Mark
from ..practice.problems.variant import LETTERS, Part
from .gradebook import points
from .grading import Result
from .key import Key
from .pages import page, prose

_VERDICTS = {
    "right": "✓ Right.",
    "follows": "✓ Credited.",
    "rough": "≈ Too few figures to earn the mark.",
    "wrong": "✗ Not right.",
    "blank": "✗ No answer was found.",
    "unreadable": "? This could not be read, so your instructor has been told.",
}


def feedback(key: Key, result: Result) -> bytes:
    who = escape(f"{result.name} ({result.id})" if result.name else result.id)
    body = [f"<p>{who}: <b>{points(result.total)} of {points(key.points)}</b></p>"]
    if result.notes:
        body.append("<p>This is provisional, until your instructor has looked at it.</p>")
    for number, (question, marked) in enumerate(
        zip(key.questions, result.questions, strict=True), 1
    ):
        earned = f"{points(marked.score)} of {points(question.points)}"
        body.append(f"<h2>{number}. {escape(question.title)}: {earned}</h2>")
        body.append(f"<p>{prose(marked.variant.story)}</p>")
        body += map(_part, LETTERS, marked.variant.parts, marked.answers, marked.marks)
    return page(key.title, "\n".join(body))


def _part(letter: str, part: Part, typed: str, found: Mark) -> str:
    comment = (error_as_html if found.status == "unreadable" else prose)(found.comment)
    read = found.reading and f", read as {prose(found.reading)}"
    lines = [f"You typed <code>{escape(typed)}</code>{read}"] * bool(typed)
    lines.append(f"<b>{_VERDICTS[found.status]}</b> {comment}")
    lines += [prose(part.worked)] * (found.status != "right")
    inside = "".join(f"<p>{line}</p>" for line in lines)
    return (
        f"<p><b>({letter})</b> {prose(part.question)}</p>"
        f'<div class="mark{" earned" * found.earned}">{inside}</div>'
    )
