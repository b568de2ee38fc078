"""A saved table as rows of cells, whatever its encoding and separator."""

import codecs
import csv
import io
import re
import warnings
import zipfile
from collections.abc import Callable, Iterable
from datetime import date, time, timedelta
from pathlib import Path
from typing import Any

from ..notation.errors import InputError
from .values import WITH_UNIT, is_date, is_value

MOST_ROWS = 2_000_000
MOST_BYTES = 300_000_000  # of a file, or of a workbook once unzipped
_MOST_CELLS = 30_000_000
_SAMPLE = 300  # lines from which the separator is chosen
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32-le"),
    (codecs.BOM_UTF32_BE, "utf-32-be"),
    (codecs.BOM_UTF8, "utf-8"),
    (codecs.BOM_UTF16_LE, "utf-16-le"),
    (codecs.BOM_UTF16_BE, "utf-16-be"),
)
_CODE_PAGES = [f"cp{n}" for n in (*range(1250, 1259), 874, 932, 936, 949, 950)]
# The rest of a row, from a quoted cell that runs over a few lines.
_WRAPPED = re.compile(
    r'(?<=[,;\t])"(?:[^"\n]{0,200}\n){1,5}[^"\n]{0,200}(?<![,;\t])"(?:[,;\t].*)?$', re.M
)
_DECLARED = re.compile(r'"?sep=(.)"?[,;\t]*', re.IGNORECASE)
_WORD = re.compile(r'"([^"]*)"|(\S+)')


def rows_of(source: Any, words: bool = False) -> list[list[str]]:
    """Row k is line k + 1 of the file. The source is a path, bytes or an open file.

    With `words`, the table is of names and codes, which are kept as they are shown.
    """
    data = contents_of(source)
    lines = lines_of(data, words)
    return _workbook_rows(data, words) if lines is None else split(lines, words)


def lines_of(data: bytes, words: bool = False) -> list[str] | None:
    """None for a workbook."""
    if data.startswith(b"PK\x03\x04"):
        return None
    if data.startswith(b"\xd0\xcf\x11\xe0"):
        raise InputError("This is an old .xls or a locked workbook. Save it as .xlsx or as CSV.")
    text = text_of(data)
    if text.count("\n") > MOST_ROWS + 100:
        raise _too_long()
    if words:
        text = _WRAPPED.sub(_on_one_line, text)
    return text.rstrip("\x1a\0").split("\n")


def _on_one_line(found: re.Match[str]) -> str:
    """Blank lines follow the row, so that the later ones keep their numbers."""
    return found[0].replace("\n", " ") + "\n" * found[0].count("\n")


def is_in_a_code_page(data: bytes) -> bool:
    """Such a file does not say which, so its letters have been guessed."""
    marked = data.startswith((b"PK", *(mark for mark, _ in _MARKS))) or b"\0" in data[:2000]
    return not marked and data.decode("utf-8", errors="ignore").encode() != data


def text_of(source: Any) -> str:
    return (
        _decoded(contents_of(source))
        .replace("\r\r\n", "\n")
        .replace("\r\n", "\n")
        .replace("\r", "\n")
    )


def _too_long() -> InputError:
    return InputError(f"The table is past the limit of {MOST_ROWS:,} rows. Save a part of it.")


def _too_large() -> InputError:
    return InputError(f"The file is past the limit of {MOST_BYTES // 10**6} MB. Save a part of it.")


def contents_of(source: Any) -> bytes:
    if hasattr(source, "read"):
        source = source.read(MOST_BYTES + 1)
        source = source.encode() if isinstance(source, str) else source
    elif not isinstance(source, bytes | bytearray | memoryview):
        try:
            path = Path(source).expanduser()
            if path.stat().st_size > MOST_BYTES:
                raise _too_large()
            if not path.is_file():
                raise InputError(f"{source} is not a file.")
            source = path.read_bytes()
        except FileNotFoundError:
            raise InputError(f"There is no file {source}. Check its name and folder.") from None
        except OSError as error:
            raise InputError(f"{str(source)[:80]} cannot be read: {error.strerror}.") from None
        except TypeError:
            raise InputError(
                f"Give a file's name in quotes, not {type(source).__name__}."
            ) from None
    if len(source) > MOST_BYTES:
        raise _too_large()
    return bytes(source)


def encoding_of(data: bytes) -> str:
    """One that reads a byte-order mark as a character, so that it can be written back."""
    head = data[:2000]
    encoding = next((name for mark, name in _MARKS if data.startswith(mark)), None)
    if encoding is None and head.count(0) > len(head) / 4:
        encoding = "utf-16-le" if head[1::2].count(0) > head[::2].count(0) else "utf-16-be"
    if encoding is None:
        try:
            data.decode("utf-8")
            encoding = "utf-8"
        except UnicodeDecodeError:
            encoding = _code_page(data)
    return encoding


def _decoded(data: bytes) -> str:
    text = data.decode(encoding_of(data), errors="replace").lstrip("\ufeff")
    if len(re.findall("[\0-\x08\x0e-\x19\ufffd]", text[:2000])) > max(2, len(text[:2000]) / 50):
        raise InputError("This is not text. Save a table as CSV, as text or as an .xlsx workbook.")
    return text


