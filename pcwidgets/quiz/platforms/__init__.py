"""The course platforms: how each names what students hand in, and lays out its grades."""

from .blackboard import Blackboard
from .brightspace import Brightspace
from .canvas import Canvas
from .moodle import Moodle
from .platform import Platform

# Canvas comes last, since its names are the easiest to match by chance.
PLATFORMS: tuple[Platform, ...] = (Blackboard(), Moodle(), Brightspace(), Canvas())
