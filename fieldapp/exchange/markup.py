"""Reading XML that came from anywhere. With no document type, there is no entity to expand."""

import json
import math
import re
from contextlib import suppress
from xml.etree.ElementTree import Element, TreeBuilder
from xml.parsers import expat

from fieldapp.doctrine.text import clean, shortened
from fieldapp.exchange.decoding import decode
from fieldapp.exchange.features import DEPTH_LIMIT
from fieldapp.language import _
from fieldapp.refusal import Refusal

ELEMENT_LIMIT = 2_000_000
_DECLARED = re.compile(rb"""\s*<\?xml[^>]{0,60}encoding=["']((?:iso-8859|windows)-\d+)""", re.I)
_TAG = re.compile(r"<(?:[\w.-]{1,40}:)?([A-Za-z]\w*)")


def root_name(content: bytes) -> str | None:
    start = content[:65536].decode(json.detect_encoding(content), "ignore").lstrip("\ufeff \t\r\n")
    if not start.startswith("<"):
        return None
    tag = _TAG.search(re.sub(r"<!--.*?(?:-->|\Z)", "", start, flags=re.DOTALL))
    return tag[1] if tag else None


def parse(content: bytes) -> tuple[Element, list[str]]:
    """The tree, its tags without prefixes: files in the wild often forget to declare them."""
    text, remarks = _decoded(content)
    if text.count("<") - text.count("</") > ELEMENT_LIMIT:
        raise Refusal(_("A file may hold at most %(limit)s XML elements.", limit=ELEMENT_LIMIT))
    body = text.lstrip()
    builder, parser = _Builder(), expat.ParserCreate()
    parser.buffer_text = True
    parser.StartDoctypeDeclHandler = _doctype
    parser.StartElementHandler, parser.EndElementHandler = builder.start, builder.end
    parser.CharacterDataHandler = builder.tree.data
    try:
        parser.Parse(body.rstrip("\x1a\x00 \t\r\n"), True)
    except (expat.ExpatError, UnicodeError) as error:
        raise Refusal(
            _(
                "The file is not valid XML at line %(line)s, column %(column)s."
                " It may be cut short or badly edited.",
                line=parser.ErrorLineNumber + text.count("\n", 0, len(text) - len(body)),
                column=parser.ErrorColumnNumber + 1,
            )
        ) from error
    return builder.tree.close(), remarks


def text_of(element: Element | None) -> str:
    return "" if element is None else clean("".join(element.itertext()))


def number(text: str) -> float:
    with suppress(ValueError):
        if math.isfinite(value := float(text)) and "_" not in text:
            return value
    raise Refusal(_("“%(text)s” is not a coordinate, such as 43.6130.", text=shortened(text)))


def _decoded(content: bytes) -> tuple[str, list[str]]:
    """An editor that saves as UTF-8 leaves the old declaration, so valid UTF-8 outranks it."""
    if declared := _DECLARED.match(content):
        name = declared[1].decode().lower()
        for encoding in ("utf-8", "cp1252" if name == "iso-8859-1" else name):
            with suppress(UnicodeError, LookupError):
                return content.decode(encoding), []
    return decode(content)


def _doctype(name: str, system: str | None, public: str | None, has_subset: bool) -> None:
    if system or has_subset:
        raise Refusal(
            _("The file declares XML entities or a DTD, which are never read. Remove its DOCTYPE.")
        )


class _Builder:
    def __init__(self) -> None:
        self.tree = TreeBuilder()
        self._open: list[str] = []
        self._tags: dict[str, str] = {}

    def start(self, name: str, attributes: dict[str, str]) -> None:
        if len(self._open) >= DEPTH_LIMIT:
            raise Refusal(_("Values may be nested at most %(limit)s deep.", limit=DEPTH_LIMIT))
        self._open.append(self._tags.setdefault(name, name.rpartition(":")[2]))
        self.tree.start(self._open[-1], attributes)

    def end(self, name: str) -> None:
        self.tree.end(self._open.pop())
