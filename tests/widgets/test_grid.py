from xml.etree import ElementTree

from pcwidgets.practice.worksheets.grid import GridSheet
from pcwidgets.widgets.parts.grid import grids


class Row(GridSheet):
    def _questions(self):
        table = self._grid("<b>", ["y_1"], list("abcde"), [[-2, 1, None, None, None]], corner="k")
        table[0, 4].leave_out()
        yield from self._fill(table[0, 2], "?", "", 2 / 3, feeders=[table[0, 0]])


def _read(sheet):
    page = ElementTree.fromstring(grids(sheet))
    return page, [(td.get("class"), "".join(td.itertext())) for td in page.iter("td")]


def test_each_state_is_both_drawn_and_spoken():
    sheet = Row()
    assert _read(sheet)[1] == [
        ("pcw-given pcw-feeds", "−2, needed now"),
        ("pcw-given", "1"),
        ("pcw-asked", "? to find now"),
        ("pcw-empty", "empty"),
        ("pcw-unused", ""),
    ]
    sheet.settle()
    assert _read(sheet)[1][:3:2] == [("pcw-given", "−2"), ("pcw-settled", "0.6667")]


def test_headings_are_scoped_and_stay_text():
    page, _ = _read(Row())
    assert page.find("table/caption").text == "<b>"
    assert [th.get("scope") for th in page.iter("th")] == ["col"] * 6 + ["row"]
    assert page.find("table/tbody/tr/th/sub").text == "1"
