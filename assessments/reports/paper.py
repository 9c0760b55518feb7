"""The type, tables and page frame that the reports share."""

import io
import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cache
from typing import Any
from xml.sax.saxutils import escape

import font_source_sans_pro
from django.utils import timezone
from reportlab.lib.pagesizes import A4
from reportlab.lib.styles import ParagraphStyle
from reportlab.pdfbase import pdfmetrics
from reportlab.pdfbase.ttfonts import TTFont
from reportlab.platypus import CondPageBreak, Paragraph, SimpleDocTemplate, Table

from riskengine import __version__
from riskengine.support.spelling import counted, spoken

INK, MUTED, LINE = "#1c2733", "#5b6875", "#dde2e8"
_GREEN, _AMBER, _RED = "#1e7a4c", "#8a5200", "#b42323"
COLOURS = {
    "acceptable": _GREEN,
    "tolerable": _AMBER,
    "unacceptable": _RED,
    "leak_path_open": _RED,
    "act": _RED,
    "plan": "#b34700",
    "verify": "#756400",
    "sound": _GREEN,
    "green": _GREEN,
    "yellow": "#756400",
    "orange": "#b34700",
    "red": _RED,
}
MARGIN = 42
WIDTH = A4[0] - 2 * MARGIN - 12
_HEIGHT = A4[1] - 2 * MARGIN
_MOST_SHARED_OUT, _MOST_TRIES = 30, 6
# As shares of a page.
_SHORTEST, _FULL_ENOUGH = 0.62, 0.53
REGULAR, BOLD = "Report", "ReportBold"
for _name, _file in ((REGULAR, "SourceSansPro"), (BOLD, "SourceSansProSemibold")):
    pdfmetrics.registerFont(TTFont(_name, font_source_sans_pro.font_files_ttf[_file]))
_GLYPHS = pdfmetrics.getFont(REGULAR).face.charToGlyph
_LOWERED = str.maketrans("⁻⁰¹²³⁴⁵⁶⁷⁸⁹", "−0123456789")
_STYLES: dict[str, dict[str, Any]] = {
    "title": {"fontName": BOLD, "fontSize": 20, "leading": 24},
    "heading": {"fontName": BOLD, "fontSize": 12, "leading": 15, "spaceBefore": 12, "spaceAfter": 4},
    "entry": {"fontName": BOLD, "fontSize": 10, "leading": 13, "spaceBefore": 9, "spaceAfter": 1},
    "lead": {"fontSize": 12, "leading": 16, "spaceBefore": 6, "spaceAfter": 4},
    "body": {"fontSize": 9.5, "leading": 13, "spaceAfter": 3},
    "cell": {"fontSize": 8.5, "leading": 11},
    "bold": {"fontName": BOLD, "fontSize": 8.5, "leading": 11},
}


def printable(words: str) -> str:
    """A letter that the font lacks is spelled by its code, so that two names never look alike."""
    return "".join(
        letter if ord(letter) in _GLYPHS else " " if letter.isspace() else f"[U+{ord(letter):04X}]" for letter in words
    )


@cache
def _style(name: str, colour: str) -> ParagraphStyle:
    return ParagraphStyle(name, **{"fontName": REGULAR, "textColor": colour, **_STYLES[name]})


def text(words: Any, style: str = "body", colour: str = INK) -> Paragraph:
    pieces = re.split("([⁻⁰¹²³⁴⁵⁶⁷⁸⁹]+)", str(words).replace(" × 10", "\xa0×\xa010"))
    markup = "".join(
        f'<super size="75%" rise="3">{piece.translate(_LOWERED)}</super>' if index % 2 else escape(printable(piece))
        for index, piece in enumerate(pieces)
    )
    return Paragraph(markup, _style(style, colour))


def table(headings: Sequence[str], rows: Sequence[Sequence[Any]], shares: Sequence[float]) -> Table:
    cells = [[text(heading, "cell", MUTED) for heading in headings]] * bool(headings)
    cells += [[cell if isinstance(cell, Paragraph) else text(cell, "cell") for cell in row] for row in rows]
    whole = ((0, 0), (-1, -1))
    style = [
        ("LINEBELOW", *whole, 0.4, LINE),
        ("VALIGN", *whole, "TOP"),
        ("LEFTPADDING", *whole, 0),
        ("TOPPADDING", *whole, 2),
        ("BOTTOMPADDING", *whole, 2),
    ]
    return Table(
        cells,
        [WIDTH * share / sum(shares) for share in shares],
        style=style,
        repeatRows=int(bool(headings)),
        splitInRow=1,
    )


