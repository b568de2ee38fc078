"""Diagrams of every shape, against Bromwich's integral, closed forms and Nyquist's count."""

import math
import random

import control
import numpy as np
import pytest
import sympy as sp

import pcwidgets as pc

LOOP = "E = R - Y; U = Gc E; Y = G U + Gd D"


def random_block(draw):
    K, a, b = draw.uniform(-0.9, 0.9), draw.uniform(0.3, 8), draw.uniform(0.3, 8)
    shapes = [([K], [a, 1])] * 3 + [([K], [a * b, a + b, 1]), ([K * min(a, b), K], [a, 1])]
    shapes += [([K / 2], [1]), ([K / 2], [10 ** draw.uniform(-4, -1), 1])]
    shapes += [([K / 3], [a / 8, 0.2, 1]), ([K / 10], [1, 0]), ([K / 3, K / 10], [1, 0])]
    delays = [0, 0, draw.randint(1, 5), draw.uniform(0.1, 5), 10 ** draw.uniform(-3, -1)]
    return pc.tf(*draw.choice(shapes), delay=draw.choice(delays))


def random_diagram(seed):
    draw = random.Random(seed)
    signals = ["A", "B", "C", "Y"][-draw.randint(1, 4) :]
    ends = list(zip(["R", *signals], signals, strict=False))
    ends += [
        (draw.choice([*signals, "R"]), draw.choice(signals)) for _ in range(draw.randint(1, 4))
    ]
    links = [(*pair, random_block(draw)) for pair in ends]
    equations = "; ".join(
        f"{x} = " + " + ".join(f"G{k} {a}" for k, (a, b, _) in enumerate(links) if b == x)
        for x in signals
    )
    blocks = {f"G{k}": G for k, (*_, G) in enumerate(links)}
    return pc.BlockDiagram(equations, blocks=blocks), links


def transform(signals, links, s):
    """The matrix of the signals' equations, with R's column last."""
    matrix = np.tile(np.eye(len(signals), len(signals) + 1, dtype=complex), (len(s), 1, 1))
    for source, target, G in links:
        matrix[:, signals.index(target), [*signals, "R"].index(source)] -= G(s)
    return matrix


def bromwich(signals, links, t, terms):
    """A Fourier series with a smooth cut-off, which is accurate away from jumps and corners."""
    period, k = 60, np.arange(terms)
    s = (26 + 2j * np.pi * k) / period
    matrix = transform(signals, links, s)
    Y = np.linalg.solve(matrix[..., :-1], -matrix[..., -1:])[:, -1, 0] / s
    weights = np.exp(-36 * (k / terms) ** 8) * np.where(k, 2, 1) / period
    return (np.exp(np.outer(t, s)) @ (Y * weights)).real


@pytest.mark.parametrize("seed", range(40))
def test_against_bromwichs_integral(seed):
    (diagram, links), t = random_diagram(seed), np.random.default_rng(seed).uniform(0, 20, 8)
    rough, fine = (bromwich(diagram.signals, links, t, terms) for terms in (4000, 8000))
    trusted = abs(rough - fine) < 1e-6
    assert trusted.sum() >= 4
    assert diagram.step_response(t)[trusted] == pytest.approx(fine[trusted], rel=1e-5, abs=1e-5)


def test_stability_of_two_loops_against_pades_poles():
    draw, verdicts = np.random.default_rng(1), []
    for _ in range(40):
        K, tau, theta = (draw.uniform(*x, (2, 2)) for x in ((-1, 2), (2, 9), (0.2, 4)))
        C = [pc.PID(draw.uniform(0.1, 2) * np.sign(K[k, k]), draw.uniform(2, 9)) for k in (0, 1)]
        G = {(i, j): pc.tf(K[i, j], [tau[i, j], 1], theta[i, j]) for i, j in np.ndindex(2, 2)}
        blocks = {f"G{i}{j}": x for (i, j), x in G.items()} | {"C0": C[0], "C1": C[1]}
        equations = "U0 = C0 (R - Y0); U1 = -C1 Y1; Y0 = G00 U0 + G01 U1; Y1 = G10 U0 + G11 U1"
        paths = control.append(*(control.ss(pc.to_control(pc.pade(x, 8))) for x in G.values()))
        plant = np.kron(np.eye(2), [1, 1]) * paths * np.tile(np.eye(2), (2, 1))
        loop = plant * control.append(*(control.ss(pc.to_control(x)) for x in C))
        verdicts.append(bool(control.feedback(loop, np.eye(2)).poles().real.max() < 0))
        assert pc.BlockDiagram(equations, blocks=blocks).is_stable is verdicts[-1]
    assert 10 < sum(verdicts) < 30


