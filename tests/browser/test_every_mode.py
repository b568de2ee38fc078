"""Every widget in each of its modes: it fits one screen, and axe-core finds no fault in it."""

import inspect
import re

import pytest
from axe_playwright_python.base import AXE_SCRIPT

import pcwidgets as pc
from pcwidgets.widgets.kit.frame import Explorer
from tools.layout_faults import faults_if_narrowed, layout_faults

NAMES = [n for n in pc.__all__ if inspect.isclass(k := getattr(pc, n)) and issubclass(k, Explorer)]
CALLS = [f"{name}()" for name in NAMES]
CALLS += [f"DiagramExplorer('{name}')" for name in ("cascade", "Smith predictor", "two loops")]
NARROW = 640  # what a notebook of 750 px leaves to a widget
LONG_MENUS = "moves|action|against|pick from|mark|^(time|input|output|move|corner)$"
# One run for the whole page, since each run first goes through all of it.
AXE = """async () => (await axe.run('.pcw', {resultTypes: ['violations']})).violations
    .flatMap(({id, nodes}) => nodes.map(({html}) => `${id}: ${html.slice(0, 150)}`))"""
# axe leaves out text that it takes to be clipped, and JupyterLab's body has no height.
UNCLIPPED = """body, .jp-LabShell { overflow: visible !important }
    .jp-Cell { content-visibility: visible !important }"""
# Two faults in each of three widgets, far apart, which the run must find.
PLANT = """all => [all[0], all[all.length >> 1], all.at(-1)].forEach(node =>
    node.insertAdjacentHTML('afterbegin', `<div><button id="planted"></button>
        <span id="planted" style="color: #888; background: #777">faint</span></div>`))"""


def modes(notebook, widget):
    """Each mode's button, and under it each tab; then each checkbox, and each line of a menu."""

    def tabs(name):
        notebook.settle()
        yield name
        for tab in widget.locator(".pcw-tab-bar button:not(.pcw-on):visible").all_inner_texts():
            widget.get_by_role("tab", name=tab).click()
            notebook.settle()
            yield f"{name}, {tab}"

    yield from tabs("at first")
    for box in widget.locator("input[type=checkbox]").all():
        if box.is_visible():
            box.click()
            yield from tabs(box.evaluate("box => box.parentElement.innerText"))
            box.evaluate("box => box.click()")
            notebook.settle()
    for menu in widget.locator(".widget-dropdown").all():
        label = menu.locator("label").text_content()
        if menu.is_visible() and not re.search(LONG_MENUS, label):
            for line in menu.locator("option").all_inner_texts()[::-1]:
                menu.locator("select").select_option(label=line)
                notebook.settle()
                yield line
    for choice in widget.locator(".widget-toggle-buttons button").all():
        if choice.is_visible():
            choice.click()
            yield from tabs(choice.inner_text())
    if (finish := widget.get_by_role("button", name="Show all")).count():
        finish.click()
        yield from tabs("finished")


@pytest.mark.parametrize("call", CALLS)
def test_every_mode_fits_one_screen(running, call):
    notebook, widget = running(f"pc.{call}")
    faults = []
    for mode in modes(notebook, widget):
        faults += [(mode, fault) for fault in layout_faults(widget)]
        faults += [(mode, 750, fault) for fault in faults_if_narrowed(widget, NARROW)]
    assert not faults, "\n".join(map(str, faults))
    assert notebook.errors() == []


def test_a_crowded_widget_would_be_noticed(running):
    _, widget = running("pc.DampingExplorer()")
    assert faults_if_narrowed(widget, 300) and not layout_faults(widget)
    _, widget = running("w = pc.DampingExplorer(); w.layout.height = '300px'; w")
    assert "out of view" in " ".join(layout_faults(widget))
    widget.evaluate("node => node.style.height = '537px'")
    assert "537 px high" in " ".join(layout_faults(widget))


def test_axe_finds_no_fault_in_either_theme(running):
    calls = [f"{name}()" for name in (*NAMES, "Progress", "Exercise")]
    calls += ["DampingExplorer(challenge=True)", "ZieglerNicholsLab(experiment='compare')"]
    calls += ["BodeAsymptoteDrawer(solved=True)", "RouthBuilder(solved=True)"]
    calls += [f"LaplaceExplorer(mode='{mode}')" for mode in ("practice", "piecewise")]
    calls += ["Exercise('bode_sketch')", "Exercise('one_pairing')", "Review()"]
    calls += ["Exercise('gauge', 'worked')", "Prediction()", "Prediction('pade_limit')"]
    notebook, _ = running(*(f"pc.{call}" for call in calls))
    assert len(notebook.panels) == len(calls)
    notebook.tab.locator(".pcw").evaluate_all(PLANT)
    notebook.page.add_style_tag(content=UNCLIPPED)
    notebook.page.evaluate(AXE_SCRIPT)
    faults = []
    try:
        for theme in ("Dark", "Light"):
            notebook.command("apputils:change-theme", theme=f"JupyterLab {theme}")
            notebook.page.locator(f"body[data-jp-theme-name$={theme}]").wait_for(state="attached")
            notebook.page.locator("#jupyterlab-splash").wait_for(state="detached")
            faults += [f"{theme}, {fault}" for fault in notebook.page.evaluate(AXE)]
    finally:
        notebook.command("apputils:change-theme", theme="JupyterLab Light")
    assert [fault for fault in faults if "planted" not in fault] == []
    assert len(faults) == 12