def _code_page(data: bytes) -> str:
    """A stray ° or é is Western. Only whole words tell another alphabet apart."""
    if not re.search(rb"[\x80-\xff]{4}", data[:20_000]):
        return "cp1252"
    from charset_normalizer import from_bytes

    words = b" ".join(re.findall(rb"[A-Za-z]*[\x80-\xff][\x40-\xff]*", data[:20_000]))
    best = from_bytes(words, cp_isolation=_CODE_PAGES).best()
    return best.encoding if best else "cp1252"


def separator_of(lines: list[str], words: bool = False) -> str:
    declared = _DECLARED.fullmatch(lines[0])
    return declared[1] if declared else (_word_separator if words else _separator)(lines)


def split(lines: list[str], words: bool = False) -> list[list[str]]:
    separator = separator_of(lines, words)
    if _DECLARED.fullmatch(lines[0]):
        lines = ["", *lines[1:]]
    if sum(line.count(separator) for line in lines) > _MOST_CELLS * (8 if separator == " " else 1):
        raise InputError(f"The table is past the limit of {_MOST_CELLS:,} cells.")
    return [_cells(line, separator) for line in lines]


def _cells(line: str, separator: str) -> list[str]:
    """Line by line, so that one stray quote cannot swallow the rest of the file."""
    if '"' not in line:
        return line.split(None if separator == " " else separator)
    if separator == " ":
        return [quoted or bare for quoted, bare in _WORD.findall(line)]
    try:
        return next(csv.reader([line], delimiter=separator, skipinitialspace=separator != "\t"))
    except csv.Error:
        return [line[:100]]


def _separator(lines: list[str]) -> str:
    middle = len(lines) // 2
    sample = [
        line for line in lines[max(0, middle - _SAMPLE) :][: 2 * _SAMPLE] if re.search(r"\d", line)
    ]
    for separator in "\t;|":
        if sum(separator in line.strip() for line in sample) > len(sample) / 2:
            return separator

    def score(separator: str) -> float:
        rows = [[cell for cell in _cells(line, separator) if cell.strip()] for line in sample]
        return sum(sum(map(_is_one_value, row)) / len(row) for row in rows if row[1:])

    return max(", ", key=score)


def _word_separator(lines: list[str]) -> str:
    """A name holds spaces, and perhaps a comma, so those come last."""
    sample = [line for line in lines if line.strip()][-_SAMPLE:]
    for separator in "\t;|,":
        if sum(separator in line for line in sample) > len(sample) / 2:
            return separator
    spaced = sum(bool(re.search(r"\d\s+[^\W\d]|[^\W\d]{2}\s+\w*\d", line)) for line in sample)
    return " " if spaced > len(sample) / 2 else "\t"


def _is_one_value(cell: str) -> bool:
    """Not 5 2, cut from 1,5 2,5 at its commas, nor 1, cut from 1, 2 at its space."""
    return (
        is_date(cell)
        or bool(WITH_UNIT.fullmatch(cell))
        or (is_value(cell) and not re.search(r"\d +\d|,$", cell))
    )


def _workbook_rows(data: bytes, words: bool) -> list[list[str]]:
    import openpyxl

    try:
        _check_workbook_size(data)
        with warnings.catch_warnings(action="ignore"):  # about styles and extensions
            book = openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=True)
            sheets = {}
            for sheet in book.worksheets:
                sheet.reset_dimensions()  # some programs state them wrongly
                rows = sheet.iter_rows(values_only=not words)
                sheets[sheet.title] = _sheet_rows(rows, _as_shown if words else _written)
    except InputError:
        raise
    except Exception as error:  # openpyxl has no error of its own for a damaged file
        raise InputError("This workbook is damaged, or is not .xlsx. Save it again.") from error
    counts = {
        name: sum(map(any if words else _has_numbers, sheets[name][:1000])) for name in sheets
    }
    filled = [name for name, count in counts.items() if count > (0 if words else 4)]
    if len(filled) > 1:
        raise InputError(
            f"This workbook has tables on several sheets: {', '.join(filled)}. "
            "Save the one that you want by itself."
        )
    return sheets[max(counts, key=counts.__getitem__)] if sheets else []


def _has_numbers(row: list[str]) -> bool:
    return sum(map(is_value, row)) > 1


def _check_workbook_size(data: bytes) -> None:
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        if sum(member.file_size for member in archive.infolist()) > MOST_BYTES:
            raise _too_large()


def _sheet_rows(rows: Iterable[tuple[Any, ...]], write: Callable[[Any], str]) -> list[list[str]]:
    found, cells = [], 0
    for row in rows:
        found.append([write(cell) for cell in row])
        cells += len(row)
        if len(found) > MOST_ROWS or cells > _MOST_CELLS:
            raise _too_long()
    return found


def _as_shown(cell: Any) -> str:
    """A whole number keeps the leading zeros of a format such as 00000."""
    if type(cell.value) in (int, float) and cell.value == int(cell.value):
        pattern = cell.number_format or ""
        return str(int(cell.value)).zfill(len(pattern) if set(pattern) == {"0"} else 0)
    return "" if cell.value is None else str(cell.value)


def _written(value: Any) -> str:
    if isinstance(value, date | time):
        return value.isoformat()
    if isinstance(value, timedelta):
        minutes, seconds = divmod(value.total_seconds(), 60)
        return f"{minutes // 60:.0f}:{minutes % 60:02.0f}:{seconds:09.6f}"
    if isinstance(value, float):
        return f"{value:.17e}"  # which cannot be taken for a number with a thousands point
    return "" if value is None else str(value)
