"""Physical systems with their parameters, units and drawings.

The names in ``__all__`` are the column, the valve and the ready models. Each loads on first use.
"""

__all__ = [
    "BinaryColumn",
    "ControlValve",
    "boiler_drum",
    "dosed_tank",
    "draining_tank",
    "exchanger",
    "exothermic_reactor",
    "heated_tank",
    "interacting_tanks",
    "isothermal_reactor",
    "jacketed_reactor",
    "level_tank",
    "mixing_tank",
    "non_interacting_tanks",
    "pumped_tank",
    "second_order_reactor",
    "side_stream_tanks",
    "stirred_heater",
    "thermometer",
    "tray",
    "two_feed_tank",
]


def __getattr__(name: str) -> object:
    if name not in __all__:
        raise AttributeError(f"There is no ready model {name!r}. They are {', '.join(__all__)}.")
    if name == "BinaryColumn":
        from .distillation.column import BinaryColumn

        return BinaryColumn
    if name == "ControlValve":
        from .valves.valve import ControlValve

        return ControlValve
    from .ready import ready_model

    return ready_model(name)


def __dir__() -> list[str]:
    return list(__all__)
