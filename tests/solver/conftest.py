import json
from pathlib import Path


def pytest_generate_tests(metafunc):
    """A test that takes `loop_case` runs for each `loop` row of the cases beside it."""
    folder = Path(metafunc.module.__file__).parent
    path = folder / f"{folder.name}_cases.json"
    cases = json.loads(path.read_text(encoding="utf-8")) if path.exists() else {}
    for name, rows in cases.items():
        if f"{name}_case" in metafunc.fixturenames:
            ids = [str(next(iter(row.values()))) for row in rows]
            metafunc.parametrize(f"{name}_case", rows, ids=ids)
