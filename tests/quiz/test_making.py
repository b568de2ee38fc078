import json
import re
from pathlib import Path

import nbformat
import pytest

import pcwidgets as pc
from pcwidgets.quiz import paper
from pcwidgets.quiz.definition import read_definition
from pcwidgets.quiz.key import read_key
from tools.refresh_lectures import EXERCISES

SAMPLE = Path(__file__).with_name("samples") / "1" / "quiz.toml"
ONE = 'variants = 2\n[[question]]\nproblem = "relay_test"\n'


def test_the_notebook_holds_no_answers(quiz):
    notebook = nbformat.read(quiz.folder / "quiz.ipynb", as_version=4)
    nbformat.validate(notebook)
    packed = paper.unpack(notebook.cells[1].source.split('"""')[1])
    parts = [p for q in packed["questions"] for v in q["variants"] for p in v["parts"]]
    assert {name for part in parts for name in part} == {"question", "kind", "figures"}
    text = json.dumps([packed, notebook], ensure_ascii=False)
    for part in (p for q in quiz.key.questions for v in q.variants for p in v.parts):
        for secret in (part.answer, part.solution, *part.hints, *(s.why for s in part.slips)):
            assert len(secret) < 10 or json.dumps(secret, ensure_ascii=False)[1:-1] not in text
    assert "<answer>" not in notebook.cells[0].source


def test_an_id_always_gets_the_same_numbers_and_others_get_others(quiz):
    assert quiz.key.variants_for("ab12") == quiz.key.variants_for("  AB12\u00a0")
    assert len({tuple(quiz.key.variants_for(f"s{k}")) for k in range(30)}) > 27


def test_a_key_is_never_overwritten(quiz, run):
    (quiz.folder / "quiz.ipynb").unlink()
    before = (quiz.folder / "key.json").read_bytes()
    result = run("make", SAMPLE, "--out", quiz.folder)
    assert (result.exit_code, "key.json is there already" in result.output) == (1, True)
    assert (quiz.folder / "key.json").read_bytes() == before
    assert not (quiz.folder / "quiz.ipynb").exists()


@pytest.mark.parametrize(("seed", "count"), [("", 2), ("seed = 5\n", 1)])
def test_only_a_seed_makes_the_same_quiz_again(run, tmp_path, seed, count):
    for encoding in ("utf-8-sig", "utf-16"):
        (tmp_path / "q.toml").write_text(seed + ONE, encoding, newline="\r\n")
        assert run("make", tmp_path / "q.toml", "--out", tmp_path / encoding).exit_code == 0
    assert len({read_key(tmp_path / name).id for name in ("utf-8-sig", "utf-16")}) == count


def test_a_code_page_is_not_guessed(run, tmp_path):
    (tmp_path / "q.toml").write_text('seed = 1\ntitle = "Część 1"\n' + ONE, "cp1250")
    result = run("make", tmp_path / "q.toml", "--out", tmp_path / "out")
    assert re.search("line 2 .* UTF-8", result.output)
    assert not (tmp_path / "out").exists()


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("title = Quiz", "not valid TOML"),
        ('title = "x"', r"\[\[question\]\]"),
        ("version = 99\n" + ONE, "later pcwidgets"),
        ('titel = "x"\n' + ONE, "titel has no meaning"),
        (ONE + "points = -1", "points of question 1"),
        (ONE + 'points = "3"', "must be a number"),
        (ONE.replace("relay_test", "relay"), "Did you mean relay_test"),
        (ONE.replace("= 2", "= 0"), "variants must be"),
        (ONE + 'file = "none.py"', "no Python file"),
        (ONE + 'file = "broken.py"', "broken.py, line 1: NameError"),
        (ONE + 'file = "fails.py"', "fails.py, line 3: ZeroDivisionError"),
    ],
)
def test_a_faulty_quiz_file_is_explained_and_nothing_is_written(run, tmp_path, text, words):
    (tmp_path / "broken.py").write_text("oops")
    (tmp_path / "fails.py").write_text(
        "import pcwidgets as pc\n@pc.problem('x')\ndef relay_test(p): 1/0"
    )
    (tmp_path / "q.toml").write_text(text)
    result = run("make", tmp_path / "q.toml", "--out", tmp_path / "out")
    assert (result.exit_code, (tmp_path / "out").exists()) == (1, False)
    assert re.search(words, result.output)


@pytest.mark.parametrize("name", ["dynamics", "stability_and_tuning", "final"])
def test_the_shipped_quizzes_can_be_made(run, tmp_path, name):
    path = EXERCISES / "quizzes" / f"{name}.toml"
    (tmp_path / path.name).write_text("variants = 2\n" + path.read_text("utf-8"), "utf-8")
    assert run("make", tmp_path / path.name, "--out", tmp_path).exit_code == 0
    assert read_key(tmp_path).points == sum(points for _, points in read_definition(path).questions)


def test_a_key_can_be_corrected_after_the_sitting(run, tmp_path):
    (tmp_path / "q.toml").write_text(ONE)
    run("make", tmp_path / "q.toml", "--out", tmp_path / "first")
    first = read_key(tmp_path / "first")
    (tmp_path / "q.toml").write_text(f'seed = "{first.seed}"\n{ONE}points = 9')
    run("make", tmp_path / "q.toml", "--out", tmp_path / "second")
    assert (read_key(tmp_path / "second").id, read_key(tmp_path / "second").points) == (first.id, 9)


@pytest.mark.parametrize("points", ["NaN", "Infinity", "-1"])
def test_a_key_with_impossible_points_is_refused(tmp_path, points):
    text = (Path(__file__).parent / "samples/1/key.json").read_text("utf-8")
    (tmp_path / "key.json").write_text(text.replace('"points": 10.0', f'"points": {points}'))
    with pytest.raises(pc.InputError, match="is damaged"):
        read_key(tmp_path)
