"""The class report: what needs a look, the scores by question, and the commonest slips."""

import re
from collections import Counter
from collections.abc import Iterable, Sequence
from html import escape
from statistics import mean, median
from urllib.parse import quote

from ..measurements.roster import same_id
from .gradebook import points
from .grading import Result
from .key import Key
from .pages import page, prose

_SLIPS = 15
_ROW, _LEFT, _BAR = 26, 330, 330  # pixels


def report(key: Key, results: list[Result], notes: Sequence[str]) -> bytes:
    ranked = sorted((r for r in results if r.questions), key=lambda r: r.total or 0)
    graded = list({same_id(result.id): result for result in ranked}.values())  # the best of each
    counts = Counter(result.status for result in results)
    body = [
        "<p>" + ", ".join(f"{status}: {n}" for status, n in counts.items()).capitalize() + ".</p>"
    ]
    if totals := [result.total or 0 for result in graded]:
        body.append(
            f"<p>Out of {points(key.points)}, the mean is <b>{points(mean(totals))}</b> and the "
            f"median {points(median(totals))}. Totals run from {points(min(totals))} to "
            f"{points(max(totals))}.</p>"
        )
        body += ["<h2>Mean score by question</h2>", _chart(key, graded)]
        body += ["<h2>The commonest slips</h2>", _slips(key, graded)]
    flagged = [
        [_who(r), points(r.total) or r.status, escape(r.file), "<br>".join(map(escape, r.notes))]
        for r in results
        if r.notes and r.file
    ]
    body.append("<h2>For you to look at</h2>")
    body += [f"<p>{escape(note)}</p>" for note in notes]
    body.append(
        _table(["Student", "Total", "File", "Why"], flagged, (0, 1))
        or "<p>No file is in doubt.</p>"
    )
    if absent := [escape(f"{r.id} {r.name}".strip()) for r in results if not r.file]:
        body.append(f"<p><b>No submission:</b> {'; '.join(absent)}</p>")
    if graded:
        body += ["<h2>Part by part</h2>", _parts(key, graded)]
    return page(f"{key.title}: class report", "\n".join(body))


def _who(result: Result) -> str:
    id = escape(result.id[:24])
    link = f'<a href="{quote(result.page)}">{id}</a>' if result.page else id
    return f"{link}<br>{escape(result.name[:24])}"


def _table(heads: Sequence[str], rows: Iterable[Sequence[str]], short: Sequence[int] = ()) -> str:
    opening = ["<td class=short>" if k in short else "<td>" for k in range(len(heads))]
    body = "".join(
        "<tr>"
        + "".join(f"{td}{cell}</td>" for td, cell in zip(opening, row, strict=True))
        + "</tr>\n"
        for row in rows
    )
    return body and f"<table><tr>{''.join(f'<th>{h}</th>' for h in heads)}</tr>\n{body}</table>"


def _chart(key: Key, graded: list[Result]) -> str:
    bars = []
    for k, question in enumerate(key.questions):
        average, y = mean(result.questions[k].score for result in graded), k * _ROW
        share, place = average / question.points, f'x="{_LEFT}" y="{y + 4}" height="{_ROW - 8}"'
        bars.append(
            f'<text y="{y + 18}">{k + 1}. {escape(question.title[:42])}</text>'
            f'<rect class="track" {place} width="{_BAR}"/><rect '
            f'{place} width="{_BAR * share:.1f}"/>'
            f'<text x="{_LEFT + _BAR + 8}" y="{y + 18}">{100 * share:.0f} %, '
            f"{points(average)} of {points(question.points)}</text>"
        )
    box = f"0 0 {_LEFT + _BAR + 150} {_ROW * len(bars)}"
    return (
        f'<svg viewBox="{box}" role="img" aria-label="Mean score by question">{"".join(bars)}</svg>'
    )


def _slips(key: Key, graded: list[Result]) -> str:
    counts: Counter[tuple[str, str]] = Counter()
    examples: dict[tuple[str, str], str] = {}
    for k, question in enumerate(key.questions):
        for result in graded:
            for label, found in zip(question.labels(k + 1), result.questions[k].marks, strict=True):
                if found.is_slip:  # the same slip, whatever the student's numbers
                    slip = label, re.sub(r"[-−]?[\d.]*\d", "#", found.comment)
                    counts[slip] += 1
                    examples.setdefault(slip, found.comment)
    rows = ([str(n), slip[0], prose(examples[slip])] for slip, n in counts.most_common(_SLIPS))
    heads = ["Students", "Part", "What one of them was told"]
    return _table(heads, rows, (0, 1)) or "<p>No answer matched a known slip.</p>"


def _parts(key: Key, graded: list[Result]) -> str:
    statuses, rows = ("right", "follows", "rough", "wrong", "blank", "unreadable"), []
    for k, question in enumerate(key.questions):
        for index, label in enumerate(question.labels(k + 1)):
            counts = Counter(result.questions[k].marks[index].status for result in graded)
            rows.append([label, *(str(counts[status]) for status in statuses)])  # type: ignore[index]
    return _table(
        ["Part", "Right", "Followed an error", "Too few figures", "Wrong", "Blank", "Unreadable"],
        rows,
    )
