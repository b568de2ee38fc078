"""The balances, values and units of every ready model."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from functools import partial

from .drawings import equipment
from .tanks import TankSeries
from .unit_operations.flowsheet import flowsheet

Valued = Mapping[str, tuple[float, str]]  # each name's usual value, and its unit


@dataclass(frozen=True)
class Entry:
    title: str
    equations: str
    time: str
    unknowns: Mapping[str, str]  # with their units
    inputs: Valued
    parameters: Valued
    drawing: Callable[[], str]
    disturbances: tuple[str, ...] = ()
    positive: tuple[str, ...] = ()
    held: Mapping[str, float] = field(default_factory=dict)  # a level that no balance fixes
    within: Mapping[str, tuple[float, float]] = field(default_factory=dict)


_FLOW, _MOLAR, _CELSIUS = "m³/min", "mol/L", "°C"
_CELLS = range(1, 5)
_FEED = {"Fi": (1, _FLOW)}
_DRAINED = {"A": (2, "m²"), "R": (1.5, "min/m²")}
_THROUGH = {"ci": (1, _MOLAR), "F": (0.5, _FLOW)}
_VOLUME = {"V": (2, "m³")}
_WATER = {"rho": (1000, "kg/m³"), "Cp": (1, "kcal/(kg·°C)")}

_REACTION = (
    "V cA' = F (cAi - cA) - V k cA\n"
    "V rho Cp T' = F rho Cp (Ti - T) + H V k cA - UA (T - Tc)\n"
    "k = k0 e^(-E/(R T))"
)
_REACTING = {"cA": _MOLAR, "T": "K", "k": "1/min"}
_REACTOR_FEED = {"F": (100, "L/min"), "cAi": (1, _MOLAR), "Ti": (350, "K")}
_REACTOR = {
    "V": (100, "L"),
    "rho": (1000, "g/L"),
    "Cp": (0.239, "J/(g·K)"),
    "H": (5e4, "J/mol"),  # given out, so it is minus the enthalpy of reaction
    "E": (8750 * 8.314, "J/mol"),
    "R": (8.314, "J/(mol·K)"),
    "k0": (7.2e10, "1/min"),
    "UA": (5e4, "J/(min·K)"),
}
_REACTOR_RANGE = {"T": (250.0, 700.0), "cA": (0.0, 10.0)}


def _two_tanks(title: str, interacting: bool, fullness: list[float]) -> Entry:
    return Entry(
        title,
        TankSeries((1, 1), (1, 1), interacting).equations,
        "min",
        {"h1": "m", "h2": "m", "F1": _FLOW, "F2": _FLOW},
        _FEED,
        {"A1": (1, "m²"), "A2": (1, "m²"), "R1": (1, "min/m²"), "R2": (1, "min/m²")},
        partial(equipment.tanks_in_series, interacting, [0.7, 0.7], fullness),
        positive=("h1", "h2"),
    )


def _exchanger() -> str:
    hot = (f"Ch Th{n}' = Wh (Th{n - 1 or 'i'} - Th{n}) - UA (Th{n} - Tc{n})" for n in _CELLS)
    cold = (
        f"Cc Tc{n}' = Wc (Tc{n + 1 if n + 1 in _CELLS else 'i'} - Tc{n}) + UA (Th{n} - Tc{n})"
        for n in _CELLS
    )
    return "\n".join([*hot, *cold])


CATALOGUE = {
    "thermometer": Entry(
        "A thermometer",
        "m Cp T' = h (A/10000) (Tb - T)",
        "s",
        {"T": _CELSIUS},
        {"Tb": (20, _CELSIUS)},
        {"m": (6, "g"), "Cp": (0.14, "J/(g·K)"), "h": (350, "W/(m²·K)"), "A": (4, "cm²")},
        equipment.thermometer,
    ),
    "level_tank": Entry(
        "A tank with a linear valve",
        "A h' = Fi - h/R",
        "min",
        {"h": "m"},
        _FEED,
        _DRAINED,
        equipment.level_tank,
        positive=("h",),
    ),
    "two_feed_tank": Entry(
        "A tank with two feeds",
        "A h' = F1 + F2 - h/R",
        "min",
        {"h": "m"},
        {"F1": (0.6, _FLOW), "F2": (0.4, _FLOW)},
        _DRAINED,
        equipment.two_feeds,
        positive=("h",),
    ),
    "pumped_tank": Entry(
        "A tank that is emptied by a pump",
        "A h' = Fi - F",
        "min",
        {"h": "m"},
        _FEED | {"F": (1, _FLOW)},
        {"A": (2, "m²")},
        equipment.pumped_tank,
        disturbances=("Fi",),
        positive=("h",),
        held={"h": 1.5},
    ),
    "draining_tank": Entry(
        "A tank with a square-root valve",
        "A h' = Fi - alpha sqrt(h)",
        "min",
        {"h": "m"},
        _FEED,
        {"A": (2, "m²"), "alpha": (1, "m^2.5/min")},
        equipment.draining_tank,
        positive=("h",),
    ),
    "mixing_tank": Entry(
        "A mixing tank",
        "V c' = F (ci - c)",
        "min",
        {"c": _MOLAR},
        _THROUGH,
        _VOLUME,
        equipment.mixing_tank,
    ),
    "dosed_tank": Entry(
        "A mixing tank that is dosed with solid",
        "V c' = F (ci - c) + w",
        "min",
        {"c": _MOLAR},
        _THROUGH | {"w": (0.5, "kmol/min")},
        _VOLUME,
        equipment.dosed_tank,
    ),
    "isothermal_reactor": Entry(
        "A reactor with a first-order reaction",
        "V c' = F (ci - c) - V k c",
        "min",
        {"c": _MOLAR},
        _THROUGH,
        _VOLUME | {"k": (0.25, "1/min")},
        equipment.reactor,
    ),
    "second_order_reactor": Entry(
        "A reactor with a second-order reaction",
        "V c' = F (ci - c) - V k c^2",
        "min",
        {"c": _MOLAR},
        _THROUGH,
        _VOLUME | {"k": (0.5, "L/(mol·min)")},
        partial(equipment.reactor, "kc²"),
        positive=("c",),
    ),
    "heated_tank": Entry(
        "A steam-heated tank",
        "V rho Cp T' = F rho Cp (Ti - T) + latent_heat W",
        "h",
        {"T": _CELSIUS},
        {"W": (600, "kg/h"), "Ti": (30, _CELSIUS), "F": (10, "m³/h")},
        _VOLUME | _WATER | {"latent_heat": (500, "kcal/kg")},
        equipment.heated_tank,
        disturbances=("Ti", "F"),
    ),
    "stirred_heater": Entry(
        "A stirred heater whose level can change",
        "A h' = Fi - F\nA (h T)' = Fi Ti - F T + Q/(rho Cp)",
        "min",
        {"h": "m", "T": _CELSIUS},
        {"Fi": (0.5, _FLOW), "F": (0.5, _FLOW), "Ti": (20, _CELSIUS), "Q": (20000, "kcal/min")},
        {"A": (2, "m²")} | _WATER,
        equipment.stirred_heater,
        disturbances=("Fi", "Ti"),
        positive=("h",),
        held={"h": 1.5},
    ),
    "exothermic_reactor": Entry(
        "An exothermic reactor",
        _REACTION,
        "min",
        _REACTING,
        {"Tc": (300, "K")} | _REACTOR_FEED,
        _REACTOR,
        partial(equipment.jacketed_reactor, "coolant T_c"),
        disturbances=("cAi", "Ti"),
        within=_REACTOR_RANGE,
    ),
    "jacketed_reactor": Entry(
        "An exothermic reactor with its jacket",
        f"{_REACTION}\nVc rhoc Cpc Tc' = Fc rhoc Cpc (Tci - Tc) + UA (T - Tc)",
        "min",
        _REACTING | {"Tc": "K"},
        {"Fc": (30, "L/min"), "Tci": (280, "K")} | _REACTOR_FEED,
        _REACTOR | {"Vc": (8, "L"), "rhoc": (1000, "g/L"), "Cpc": (4.18, "J/(g·K)")},
        partial(equipment.jacketed_reactor, "F_c, T_ci"),
        disturbances=("cAi", "Ti", "Tci"),
        within=_REACTOR_RANGE | {"Tc": (250.0, 700.0)},
    ),
    "tray": Entry(
        "A distillation tray",
        "M' = Li - L\n"
        "(M x)' = Li xi - L x + V (yi - y)\n"
        "y = alpha x/(1 + (alpha - 1) x)\n"
        "L = (M - M0)/tau",
        "min",
        {"M": "kmol", "x": "", "y": "", "L": "kmol/min"},
        {"Li": (2, "kmol/min"), "xi": (0.6, ""), "V": (2.5, "kmol/min"), "yi": (0.6, "")},
        {"alpha": (2, ""), "M0": (0.3, "kmol"), "tau": (0.1, "min")},
        equipment.tray,
        positive=("M",),
        within={"x": (0, 1)},
    ),
    "boiler_drum": Entry(
        "A boiler's drum",
        "M' = Fw - Fs\nlag B' = swell Fs - shrink Fw - B\nh = 100 (M/rho + B)/A",
        "min",
        {"M": "tonne", "B": "m³", "h": "cm"},  # B is the volume of the bubbles under the surface
        {"Fw": (2, "tonne/min"), "Fs": (2, "tonne/min")},
        {
            "A": (15, "m²"),
            "rho": (0.8, "tonne/m³"),
            "lag": (0.4, "min"),
            "swell": (3, "m³·min/tonne"),
            "shrink": (1, "m³·min/tonne"),
        },
        partial(flowsheet, "boiler drum"),
        disturbances=("Fs",),
        positive=("M",),
        held={"M": 8},
    ),
    "exchanger": Entry(
        "A counter-current exchanger, as four cells",
        _exchanger(),
        "min",
        {f"{side}{n}": _CELSIUS for side in ("Th", "Tc") for n in _CELLS},
        {
            "Wh": (300, "kJ/(min·K)"),  # a flow times its heat capacity
            "Wc": (400, "kJ/(min·K)"),
            "Thi": (120, _CELSIUS),
            "Tci": (30, _CELSIUS),
        },
        {"Ch": (150, "kJ/K"), "Cc": (400, "kJ/K"), "UA": (200, "kJ/(min·K)")},  # for each cell
        partial(flowsheet, "bypass on the controlled stream"),
        disturbances=("Thi", "Tci"),
    ),
    "non_interacting_tanks": _two_tanks("Two tanks that do not interact", False, [0.7, 0.5]),
    "interacting_tanks": _two_tanks("Two tanks that interact", True, [0.8, 0.45]),
    "side_stream_tanks": Entry(
        "Two mixing tanks with a side stream",
        "V1 c1' = F (ci - c1)\nV2 c2' = F c1 + Fx cx - (F + Fx) c2",
        "min",
        {"c1": _MOLAR, "c2": _MOLAR},
        {"ci": (1, _MOLAR), "cx": (2, _MOLAR)},
        {"V1": (6, "m³"), "V2": (4, "m³"), "F": (3, _FLOW), "Fx": (1, _FLOW)},
        equipment.side_stream,
    ),
}
