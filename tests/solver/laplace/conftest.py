import json
from pathlib import Path

CASES = json.loads(Path(__file__).with_name("laplace_cases.json").read_text(encoding="utf-8"))


def pytest_generate_tests(metafunc):
    """A test that takes `laplace_case`, for example, is run for each of those rows."""
    for name, rows in CASES.items():
        if f"{name}_case" in metafunc.fixturenames:
            ids = [row.get("text") or row["equations"] for row in rows]
            metafunc.parametrize(f"{name}_case", rows, ids=ids)
