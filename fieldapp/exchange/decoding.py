"""From a file's bytes to its text, as Windows and Unix programs save it."""

import json
import re

from fieldapp.language import _
from fieldapp.refusal import Refusal

_UTF8_ACCENT = re.compile(rb"\xc3[\x80-\xbf]|\xe2\x80[\x80-\xbf]")
_CONTROL = re.compile(r"[\x00-\x08\x0e-\x19]")
# An old Mac's or DOS's é and è, which Windows-1252 would show as Ž or ‚ inside a word.
_OTHER_CODE_PAGE = re.compile(rb"[a-z][\x82\x8a\x8e]|[A-Z][\x82\x8e][a-z]")


def is_text(content: bytes) -> bool:
    start = content[:4096].decode(json.detect_encoding(content), "ignore").rstrip("\x00")
    return not start.startswith("%PDF") and len(_CONTROL.findall(start)) <= len(start) // 100


def decode(content: bytes) -> tuple[str, list[str]]:
    """The text, and a remark if its encoding had to be assumed."""
    encoding = json.detect_encoding(content)  # by the byte-order mark or the pattern of zeros
    try:
        return content.decode(encoding).lstrip("\ufeff"), []
    except UnicodeDecodeError as error:
        lines = error.object[: error.start].decode(encoding, "replace").split("\n")
    # Damaged UTF-8 would pass for Windows-1252, with every accent garbled.
    if encoding == "utf-8" and not (
        _UTF8_ACCENT.search(content) or _OTHER_CODE_PAGE.search(content)
    ):
        try:
            text = content.decode("cp1252")
        except UnicodeDecodeError:
            pass
        else:
            return text, [_("The file is not UTF-8 and was read as Windows-1252. Check accents.")]
    raise Refusal(
        _(
            "Line %(line)s, column %(column)s cannot be read as text. Save the file in UTF-8.",
            line=len(lines),
            column=len(lines[-1]) + 1,
        )
    )
