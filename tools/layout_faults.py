"""What is wrong with the way that a widget lies on the page."""

from playwright.sync_api import Locator

_FAULTS = """(root, mayScroll) => {
    const faults = [], frame = root.getBoundingClientRect();
    const shown = selector => [...root.querySelectorAll(selector)]
        .filter(node => node.checkVisibility({visibilityProperty: true}));
    const say = (fault, node) => faults.push(`${fault}: ${node.innerText?.slice(0, 40)}`);
    if (frame.height > 536) say(`${frame.height} px high`, root);
    for (const box of [root, ...shown('.pcw-across, .pcw-down, .pcw-bar, .pcw-pages')]) {
        const wide = box.scrollWidth > box.clientWidth + 2;
        const tall = box.scrollHeight > box.clientHeight + 2;
        const mayBeLong = box.matches('.pcw-scroll') && (mayScroll || box.matches(
            '.pcw-growing, .pcw-keys, :has(> .pcw-array)'));
        if (!mayBeLong && (wide || tall))
            say(`${box.scrollWidth - box.clientWidth} × ${box.scrollHeight - box.clientHeight}`
                + ' px out of view', box);
    }
    for (const figure of shown('.bqplot')) {
        const {clientWidth: width, clientHeight: height, parentElement: plot} = figure;
        if (width < 140 || height < 95) say(`a plot of ${width} × ${height} px`, plot);
        for (const name of figure.querySelectorAll('.axislabel')) {
            const upright = /rotate/.test(name.getAttribute('transform'));
            if (!name.textContent) say('an axis has no name', plot);
            if (!mayScroll && name.getComputedTextLength() > (upright ? height - 28 : width - 40))
                say(`"${name.textContent}" is cut off`, plot);
        }
    }
    return faults;
}"""
# It is put back before the next frame, so no plot is drawn again.
_NARROWED = f"""(root, width) => {{
    root.style.maxWidth = `${{width}}px`;
    const faults = ({_FAULTS})(root, true);
    root.style.maxWidth = '';
    return faults;
}}"""


def layout_faults(widget: Locator, may_scroll: bool = False) -> list[str]:
    """Only a growing working may scroll, unless `may_scroll` allows it to any pane that can."""
    return list(widget.evaluate(_FAULTS, may_scroll))


def faults_if_narrowed(widget: Locator, width: int) -> list[str]:
    """Any pane that can scroll may do so."""
    return list(widget.evaluate(_NARROWED, width))
