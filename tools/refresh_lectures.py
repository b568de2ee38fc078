"""Run the notebooks again and save their outputs, with a still picture in place of each widget.

A saved widget shows only "model not found" until its cell is run. Its text and a picture read
well anywhere, and nbval compares the text. Run with ``make lectures``.
"""

import base64
import io
import sys
from collections.abc import Callable
from functools import partial
from importlib import import_module
from pathlib import Path
from pkgutil import iter_modules

import nbformat
from nbclient import NotebookClient
from PIL import Image
from playwright.sync_api import Locator

from pcwidgets.plants import drawings
from pcwidgets.plants.distillation.drawing import column_drawing
from pcwidgets.plants.drawings import equipment, loops
from pcwidgets.plants.drawings.block_diagram import diagram_drawing
from pcwidgets.plants.drawings.heated_tanks import heated_tanks
from pcwidgets.plants.drawings.internal_model import internal_model
from pcwidgets.plants.drawings.level_locus import level_locus
from pcwidgets.plants.drawings.symbols import on_a_card
from pcwidgets.plants.tuning_plants import heater_log
from pcwidgets.plants.unit_operations.flowsheet import flowsheet
from pcwidgets.plants.valves.drawing import valve_drawing
from tools.lab_driver import Lab, NoChromium, running_lab
from tools.record_editions import record

LECTURES = Path(__file__).parents[1] / "lectures"
EXERCISES = LECTURES.with_name("exercises")
GALLERY = LECTURES.with_name("docs") / "gallery"
FIGURES: dict[str, Callable[[], str]] = {
    "mixing_tank": equipment.mixing_tank,
    "feedback_loop": loops.feedback_loop,
    "delayed_step": equipment.delayed_step,
    "pipe": equipment.pipe,
    "thermometer": equipment.thermometer,
    "level_tank": equipment.level_tank,
    "reactor": equipment.reactor,
    "heated_tank": equipment.heated_tank,
    "pumped_tank": equipment.pumped_tank,
    "non_interacting": partial(
        equipment.tanks_in_series, False, [0.7, 0.7], [0.7, 0.5], named=True
    ),
    "interacting": partial(equipment.tanks_in_series, True, [0.7, 0.7], [0.8, 0.45], named=True),
    "side_stream": equipment.side_stream,
    "manometer": equipment.manometer,
    "water_heater": loops.water_heater,
    "stirred_heater": equipment.stirred_heater,
    "draining_tank": equipment.draining_tank,
    "jacketed_reactor": partial(equipment.jacketed_reactor, "F_c, T_ci"),
    "tray": equipment.tray,
    "loop_with_load": partial(loops.loop_with_load, ["G_c"], ["G_v"], ["G_p"], ["G_m"], ["G_d"]),
    "loop_with_scale": partial(
        loops.loop_with_load, ["G_c"], ["G_v"], ["G_p"], ["G_m"], ["G_d"], ["K_m"]
    ),
    "heated_tanks": heated_tanks,
    "level_locus": level_locus,
    "flash_drum": partial(flowsheet, "flash drum"),
    "column": column_drawing,
    "control_valve": valve_drawing,
    "exchanger_loop": partial(loops.tuning_rig, "exchanger", "steam", "TT", "PID"),
    "internal_model": internal_model,
    "series": partial(diagram_drawing, "A = G1 R; Y = G2 A"),
    "parallel": partial(diagram_drawing, "Y = G1 R + G2 R"),
    "one_loop": partial(diagram_drawing, "E = R - H Y; Y = G E"),
    "overlapping_loops": partial(
        diagram_drawing, "A = R - H2 C; B = G1 A - H1 Y; C = G2 B; Y = G3 C"
    ),
}
for _module in iter_modules(drawings.__path__):  # a lecture's own module may list its figures
    FIGURES |= vars(import_module(f".{_module.name}", drawings.__name__)).get("FIGURES", {})
_VIEW = "application/vnd.jupyter.widget-view+json"
# A still looks just like the widget, so it has to say that it is not one.
_CAPTION = """widget => {
    const place = widget.matches('.pcw-frame') ? 'bottom:6px; left:8px' : 'bottom:8px; right:8px';
    widget.insertAdjacentHTML('beforeend', `<mark style="position:absolute; ${place};
        font-size:12px; background:var(--pcw-paper)">Picture only</mark>`);
}"""
_WIDE = 1296  # as on a laptop, so that a still takes just the room that its widget will


def figure_file(name: str) -> str:
    return on_a_card(FIGURES[name]()) + "\n"


def _picture(widget: Locator) -> bytes:
    picture, small = Image.open(io.BytesIO(widget.screenshot())).convert("RGB"), io.BytesIO()
    colours = 128 if widget.locator(".bqplot").count() else 16
    picture.quantize(colours, Image.Quantize.FASTOCTREE).save(small, "PNG", optimize=True)
    return small.getvalue()


def _stills(lab: Lab, name: str, kinds: list[str]) -> list[bytes]:
    """The first widget of each kind also goes to the gallery, if that has a place for it."""
    stills, wanted = [], GALLERY.with_suffix(".md").read_text(encoding="utf-8")
    with lab.open(name, width=_WIDE) as notebook:
        for k, (widget, kind) in enumerate(zip(notebook.panels, kinds, strict=True)):
            notebook.lift_veils()
            notebook.bring_into_view(widget)
            if kinds.index(kind) == k and f"(gallery/{kind}.png)](../{name})" in wanted:
                (GALLERY / f"{kind}.png").write_bytes(_picture(widget))
            widget.evaluate(_CAPTION)
            stills.append(_picture(widget))
        if errors := notebook.errors():
            raise RuntimeError(f"{name}: {errors}")
    return stills


def _refresh(lab: Lab, path: Path) -> None:
    notebook = nbformat.read(path, as_version=4)
    NotebookClient(notebook, store_widget_state=False, record_timing=False).execute(cwd=path.parent)
    outputs = [output for cell in notebook.cells for output in cell.get("outputs", [])]
    views = [output for output in outputs if _VIEW in output.get("data", {})]
    kinds = [view.data["text/plain"].partition(":")[0] for view in views]
    stills = _stills(lab, f"{path.parent.name}/{path.name}", kinds)
    for view, still in zip(views, stills, strict=True):
        del view.data[_VIEW]
        view.data["image/png"] = base64.b64encode(still).decode()
        width, height = Image.open(io.BytesIO(still)).size
        view.metadata = {"image/png": {"width": width, "height": height}}
    notebook.metadata.language_info = {"name": "python"}  # not this machine's version
    nbformat.write(notebook, path)


def main(numbers: list[str]) -> None:
    for name in FIGURES:
        (LECTURES / "figures" / f"{name}.svg").write_text(figure_file(name), encoding="utf-8")
    (LECTURES / "heater_step.csv").write_text(heater_log(), encoding="utf-8", newline="\n")
    record()
    with running_lab() as lab:
        for path in [*sorted(LECTURES.glob("*.ipynb")), *sorted(EXERCISES.glob("*.ipynb"))]:
            if not numbers or any(start in f"{path.parent.name}/{path.name}" for start in numbers):
                _refresh(lab, path)
                print(f"Refreshed {path.parent.name}/{path.name}")


if __name__ == "__main__":
    try:
        main(sys.argv[1:])
    except NoChromium as error:
        sys.exit(str(error))
