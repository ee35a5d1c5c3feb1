"""Reading our own PO files at launch. Babel takes a quarter of a second over them."""

import json
import re
from gettext import NullTranslations

_LINE = re.compile(r'^(msg\S+) +((?:".*"\s*)+)', re.MULTILINE)


class French(NullTranslations):
    def __init__(self, source: str) -> None:
        super().__init__()
        self._forms: dict[str, list[str]] = {}
        forms: list[str] = []
        for keyword, quoted in _LINE.findall(source):
            text = "".join(map(json.loads, re.findall('".*"', quoted)))
            if keyword == "msgid":
                forms = self._forms[text] = []
            elif keyword.startswith("msgstr"):
                forms.append(text)

    def gettext(self, message: str) -> str:
        return self._form(message, 0) or message

    def ngettext(self, msgid1: str, msgid2: str, n: int) -> str:
        return self._form(msgid1, int(n > 1)) or (msgid1 if n == 1 else msgid2)

    def _form(self, message: str, index: int) -> str:
        forms = self._forms.get(message, ()) if message else ()
        return forms[index] if index < len(forms) else ""
