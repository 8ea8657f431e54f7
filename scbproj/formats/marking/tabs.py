"""A workbook's row of sheet tabs. Named ranges refer to a sheet by its place in it."""

import re
from xml.dom.minidom import Element

from scbproj.formats.marking.parts import Parts, append, children, discard, find

_SELECTED = re.compile(r"""\stabSelected=["'](?:1|true)["']""")


class Tabs:
    def __init__(self, parts: Parts) -> None:
        self._parts = parts
        self._root = parts.tree(parts.workbook)
        self._tabs = find(self._root, "sheets")[0]

    def names(self) -> list[str]:
        return [tab.getAttribute("name") for tab in children(self._tabs)]

    def show(self, name: str) -> None:
        """A link cannot lead to a hidden sheet."""
        for tab in children(self._tabs):
            if tab.getAttribute("name") == name and tab.hasAttribute("state"):
                tab.removeAttribute("state")

    def remove(self, name: str) -> None:
        index = self.names().index(name)
        discard(children(self._tabs)[index])
        self._parts.remove(self._parts.workbook, self._parts.sheets[name])
        for defined, scope in self._scoped_names():
            if scope == index:
                discard(defined)
            elif scope > index:
                defined.setAttribute("localSheetId", str(scope - 1))
        self._open_on_first_visible()

    def add_first(self, name: str, xml: str) -> None:
        others = children(self._tabs)
        _, link_id = self._parts.add(self._parts.workbook, "worksheet", xml)
        number = max(int(tab.getAttribute("sheetId")) for tab in others) + 1
        link = {"xmlns:r": self._parts.link_namespace, "r:id": link_id}
        tab = append(self._tabs, "sheet", name=name, sheetId=str(number), **link)
        self._tabs.insertBefore(tab, others[0])
        for defined, scope in self._scoped_names():
            defined.setAttribute("localSheetId", str(scope + 1))
        self._open_on_first_visible()

    def _scoped_names(self) -> list[tuple[Element, int]]:
        return [
            (defined, int(defined.getAttribute("localSheetId")))
            for defined in find(self._root, "definedName")
            if defined.hasAttribute("localSheetId")
        ]

    def _open_on_first_visible(self) -> None:
        """No other sheet may stay selected: Excel would repeat on it whatever is typed."""
        parts, tabs = self._parts, children(self._tabs)
        for tab in tabs:
            link_id = tab.getAttributeNS(parts.link_namespace, "id")
            part = parts.linked(parts.workbook, link_id=link_id)
            if (
                part
                and part in parts.package
                and b"tabSelected" in next(parts.package.chunks(part))
            ):
                parts[part] = _SELECTED.sub("", parts[part], count=1)
        states = [tab.getAttribute("state") or "visible" for tab in tabs]
        for view in find(self._root, "workbookView"):
            view.setAttribute("activeTab", str([*states, "visible"].index("visible") % len(tabs)))
            view.setAttribute("firstSheet", "0")
