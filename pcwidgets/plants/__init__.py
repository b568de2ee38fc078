"""Physical systems with their parameters, units and drawings.

The names in ``__all__`` are ready models. Each is read on first use.
"""

__all__ = [
    "dosed_tank",
    "draining_tank",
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
    from .ready import ready_model

    return ready_model(name)


def __dir__() -> list[str]:
    return list(__all__)
