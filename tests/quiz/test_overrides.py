import html
import re
import shutil
from collections import Counter
from pathlib import Path

import pytest

from tools.simulated_class import filled
from tools.simulated_platforms import SIMULATED, people, zipped

SAMPLES = Path(__file__).with_name("samples")


@pytest.fixture
def sat(quiz):
    quiz.hand_in("a.ipynb", quiz.notebook("0012"))
    quiz.hand_in("b.ipynb", quiz.notebook("b", _1b="3 or 4", _2c=""))
    (quiz.inbox / "c.pdf").write_bytes(b"%PDF")
    quiz.roster = "--roster", quiz.save("class.csv", b"ID\n0012\nb\nc")
    return quiz


@pytest.mark.parametrize(
    ("lines", "totals", "out_of", "status"),
    [
        ([], ("25", "19", ""), "25", "check"),
        (["b,Q1b,right"], ("25", "24", ""), "25", "graded"),
        (["B,1b,2.5", "12,q1(a),wrong"], ("20", "21.5", ""), "25", "graded"),
        (["b.ipynb,Q1,50%"], ("25", "19", ""), "25", "graded"),
        (["b,accept"], ("25", "19", ""), "25", "graded"),
        (["b,total,7", "c,total,20"], ("25", "7", "20"), "25", "graded"),
        (["c.pdf,owner,c", "c,total,100%"], ("25", "19", "25"), "25", "check"),
        (["everyone,Q1,drop"], ("15", "14", ""), "15", "graded"),
        (["Everyone,Q1b,drop", "everyone,Q2,right"], ("20", "20", ""), "20", "graded"),
        (["everyone,Q1b,right", "b,Q1b,1"], ("25", "20", ""), "25", "graded"),
        (["a.ipynb,owner,c"], ("", "19", "25"), "25", "check"),
        (["a.ipynb,owner,nobody"], ("", "19", ""), "25", "check"),
    ],
)
def test_what_each_line_does(sat, lines, totals, out_of, status):
    sat.overrule(*lines)
    before = (sat.folder / "overrides.csv").read_bytes()
    rows = sat.by_id(*sat.roster)
    assert tuple(rows[id]["total"] for id in ("0012", "b", "c")) == totals
    assert (rows["b"]["out_of"], rows["b"]["status"]) == (out_of, status)
    assert (sat.folder / "overrides.csv").read_bytes() == before


@pytest.mark.parametrize(
    "data",
    [
        "who;what;value;comment\r\nb;Q1b;2,5;Très bien, <b>$x$\r\n;;;\r\n".encode("utf-8-sig"),
        "Week 5\n\nWho\tWhat\tValue\tComment\nb\tQ1b\t2.5\tTrès bien, <b>$x$".encode("utf-16"),
        'who,what,value,comment\n"b,Q1b,2.5,""Très bien, <b>$x$""",,,'.encode(),
        'who;what;value;comment\nb,Q1b,2.5,"Très bien, <b>$x$";;;'.encode(),
        'what,who,comment,value,my notes\n1b,b,"Très bien, <b>$x$",50%,asked'.encode(),
    ],
)
def test_the_file_as_a_spreadsheet_saves_it(sat, data):
    (sat.folder / "overrides.csv").write_bytes(data)
    rows = sat.by_id(*sat.roster)
    assert rows["b"]["total"] == "21.5"
    assert "Très bien, &lt;b&gt;$x$" in (sat.folder / rows["b"]["feedback"]).read_text("utf-8")
    assert "Très" not in (sat.folder / rows["0012"]["feedback"]).read_text("utf-8")


@pytest.mark.parametrize(
    ("lines", "words"),
    [
        (["d,total,1"], "no student or file “d”"),
        (["b,Q9,1"], "has no Q9"),
        (["b,Q1b,6"], "more than the 5 points"),
        (["b,Q1b,02-Jan"], "is not a mark"),
        (["b,Q1b,2,5"], "2.5 with a decimal point"),
        (["b,Q1b,2,Good, but late"], "under no heading"),
        (["b,Q1b"], "value is missing"),
        (["b,totl,1"], "has no meaning"),
        (["b,Q1,drop"], "only be dropped for everyone"),
        (["everyone,total,1"], "for one student"),
        (["c,Q1,1"], "Give a total"),
        (["c.pdf,owner,d"], "not one student's ID"),
        (["b.ipynb,counts", "c.pdf,owner,b", "c.pdf,counts"], "counts another file"),
        (["b,owner,c"], "Name the file"),
        (["b,numbers,versions 1"], "each of the 7 questions"),
        (["0012,numbers,12"], "leading zeros"),
        (["1.2E+11,total,1"], "rounded an ID"),
        (["b,total,1", "b.ipynb,total,2"], "row 2 says otherwise"),
        ([f"everyone,Q{n},drop" for n in range(1, 8)], "every question is dropped"),
    ],
)
def test_a_faulty_line_is_named_and_nothing_is_written(sat, run, lines, words):
    sat.overrule(*lines)
    result = run("grade", sat.folder, sat.inbox, *sat.roster)
    assert (result.exit_code, words in result.output, "of overrides.csv" in result.output) == (
        1,
        True,
        True,
    ), result.output
    assert not any((sat.folder / name).exists() for name in ("grades.csv", "feedback"))


