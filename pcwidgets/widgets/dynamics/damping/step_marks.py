"""Overshoot, decay ratio, period and the three times, marked on a step response."""

from ....solver.responses.metrics import StepMetrics
from ...kit.marks import Path
from ...kit.plot import Plot

BAND = 0.05
_VISIBLE = 0.012  # of the plot's height: a lower peak is too small to point at


class StepMarks:
    def __init__(self, plot: Plot) -> None:
        self._plot = plot
        self._guides = plot.curve(colour="grey", dash="dotted")
        self._measures = plot.curve(colour="orange", weight="medium")
        self._labels = plot.labels()

    def hide(self) -> None:
        for mark in (self._guides, self._measures, self._labels):
            mark.show()

    def show(self, metrics: StepMetrics, size: float, groups: set[str]) -> None:
        """Mark any of the groups "peaks", "times" and "period" for a step of this size."""
        plot, final = self._plot, metrics.final_value * size
        end, height = plot.x_limits[1], plot.y_limits[1] - plot.y_limits[0]
        line = height * 0.035 * (1 if final > 0 else -1)
        first = final * (metrics.overshoot or 0)
        second = first * (metrics.decay_ratio or 0)
        guides: list[Path] = [((0, end), (final, final))]
        measures: list[Path] = []
        labels: list[tuple[float, float, str]] = []

        peak, period = metrics.peak_time or 0, metrics.period or 0
        if "peaks" in groups:
            measures.append(((0.95 * end, 0.95 * end), (0, final)))
            labels.append((0.95 * end, final / 2, "B"))
            for t, excess, name in ((peak, first, "A"), (peak + period, second, "C")):
                if abs(excess) > _VISIBLE * height:
                    measures.append(((t, t), (final, final + excess)))
                    labels.append((t - 0.02 * end, final + excess + line, name))
        if "period" in groups and abs(second) > _VISIBLE * height / 4:
            top = final + first + 2.4 * line
            ends = (peak, peak, peak + period, peak + period)
            measures.append((ends, (top - line / 3, top, top, top - line / 3)))
            guides.append((ends[2:], (top, final + second + 2 * line)))
            labels.append((peak + period / 2 - 0.08 * end, top + line, "period T"))
        if "times" in groups:
            guides += [((0, end), (final * edge, final * edge)) for edge in (1 - BAND, 1 + BAND)]
            times = (
                (metrics.rise_time, "rise"),
                (metrics.peak_time, "peak"),
                (metrics.response_time, "response"),
            )
            for row, (when, name) in enumerate(times):
                if when is not None:
                    guides.append(((when, when), (0, final)))
                    labels.append((when, line * (1 + 1.7 * row), name))
        self._guides.show(*guides)
        self._measures.show(*measures)
        self._labels.show(*labels)
