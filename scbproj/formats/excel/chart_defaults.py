"""What XlsxWriter leaves unsaid in a chart.

It writes as Excel 2007 did, whose defaults are the opposite of the standard's. A program that
follows the standard would smooth the lines, draw gaps as zeros and paint negative bars white.
"""

import re

_EDITS = [
    (re.compile(pattern, re.DOTALL), replacement)
    for pattern, replacement in (
        (r"<c:chart>", r'<c:roundedCorners val="0"/>\g<0>'),
        (r"<c:(grouping|scatterStyle) [^>]*/>", r'\g<0><c:varyColors val="0"/>'),
        (r"</c:scaling>(?!<c:delete)", r'\g<0><c:delete val="0"/>'),
        (r"<c:majorTickMark [^>]*/>", r'\g<0><c:minorTickMark val="none"/>'),
        (r"<c:layout/>(?=</c:title>|<c:txPr>)", r'\g<0><c:overlay val="0"/>'),
        (r'<a:ln w="\d+"(?=>)', r'\g<0> cap="flat"'),
        (r"<c:plotVisOnly [^>]*/>", r'\g<0><c:dispBlanksAs val="gap"/>'),
        (
            r'<c:auto val="1"/>(<c:lblOffset [^>]*/>)(?=<c:majorUnit )',
            r'<c:auto val="0"/>\1<c:baseTimeUnit val="days"/>',
        ),
    )
]
_SAME_COLOUR = '<c:invertIfNegative val="0"/>'


def with_defaults(xml: str) -> str:
    for pattern, replacement in _EDITS:
        xml = pattern.sub(replacement, xml)
    xml = re.sub(r"<c:(lineChart|scatterChart)>.*?</c:\1>", _straight, xml, flags=re.DOTALL)
    return re.sub("<c:barChart>.*?</c:barChart>", _not_inverted, xml, flags=re.DOTALL)


def _straight(lines: re.Match[str]) -> str:
    return lines[0].replace("</c:ser>", '<c:smooth val="0"/></c:ser>')


def _not_inverted(bars: re.Match[str]) -> str:
    """In each series, and in each bar that has a colour of its own."""
    xml = re.sub("</c:spPr>(?=<c:dPt>|<c:cat>)", rf"\g<0>{_SAME_COLOUR}", bars[0])
    return re.sub("<c:dPt><c:idx [^>]*/>", rf"\g<0>{_SAME_COLOUR}", xml)
