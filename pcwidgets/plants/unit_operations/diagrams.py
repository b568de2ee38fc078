"""The units of lecture 18: their equipment, valves and measurements."""

from ..drawings.symbols import Point, arrow, box, circle, label, line, liquid, pump
from .unit import DOWN, UP, Effect, Measurement, Unit, Valve


def _vessel(x: float, y: float, width: float, height: float, full: float = 0.5) -> str:
    """From its top left corner."""
    top, right, floor = y + height * (1 - full), x + width, y + height
    inside = liquid((x, top), (right, top), (right, floor), (x, floor)) if full else ""
    return inside + box(x + width / 2, y + height / 2, width, height)


def _coil(x: float, y: float, length: float) -> list[Point]:
    return [
        (x, y),
        *((x + length * (k + 0.5) / 6, y + 6 * (-1) ** k) for k in range(6)),
        (x + length, y),
    ]


def _start(x: float, y: float, words: str) -> str:
    return label(x, y, words, "start")


def _end(x: float, y: float, words: str) -> str:
    return label(x, y, words, "end")


_SHARED = "That stream belongs to another part of the plant, which needs all of it. Use the bypass."
_THROUGH_LEVEL = (
    "It acts only by changing how much liquid is held, which is "
    "slow, and may empty or flood the vessel."
)


def _exchanger(controlled: bool) -> Unit:
    hot = arrow((10, 90), (170, 90)) + line(*_coil(170, 90, 100)) + arrow((270, 90), (450, 90))
    cold = arrow((450, 190), (255, 190), (255, 115)) + arrow((185, 115), (185, 190), (10, 190))
    if controlled:
        bypass = arrow((140, 90), (140, 35), (310, 35), (310, 88))
        valve, gauge = Valve((225, 35), (225, 20)), (370, 15)
    else:
        bypass = arrow((310, 190), (310, 225), (150, 225), (150, 192))
        valve, gauge = Valve((225, 225), (225, 247)), (370, 140)
    return Unit(
        "Cool the oil to its set point, at a steady flow. "
        "The cold stream feeds a column, which sets its flow.",
        (460, 205 if controlled else 252),
        _vessel(170, 65, 100, 50, 0)
        + hot
        + cold
        + bypass
        + _start(10, 108, "hot")
        + _end(450, 80, "cooled oil")
        + _start(10, 180, "to a column"),
        {
            "oil": Valve((100, 90), (100, 112)),
            "bypass": valve,
            "cold feed": Valve((410, 190), (410, 176)),
        },
        {
            "TT": Measurement(
                "the oil's outlet temperature",
                (370, 90),
                gauge,
                {
                    "bypass": UP,
                    "cold feed": Effect(False, _SHARED),
                    "oil": Effect(
                        True, "It would work, but only by giving up the steady flow of oil."
                    ),
                },
            ),
            "FT": Measurement("the flow of oil", (55, 90), (55, 40), {"oil": UP}),
        },
    )