@pytest.mark.parametrize(
    ("name", "data", "words"),
    [
        ("overrides.xlsx", b"PK", "Only overrides.csv is read"),
        ("overrides.csv", b"b,total,1", "must start with the headings"),
        ("overrides.csv", b"who,what,value,comment,pcwidgets overrides version 2", "A later"),
        ("overrides.csv", b"who,what,value,comment\nb,,,Cz\xea\x9c\xe6", "CSV UTF-8"),
    ],
)
def test_a_file_that_could_be_misread_is_refused(sat, run, name, data, words):
    (sat.folder / name).write_bytes(data)
    assert words in run("grade", sat.folder, sat.inbox).output


def test_the_first_line_offered_for_each_doubt_settles_it(small):
    everyone, canvas = people(8), SIMULATED["Canvas"]
    own = small.key.variants_for("s004")[0]
    other = next(
        x for x in "abcdefgh" if small.key.variants_for(x)[0].values["tau"] != own.values["tau"]
    )
    shown = small.notebook("s0003", _student="s003")
    shown["cells"][4]["outputs"] = [{"metadata": {"pcwidgets": {"student": "s0003"}}}]
    notebooks = [
        small.notebook("s008"),
        small.notebook("s002", _1a="= 3 or 4;=5"),
        shown,
        small.notebook(other, _student="s004"),
        filled(small.blank, {"student": "s005"}),
        small.notebook("s006", _student=""),
        small.notebook("s007"),
    ]
    files = {
        canvas.name(x, 1, 'q, "1".ipynb'): y for x, y in zip(everyone, notebooks, strict=False)
    }
    files[canvas.name(everyone[6], 1, "q.ipynb")] = small.notebook("s007", _1b="")
    source, roster = (
        small.save("d.zip", zipped(files)),
        small.save("e.csv", canvas.export(everyone)),
    )
    rows = small.by_id("--roster", roster, source=source)
    assert Counter(row["status"] for row in rows.values()) == {
        "check": 6,
        "not graded": 1,
        "no submission": 1,
    }
    report = (small.folder / "report.html").read_text("utf-8")
    assert "Typed: <code>= 3 or 4;=5</code>" in report
    firsts = re.findall(r'<table><tr><td>[^<]*</td><td><code class="line">([^<]*)', report)
    with (small.folder / "overrides.csv").open("a", encoding="utf-8") as file:
        file.write("\n".join(map(html.unescape, firsts)))
    rows = small.by_id("--roster", roster, source=source)
    assert [row["status"] for row in rows.values()] == ["graded"] * 7 + ["no submission"]
    assert [rows[f"s00{k}"]["total"] for k in (1, 3, 4, 5, 6, 7)] == ["4", "4", "4", "0", "4", "4"]


def test_feedback_does_not_go_to_the_uploader_of_someone_elses_file(small):
    everyone, canvas = people(2), SIMULATED["Canvas"]
    name = canvas.name(everyone[0], 1, "q.ipynb")
    small.overrule(f"{name},owner,s002")
    source = small.save("d.zip", zipped({name: small.notebook("s002")}))
    rows = small.by_id("--roster", small.save("e.csv", canvas.export(everyone)), source=source)
    assert [row["total"] for row in rows.values()] == ["", "4"]
    assert not (small.folder / "upload" / "feedback.zip").exists()


def test_version_1_is_read(run, graded, tmp_path):
    for name in ("key.json", "overrides.csv"):
        shutil.copy(SAMPLES / "3" / name, tmp_path)
    assert run("grade", tmp_path, SAMPLES / "3" / "submissions").exit_code == 0
    rows = [(row["id"], row["total"], row["out_of"]) for row in graded(tmp_path)]
    assert rows == [("s1", "12", "20"), ("s2", "10.67", "20")]