@pytest.mark.parametrize("unit", [1e-4, 1, 1e4])
@pytest.mark.parametrize(
    "process",
    ["1/((2s+1)(5s+1))", "1/s", "1/(8s-1)", "(1-s)/(s+1)^5", "1/(s^2+0.01s+1)", "1/(0.001s+1)"],
)
def test_stability_beside_nyquists_count(process, unit):
    G = pc.tf(pc.parse(process).subs("s", sp.Symbol("s") * sp.Rational(str(unit))), delay=unit)
    for Kc in (-0.3, 0.004, 0.05, 0.6, 0.999, 1.001, 1.57, 1.58, 7.8, 7.82, 40):
        for pid in (pc.PID(Kc), pc.PID(Kc, 6 * unit), pc.PID(Kc, 9 * unit, 0.4 * unit)):
            diagram = pc.BlockDiagram(LOOP, blocks={"Gc": pid, "G": G, "Gd": 1})
            assert diagram.is_stable is pc.Loop(G, pid).is_stable, pid


@pytest.mark.parametrize(
    ("equations", "stable"),
    [
        ("Y = 1/s R", False),
        ("Y = (1-e^(-s))/s (R - Y)", True),  # a hold has no pole at the origin
        ("Y = 1.21(e^(-s)-e^(-2s))/s (R - Y)", False),  # its limit is 2π/√27
        ("Y = 1.209(e^(-s)-e^(-2s))/s (R - Y)", True),
        ("Y = (1+e^(-s))/s R", False),
        ("Y = R + 0.99e^(-s) Y", True),
        ("Y = R + e^(-s) Y", False),
        ("Y = R + 0.6e^(-s) Y - 0.6e^(-2s) Y", True),
        ("Y = R + 0.6e^(-s) Y + 0.6e^(-2s) Y", False),
        ("Y = R + 0.6e^(-s) Y - 0.6e^(-sqrt(2) s) Y", False),
        ("A = (s-1)/(s+1) (R - Y); Y = e^(-0.1s)/(s-1) A", False),
        ("Y = 1/(s+1) R; X = 1/(s-1) D", False),
        ("A = 1.58e^(-s)/s (R - A + 0.0001 Y); Y = 1.58e^(-s)/s (0.0001 A - Y)", False),
        ("A = 1.57e^(-s)/s (R - A + 0.0001 Y); Y = 1.57e^(-s)/s (0.0001 A - Y)", True),
    ],
)
def test_stability(equations, stable):
    assert pc.BlockDiagram(equations).is_stable is stable


def test_jumps_round_two_unrelated_dead_times():
    t, root = np.linspace(0.01, 25, 60), math.sqrt(2)
    laps = [(i, j) for i in range(26) for j in range(18)]
    expected = [
        sum(math.comb(i + j, i) * 0.5**i * (-0.3) ** j for i, j in laps if i + j * root <= x)
        for x in t
    ]
    diagram = pc.BlockDiagram("Y = R + 0.5e^(-s) Y - 0.3e^(-sqrt(2) s) Y")
    assert diagram.step_response(t) == pytest.approx(expected, abs=1e-5)


@pytest.mark.parametrize("delay", [0, 1e-3])
def test_a_quick_inner_loop_in_a_slow_outer_one(delay):
    inner, outer = pc.tf("1/(0.1s+1)", delay=delay), pc.tf("e^(-40s)/(200s+1)")
    blocks = {"C2": 20, "G2": inner, "C1": pc.PID(2, 200), "G1": outer}
    diagram = pc.BlockDiagram("V = G2 C2 (C1 (R - Y) - V); Y = G1 V", blocks=blocks)
    t = np.linspace(0, 2000, 41) + 3
    closed = pc.tf([20], [0.1 - 20 * delay, 21], delay=delay)  # to first order in the delay
    expected = pc.Loop(outer, pc.PID(2, 200), valve=closed).setpoint_response(t).output
    assert diagram.step_response(t) == pytest.approx(expected, abs=1e-6)
    assert diagram.is_stable


