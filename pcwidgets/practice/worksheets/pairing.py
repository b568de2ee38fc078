"""Checking a scheme of loops on a unit, and saying what is wrong with it."""

from collections import Counter
from collections.abc import Iterator, Mapping

from ...notation.working import listed
from ...plants.unit_operations.unit import Unit

ACTIONS = ("reverse", "direct")  # with every valve air-to-open

Loops = Mapping[str, tuple[str, str]]  # by tag: the valve and the action


def faults(unit: Unit, loops: Loops) -> list[str]:
    return [
        *_shared_valves(loops),
        *(fault for tag in unit.measurements for fault in _own(unit, tag, loops)),
    ]


def _shared_valves(loops: Loops) -> Iterator[str]:
    for valve, count in Counter(valve for valve, _ in loops.values()).items():
        if count > 1:
            tags = listed(tag for tag, loop in loops.items() if loop[0] == valve)
            yield (
                f"{tags} {'both' if count == 2 else 'all'} move the {valve} valve. One valve is "
                "one degree of freedom, so their controllers would fight over it."
            )


def _own(unit: Unit, tag: str, loops: Loops) -> Iterator[str]:
    measured = unit.measurements[tag]
    if tag not in loops:
        if measured.inventory:
            yield (
                f"{tag}: nothing holds {measured.name}. "
                "It is an inventory, so any imbalance adds up "
                "until the vessel is empty or overfull."
            )
        elif not measured.free:
            yield f"{tag}: nothing holds {measured.name}, so it will follow every disturbance."
        return
    (valve, action), name = loops[tag], measured.name
    other = unit.other_scheme
    in_other = other and all(loops.get(x, ("",))[0] == paired for x, (paired, _) in other.items())
    effects = dict([other[tag]]) if in_other else measured.effects
    if measured.free:
        yield f"{tag}: leave {name} without a loop. {measured.free}"
    elif (effect := effects.get(valve)) is None:
        yield f"{tag}: the {valve} valve has no useful effect on {name}. Follow the pipes."
    elif effect.fault:
        yield f"{tag}: the {valve} valve is a poor way to hold {name}. {effect.fault}"
    elif action != ACTIONS[not effect.raises]:
        moves, must = ("raises", "shut") if effect.raises else ("lowers", "open")
        yield (
            f"{tag}: the action is wrong. Opening the {valve} valve "
            f"{moves} {name}, so when that rises "
            f"the valve must {must}. Yours would drive it further from its set point."
        )


def sound_scheme(unit: Unit) -> dict[str, tuple[str, str]]:
    return {
        tag: (valve, ACTIONS[not effect.raises])
        for tag, measured in unit.measurements.items()
        for valve, effect in measured.effects.items()
        if not effect.fault
    }
