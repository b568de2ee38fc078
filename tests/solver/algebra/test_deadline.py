import time
from concurrent.futures import ThreadPoolExecutor

import pytest

import pcwidgets as pc
from pcwidgets.notation import limits

ENDLESS = "1/((s+a)^10(s+b)^10(s^2+c s+d)^5)"


@pytest.mark.parametrize("elsewhere", [False, True], ids=["main thread", "another thread"])
def test_endless_algebra_is_stopped_and_leaves_the_solver_working(monkeypatch, elsewhere):
    with monkeypatch.context() as patch, pytest.raises(pc.InputError, match="was stopped"):
        patch.setattr(limits, "SECONDS", 0.3)
        if elsewhere:
            with ThreadPoolExecutor() as pool:
                pool.submit(pc.inverse_laplace, ENDLESS).result()
        else:
            pc.inverse_laplace(ENDLESS)
    assert pc.inverse_laplace("1/s^2").result == pc.parse("t")


def test_nothing_is_interrupted_after_a_call_has_ended(monkeypatch):
    monkeypatch.setattr(limits, "SECONDS", 0.2)
    assert pc.routh([1, 2, 3]).is_stable
    end = time.process_time() + 0.5
    while time.process_time() < end:
        pass