@pytest.mark.parametrize("unit", [1e-5, 1, 1e5])
def test_many_lags_in_any_unit_of_time(unit):
    lags, t = unit * np.array([100, 30, 30, 30, 9, 2, 1, 0.3, 0.01]), unit * np.linspace(0, 900, 7)
    G = pc.tf(np.prod(1 / lags), np.poly(-1 / lags))
    diagram = pc.BlockDiagram(LOOP, blocks={"Gc": pc.PID(0.5, 150 * unit), "G": G, "Gd": G})
    expected = pc.Loop(G, pc.PID(0.5, 150 * unit)).load_response(t).output
    assert diagram.step_response(t, input="D") == pytest.approx(expected, abs=1e-7)
    assert diagram.is_stable


def test_one_unstable_plant_with_two_inputs_stays_controlled():
    blocks = {"Gc": pc.PID(2, 3), "G": "e^(-0.2s)/(s-1)", "Gd": "3/((s-1)(s+2))"}
    diagram = pc.BlockDiagram(LOOP, blocks=blocks)
    assert diagram.step_response(500, "U", "D") == pytest.approx(-1.5) and diagram.is_stable


@pytest.mark.parametrize("Gc", [pc.PID(0.5, 4, 0.8), "0.5(1 + 1/(4s) + 0.8s)"], ids=["PID", "text"])
def test_an_ideal_derivative_acts_through_valve_and_dead_time(Gc):
    blocks = {"Gc": Gc, "Gv": "2e^(-0.3s)", "G": "e^(-s)/(5s+1)"}
    diagram = pc.BlockDiagram("U = Gc (R - Y); V = Gv U; Y = G V", blocks=blocks)
    first_lap = pc.tf(Gc) * "2e^(-1.3s)/(5s+1)"
    t = np.array([1.2, 1.3, 2, 2.59])
    assert diagram.step_response(t) == pytest.approx(pc.step_response(first_lap, t), abs=1e-8)
    assert diagram.step_response([0, 1], "U") == pytest.approx([0.5, 0.625])


@pytest.mark.parametrize(
    ("equations", "blocks"),
    [
        ("Y = G R", {"G": control.tf([2], [3, 1])}),
        ("Y = G R", {"G": 2 / (3 * sp.Symbol("s", positive=True) + 1)}),
        ("Y = K/(tau s+1) R", {"K": 2, "τ": 3}),
        ("Y = plant W", {"plant": "2/(3s+1)", "spare": 7}),
        ("Y = (A + B)^2 G R", {"A": 3, "B": -1, "G": "0.5/(3s+1)"}),
        ("U = -Gd/Gp D; Y = Gp U + 2 Gd D", {"Gp": "1/(s+1)", "Gd": "2/(3s+1)"}),
        ("Y = (s+1) G R", {"G": "2/((s+1)(3s+1))"}),
    ],
)
def test_the_ways_to_give_one_lag(equations, blocks):
    t = np.array([[3, -1], [0, 1e9]])
    found = pc.BlockDiagram(equations, blocks=blocks).step_response(t, size=-2)
    assert found == pytest.approx(np.array([[-4 + 4 / math.e, 0], [0, -4]]), abs=1e-6)


def test_an_algebraic_loop_with_an_answer_is_solved():
    diagram = pc.BlockDiagram("E = R - Y; Y = K E", blocks={"K": 2})
    assert diagram.step_response([0, 5]) == pytest.approx([2 / 3] * 2) and diagram.is_stable


def test_an_input_that_never_arrives():
    diagram = pc.BlockDiagram(LOOP, blocks={"Gc": 1, "G": "1/(s+1)", "Gd": 0})
    assert diagram.step_response([0, 1], "Y", "D").tolist() == [0, 0]
    assert diagram.step_response([]).shape == (0,)