UNITS = {
    "flash drum": Unit(
        "Take a steady feed, heat it to its set point, and part it into vapour and liquid.",
        (460, 230),
        arrow((10, 115), (260, 115))
        + circle(160, 115, 15)
        + label(160, 70, "heater")
        + arrow((160, 215), (160, 130))
        + arrow((160, 100), (160, 78))
        + _vessel(260, 60, 56, 110, 0.4)
        + arrow((288, 60), (288, 30), (450, 30))
        + arrow((288, 170), (288, 200), (450, 200)),
        {
            "feed": Valve((90, 115), (90, 137)),
            "steam": Valve((160, 180), (130, 184), True),
            "vapour": Valve((400, 30), (400, 17)),
            "liquid": Valve((400, 200), (400, 222)),
        },
        {
            "FT": Measurement("the feed's flow", (45, 115), (45, 70), {"feed": UP}),
            "TT": Measurement(
                "the feed's temperature",
                (215, 115),
                (215, 160),
                {
                    "steam": UP,
                    "feed": Effect(False, "It would work, but only by giving up the steady feed."),
                },
            ),
            "PT": Measurement(
                "the drum's pressure",
                (316, 78),
                (355, 78),
                {
                    "vapour": DOWN,
                    "steam": Effect(
                        True, "More steam boils more, but the steam is needed for the temperature."
                    ),
                    "feed": Effect(True, "It would work, but only by giving up the steady feed."),
                    "liquid": Effect(False, _THROUGH_LEVEL),
                },
                inventory=True,
            ),
            "LT": Measurement(
                "the drum's level",
                (316, 148),
                (355, 148),
                {
                    "liquid": DOWN,
                    "feed": Effect(True, "It would work, but only by giving up the steady feed."),
                    "steam": Effect(
                        False, "More steam boils off only a little liquid, and spoils the split."
                    ),
                },
                inventory=True,
            ),
        },
    ),
    "boiler drum": Unit(
        "Supply steam at a steady pressure, at whatever rate the factory draws it.",
        (460, 235),
        _vessel(190, 60, 110, 60)
        + line((205, 120), (205, 175), (285, 175), (285, 120))
        + arrow((10, 105), (190, 105))
        + arrow((245, 60), (245, 30), (450, 30))
        + arrow((450, 205), (245, 205), (245, 182))
        + _end(450, 20, "steam to the factory")
        + label(245, 155, "tubes"),
        {"feedwater": Valve((80, 105), (80, 127)), "fuel": Valve((350, 205), (350, 227))},
        {
            "LT": Measurement(
                "the drum's level",
                (190, 88),
                (140, 62),
                {
                    "feedwater": UP,
                    "fuel": Effect(
                        False, "More fire first swells the level, and only later lowers it."
                    ),
                },
                inventory=True,
            ),
            "PT": Measurement(
                "the steam's pressure",
                (300, 72),
                (350, 90),
                {
                    "fuel": UP,
                    "feedwater": Effect(
                        False, "Cold water lowers it, but would soon flood the drum."
                    ),
                },
                inventory=True,
            ),
            "FT": Measurement(
                "the steam's flow",
                (410, 30),
                (410, 70),
                {},
                free=(
                    "The factory decides it, so it is a disturbance. "
                    "It can be fed forward, but not held."
                ),
            ),
        },
    ),
    "vaporizer": Unit(
        "Boil a liquid, and send a set flow of its vapour to a reactor.",
        (460, 215),
        _vessel(170, 70, 120, 100, 0.6)
        + arrow((10, 115), (170, 115))
        + arrow((230, 70), (230, 35), (450, 35))
        + arrow(
            (450, 190), (310, 190), (310, 155), *_coil(185, 155, 90)[::-1], (150, 155), (150, 200)
        ),
        {
            "feed": Valve((70, 115), (70, 137)),
            "steam": Valve((375, 190), (375, 210)),
            "vapour": Valve((410, 35), (410, 20)),
        },
        {
            "LT": Measurement(
                "the level",
                (170, 100),
                (125, 70),
                {
                    "feed": UP,
                    "steam": Effect(
                        False, "More steam first swells the level, and upsets the pressure."
                    ),
                    "vapour": Effect(False, "It would work, but only by giving up the set flow."),
                },
                inventory=True,
            ),
            "PT": Measurement(
                "the pressure",
                (290, 88),
                (335, 120),
                {
                    "steam": UP,
                    "vapour": Effect(False, "It would work, but only by giving up the set flow."),
                    "feed": Effect(False, _THROUGH_LEVEL),
                },
                inventory=True,
            ),
            "FT": Measurement(
                "the vapour's flow",
                (350, 35),
                (350, 72),
                {
                    "vapour": UP,
                    "steam": Effect(
                        True,
                        "It works, but only through the pressure. The vapour valve acts at once.",
                    ),
                },
            ),
        },
        other_scheme={"FT": ("feed", UP), "LT": ("steam", DOWN), "PT": ("vapour", DOWN)},
    ),
    "bypass on the controlled stream": _exchanger(True),
    "bypass on the other stream": _exchanger(False),
    "air cooler": Unit(
        "Cool a steady flow of product to its set point, whatever the weather.",
        (460, 205),
        _vessel(170, 90, 120, 36, 0)
        + arrow((10, 108), (170, 108))
        + line(*_coil(170, 108, 120))
        + arrow((290, 108), (450, 108))
        + line((170, 126), (190, 160), (270, 160), (290, 126))
        + circle(218, 148, 6)
        + circle(242, 148, 6)
        + arrow((230, 195), (230, 164))
        + _start(238, 192, "air, from a fan")
        + arrow((230, 90), (230, 15)),
        {"product": Valve((100, 108), (100, 130)), "louvres": Valve((230, 55), (195, 59), True)},
        {
            "TT": Measurement(
                "the product's temperature",
                (350, 108),
                (350, 55),
                {
                    "louvres": DOWN,
                    "product": Effect(
                        True, "It would work, but only by giving up the steady flow."
                    ),
                },
            ),
            "FT": Measurement("the product's flow", (50, 108), (50, 60), {"product": UP}),
        },
    ),
    "ratio control": Unit(
        "Dilute an acid whose flow we cannot choose, always to the same strength.",
        (460, 220),
        _vessel(290, 90, 70, 80, 0.6)
        + arrow((10, 30), (335, 30), (335, 100))
        + _start(10, 20, "acid: the wild stream")
        + arrow((10, 140), (250, 140), (250, 70), (310, 70), (310, 100))
        + arrow((325, 170), (325, 195), (450, 195))
        + line((90, 30), (90, 72)),
        {"water": Valve((180, 140), (180, 162)), "product": Valve((405, 195), (405, 215))},
        {
            "FFT": Measurement("the ratio of water to acid", (90, 140), (90, 85), {"water": UP}),
            "LT": Measurement(
                "the tank's level",
                (360, 140),
                (405, 130),
                {
                    "product": DOWN,
                    "water": Effect(
                        True, "It would hold the level, but only by spoiling the ratio."
                    ),
                },
                inventory=True,
            ),
        },
    ),
    "absorption cycle": Unit(
        "Chill a brine. Steam drives ammonia out of water, and it condenses, boils in the brine's "
        "cooler, and is absorbed again. The circuit is closed, and the absorber has room to spare.",
        (620, 345),
        _vessel(130, 55, 80, 75)
        + label(170, 73, "generator")
        + _vessel(400, 40, 90, 55, 0.35)
        + label(445, 56, "condenser")
        + _vessel(400, 225, 90, 70)
        + label(445, 243, "evaporator")
        + _vessel(130, 230, 80, 70)
        + label(170, 248, "absorber")
        + line((235, 274), *_coil(140, 274, 60)[::-1])
        + _start(238, 278, "cooling")
        + arrow((170, 55), (170, 25), (420, 25), (420, 40))
        + label(290, 18, "ammonia vapour")
        + arrow((445, 95), (445, 225))
        + arrow((400, 238), (210, 238))
        + arrow((190, 130), (190, 230))
        + line((150, 300), (150, 322), (119, 322))
        + pump(110, 322)
        + arrow((101, 322), (85, 322), (85, 160), (150, 160), (150, 130))
        + line((10, 115), *_coil(135, 115, 45))
        + line((610, 82), *_coil(410, 82, 70)[::-1])
        + arrow((385, 335), (385, 280), *_coil(410, 280, 70), (610, 280))
        + _start(391, 335, "brine")
        + _end(610, 296, "chilled brine"),
        {
            "steam": Valve((45, 115), (45, 137)),
            "weak liquor": Valve((190, 185), (236, 205), True),
            "strong liquor": Valve((85, 215), (42, 205), True),
            "cooling water": Valve((565, 82), (565, 104)),
            "expansion": Valve((445, 165), (405, 169), True),
            "vapour": Valve((310, 238), (310, 260)),
        },
        {
            "TT1": Measurement(
                "the generator's temperature",
                (130, 100),
                (85, 70),
                {
                    "steam": UP,
                    "strong liquor": Effect(
                        False, "It would work, but the circulation would then wander."
                    ),
                },
            ),
            "LT1": Measurement(
                "the generator's level",
                (210, 110),
                (255, 125),
                {
                    "weak liquor": DOWN,
                    "strong liquor": Effect(
                        True, "It could, but then nothing would set the circulation."
                    ),
                },
                inventory=True,
            ),
            "PT": Measurement(
                "the condenser's pressure",
                (490, 50),
                (535, 32),
                {
                    "cooling water": DOWN,
                    "steam": Effect(
                        True, "It would work, but the steam must hold the generator's temperature."
                    ),
                },
                inventory=True,
            ),
            "LT2": Measurement(
                "the evaporator's level",
                (490, 255),
                (520, 200),
                {
                    "expansion": UP,
                    "vapour": Effect(
                        False, "It would boil more off, but the brine's temperature would wander."
                    ),
                },
                inventory=True,
            ),
            "TT2": Measurement(
                "the brine's temperature",
                (515, 280),
                (480, 325),
                {
                    "vapour": DOWN,
                    "expansion": Effect(False, _THROUGH_LEVEL),
                    "steam": Effect(
                        False, "It acts only after going round the whole cycle, which is very slow."
                    ),
                },
            ),
            "FT": Measurement(
                "the strong liquor's flow", (85, 275), (40, 275), {"strong liquor": UP}
            ),
            "LT3": Measurement(
                "the absorber's level",
                (210, 285),
                (255, 305),
                {},
                free=(
                    "The circuit holds a fixed amount of liquor, so one of its two levels must "
                    "float, and the absorber has the room. With a loop on each, they would fight."
                ),
            ),
        },
    ),
}