def days_left(days: int | None, looked_at: str) -> str:
    if days is None:
        return f"Not within {looked_at}"
    return f"Passed {counted(-days, 'day')} ago" if days < 0 else counted(days, "day")


def section(title: str, headings: list[str], rows: list[Any], shares: list[float], if_none: str = "None.") -> list[Any]:
    return [
        CondPageBreak(70),
        text(title, "heading"),
        table(headings, rows, shares) if rows else text(if_none, colour=MUTED),
    ]


@dataclass(frozen=True)
class Story:
    """``figures`` are too tall to wait for their turn in the text, so each begins a page, from the second on."""

    text: list[Any]
    figures: Sequence[Any] = ()


@dataclass(frozen=True)
class Floating:
    """Where this drawing does not fit, the text goes on, and it begins the next page."""

    drawing: Any


class _Document(SimpleDocTemplate):
    def print(self, story: Story, frame: Callable[..., None]) -> None:
        self._figures, self.filled = list(story.figures), dict[int, float]()
        self._waiting: list[Any] = []
        self.build(story.text, frame, frame)

    def filterFlowables(self, flowables: list[Any]) -> None:
        if flowables is self._hanging:
            return
        is_their_turn = (self.page > 1 and self.frame and self.frame._atTop) or len(flowables) == 1
        if self._figures and is_their_turn:
            flowables.insert(0, self._figures.pop(0))
        elif self._waiting and is_their_turn:
            flowables[:0], self._waiting = self._waiting, []
        elif isinstance(flowables[0], Floating):
            drawing = flowables[0] = flowables[0].drawing
            if len(flowables) > 1 and drawing.height > self.frame._y - self.frame._y1p:
                self._waiting.append(drawing)
                flowables[0] = None

    def afterFlowable(self, flowable: Any) -> None:
        if getattr(self, "frame", None):
            self.filled[self.page] = max(self.filled.get(self.page, 0), (A4[1] - MARGIN - self.frame._y) / _HEIGHT)


def as_pdf(title: str, author: object, story: Callable[[], Story], note: str = "") -> bytes:
    """Where the last page would be mostly blank, the text is set again on shorter pages, to share it out."""
    now = timezone.now()
    made = f"{note or 'printed'} {spoken(now)}, {now:%H:%M} UTC, by {str(author)[:30]}"
    footer = printable(f"{title if len(title) <= 56 else title[:55] + '…'} · {made} · Leakpath engine {__version__}")

    def frame(canvas: Any, document: Any) -> None:
        canvas.setFont(REGULAR, 8)
        canvas.setFillColor(MUTED)
        canvas.drawString(MARGIN + 6, 26, footer)
        canvas.drawRightString(A4[0] - MARGIN - 6, 26, f"Page {document.page}")

    def printed(height: float) -> tuple[bytes, list[float]]:
        buffer, margins = io.BytesIO(), dict.fromkeys(("leftMargin", "rightMargin", "topMargin"), MARGIN)
        about = {"title": title, "author": str(author), "creator": "Leakpath"}
        document = _Document(buffer, pagesize=A4, bottomMargin=MARGIN + _HEIGHT - height, **margins, **about)
        document.print(story(), frame)
        return buffer.getvalue(), list(document.filled.values()) or [1]

    tries = [printed(_HEIGHT)]
    pages, filled = len(tries[0][1]), tries[0][1][-1]
    if 1 < pages <= _MOST_SHARED_OUT and filled < _FULL_ENOUGH:
        # Pages that are too short spill onto one more, so the height is found by halving.
        too_short, too_tall, share = _SHORTEST, 1.0, max(1 - (0.6 - filled) / (pages - 1), _SHORTEST)
        while min(tries[-1][1]) < _FULL_ENOUGH and len(tries) < min(_MOST_TRIES, 2 * _MOST_SHARED_OUT / pages):
            tries.append(printed(_HEIGHT * share))
            fills = tries[-1][1]
            too_short, too_tall = (
                (share, too_tall) if len(fills) > pages or fills[-1] >= _FULL_ENOUGH else (too_short, share)
            )
            share = (too_short + too_tall) / 2
    return max(tries, key=lambda one: min(one[1]))[0]