def test_the_transfer_function_has_the_blocks_put_in_and_can_be_simulated():
    diagram = pc.BlockDiagram(LOOP, blocks={"Gc": pc.PID(1.2, 4), "G": "2e^(-2s)/(5s+1)", "Gd": 1})
    closed, t = diagram.transfer_function(), np.linspace(0, 30, 16)
    L = pc.tf(pc.PID(1.2, 4))(1) * 2 * math.exp(-2) / 6
    assert float(closed.subs("s", 1)) == pytest.approx(L / (1 + L))
    assert pc.step_response(closed, t) == pytest.approx(diagram.step_response(t), abs=1e-7)


@pytest.mark.parametrize("kind", ["step", "impulse", "ramp", "sine", "pulse"])
def test_a_sum_of_delays_is_the_sum_of_its_terms(kind):
    respond, t = getattr(pc, f"{kind}_response"), np.linspace(0, 12, 49)
    terms = ["1/s", "-e^(-s)/s", "3e^(-2.37s)/(2s+1)"]
    expected = sum(respond(term, t, 1.5) for term in terms)
    assert respond("(1 - e^(-s))/s + 3e^(-2.37s)/(2s+1)", t, 1.5) == pytest.approx(
        expected, abs=1e-7
    )


def test_a_pulse_too_narrow_for_any_node_is_not_lost():
    found = pc.step_response("e^(-s)/(s+1) + 1e6*(e^(-2s) - e^(-2.000001s))/(s+1)", [3, 5])
    assert found == pytest.approx(1 - np.exp([-2, -4]) + np.exp([-1, -3]), abs=1e-5)


@pytest.mark.parametrize(
    ("equations", "blocks", "words"),
    [
        ("E = R + X; X = K E; Y = G X", {"K": 1, "G": "1/(s+1)"}, "algebraic loop through E and X"),
        ("E = R - Y; Y = G E", {"G": "(1-s)/(1+s)"}, "algebraic loop through E and Y"),
        ("Y = G Gf D", {"G": "e^(-3s)", "Gf": "e^(2s)"}, "Gf cannot be built.*answer 2 before"),
        ("Y = G Gf D", {"G": "1/(s+1)^2", "Gf": "5s+1"}, "Gf cannot be built.*more zeros"),
        ("Y = -Gd/Gp D", {"Gd": "e^(-s)", "Gp": "e^(-3s)"}, "Gd/Gp cannot be built.*negative"),
        ("Y = G (R - Y)", {"G": "s+1"}, "G cannot be built.*more zeros"),
        ("Y = G C (R - Y)", {"G": "1/(s+1)^3", "C": "(s+1)^2/(2s+1)"}, "C cannot be built"),
        ("Y = C R", {"C": pc.PID(1, 2, 3)}, "C cannot be built"),
        ("Y = C R", {"C": pc.PID(1, 2, 3, 0.1, "measurement")}, "C: A block has one input"),
        ("Y = G R", {"G": "K/(s+1)"}, "block G: No value is given for K"),
        ("Y = G R", {"G": "1/(s+"}, "block G: "),
        ("Y = G R", {"G": "sqrt(s)"}, "block G: .*outside"),
        ("Y = G R", {"G": pc.Relay()}, "block G: .*not as Relay"),
        ("Y = Gp R", {"GP": 1}, "No block is given for Gp.*do not use GP"),
        ("Y = 1/G R", {"G": 0}, "zero|finite"),
        ("Y = G R", {"G": 1, "Y": 2}, "Y is a signal"),
        ("Y = G R", ["1/s"], "as a dictionary"),
        ("Y = G R", {"G": "1/(s-100)"}, "outgrown"),
    ],
)
def test_refusals(equations, blocks, words):
    with pytest.raises(pc.InputError, match=words):
        pc.BlockDiagram(equations, blocks=blocks).step_response([1, 10])


@pytest.mark.parametrize(
    ("text", "words"),
    [("s - e^(-s)", "contains an impulse"), ("(1 - e^s)/s", "answer 1 before"), ("K - e^-s", "K")],
)
def test_refused_sums(text, words):
    with pytest.raises(pc.InputError, match=words):
        pc.step_response(text, [1])
