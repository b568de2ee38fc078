import dataclasses

import control
import numpy as np
import pandas as pd
import pytest
import sympy as sp

import pcwidgets as pc
from pcwidgets.solver.interaction.pairing import nearest_to_one, pairings
from pcwidgets.solver.interaction.relative_gains import steady_gains

# The gains, the array, and the index of each pairing in dictionary order.
CASES = [
    (
        [[12.8, -18.9], [6.6, -19.4]],
        [[2.009387, -1.009387], [-1.009387, 2.009387]],
        [0.4976643, -0.9907007],
    ),
    ([[-2.0, 1.5], [1.5, 2.0]], [[0.64, 0.36], [0.36, 0.64]], [1.5625, 2.777778]),
    ([[1, 2], [3, 4]], [[-2, 3], [3, -2]], [-0.5, 0.3333333]),
    (
        [[0.66, -0.61, -0.0049], [1.11, -2.36, -0.012], [-34.68, 46.2, 0.87]],
        [
            [1.961816, -0.6648133, -0.2970023],
            [-0.6699217, 1.892134, -0.2222125],
            [-0.2918939, -0.2273209, 1.519215],
        ],
        [0.3720954, -1.378041, -0.8559677, 1.986275, 2.006635, -1.25731],
    ),
]


@pytest.mark.parametrize(("K", "array", "indices"), CASES)
def test_known_plants(K, array, indices):
    found, array = pc.relative_gains(K), np.array(array)
    assert found.array == pytest.approx(array, rel=1e-6)
    assert found.niederlinski == pytest.approx(indices[0], rel=1e-6)
    for pairing, index in zip(pairings(steady_gains(K)), indices, strict=True):
        assert pairing.niederlinski == pytest.approx(index, rel=1e-6)
        paired = array[range(len(K)), pairing.inputs]
        assert [*map(float, pairing.relative)] == pytest.approx(paired, rel=1e-6)


@pytest.mark.parametrize("n", range(1, 7))
def test_random_tables_agree_with_numpy_in_any_units(n):
    chance = np.random.default_rng(n)
    for _ in range(4):
        K = chance.normal(size=(n, n))
        rows, columns = 10 ** chance.uniform(-100, 100, (2, n))
        for table in (K, rows[:, None] * K * columns):
            found = pc.relative_gains(table)
            assert found.array == pytest.approx(K * np.linalg.inv(K).T, rel=1e-8)
            assert found.niederlinski == pytest.approx(np.linalg.det(K) / K.diagonal().prod())


@pytest.mark.parametrize(
    "K",
    [
        ((1, 2), (3, 4)),
        [np.array([1, 2]), np.array([3.0, 4.0])],
        sp.Matrix([[1, 2], [3, 4]]),
        pd.DataFrame({"reflux": [1, 3], "steam": [2, 4]}),
        [["e^(-s)/(5s+1)", "4/(s+2)"], [pc.tf([3], [2, 1]), control.tf([8], [1, 2])]],
        control.ss(-np.eye(2), [[1, 2], [3, 4]], np.eye(2), 0),
    ],
)
def test_every_kind_of_table(K):
    assert pc.relative_gains(K) == pc.relative_gains([[1, 2], [3, 4]])


def test_zeros():
    one_way = pc.relative_gains([[0.1, 0, "0"], [70, 0.3, "s/(s+1)"], [0.7, -9, 3]])
    assert one_way.array.tolist() == np.eye(3).tolist()
    crossed = pc.relative_gains([[0, 2], [3, 1]])
    assert (crossed.array.tolist(), crossed.niederlinski) == ([[0, 1], [1, 0]], None)
    assert repr(crossed).endswith("index none") and r"\text{none}" in crossed._repr_latex_()
    assert pc.relative_gains([[1e-200, 1], [1, 1e-200]]).niederlinski == -np.inf


def test_the_result_is_frozen_and_typeset():
    found = pc.relative_gains([[1, 2], [3, 4]])
    found.array[0, 0] = 9
    assert r"{bmatrix}-2 & 3 \\ 3 & -2\end" in found._repr_latex_()
    with pytest.raises(dataclasses.FrozenInstanceError):
        found.niederlinski = 1


def test_a_nearly_singular_table_is_still_solved():
    assert pc.relative_gains([[1, 1], [1, 1.000000001]]).array[0, 0] == 1_000_000_001


@pytest.mark.parametrize(
    ("K", "words"),
    [
        ([[1, 2], [2, 4]], "singular"),
        ([[0.1 * 3, 0.1], [3, 1]], "singular"),
        (np.outer([1 / 3, 1 / 7, 1 / 11], [np.pi, np.e, 1 / 13]), "singular"),
        (np.float32([[0.1, 0.3], [0.7, 2.1]]), "singular"),
        ([[1, 2], [0, 0]], "no input moves output 2"),
        ([[0, 2], [0, 1]], "input 1 moves no output"),
        ([[1, 2], [3]], "row 1 has 2 and row 2 has 1"),
        ([[1, 2, 3], [4, 5, 6]], "2 × 3"),
        ([[1, "2/s"], [3, 4]], "row 1, column 2 integrates"),
        ([[1, 2], [np.nan, 4]], "row 2, column 1 must be a finite"),
        ([[1, 2], [3, np.inf]], "finite"),
        ([[1j, 2], [3, 4]], "real"),
        ([[None, 2], [3, 4]], "not None"),
        ([[1, 2], [3, "K/(s+1)"]], "row 2, column 2: No value"),
        (np.ones((2, 2, 2)), "there is a list"),
        (np.eye(41), "at most 40"),
        *((K, "list of rows") for K in (3, "12", ["12", "34"], [1, 2], [], [[]], {1: 2})),
    ],
)
def test_refusals(K, words):
    with pytest.raises(pc.InputError, match=words):
        pc.relative_gains(K)


@pytest.mark.parametrize(
    ("K", "best"),
    [
        ([[1, 2], [3, 4]], [(1, 0)]),
        ([[-2, 1.5], [1.5, 2]], [(0, 1)]),
        ([[1, 1], [1, -1]], [(0, 1), (1, 0)]),
        ([[3, -3, 4], [3, -2, 2], [1, -3, 5]], []),
    ],
)
def test_the_pairing_nearest_to_one(K, best):
    assert [x.inputs for x in nearest_to_one(pairings(steady_gains(K)))] == best
