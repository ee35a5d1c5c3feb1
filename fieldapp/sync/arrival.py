"""What came in from another tablet, in words."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from fieldapp.language import _, ngettext


@dataclass(frozen=True)
class Arrival:
    entries: int = 0
    blobs: int = 0
    records: Mapping[str, int] = field(default_factory=dict)  # new or changed, by kind
    to_settle: int = 0  # in the whole incident, once these are in
    left_out: int = 0  # of these entries, those that cannot be read

    @property
    def sentence(self) -> str:
        def count(kind: str) -> int:
            return self.records.get(kind, 0)

        named = [
            (n := count("worksite"), ngettext("%(num)s worksite", "%(num)s worksites", n)),
            (n := count("victim"), ngettext("%(num)s victim", "%(num)s victims", n)),
            (n := count("sector"), ngettext("%(num)s sector", "%(num)s sectors", n)),
            (n := count("team"), ngettext("%(num)s team", "%(num)s teams", n)),
            (n := count("photo"), ngettext("%(num)s photo", "%(num)s photos", n)),
        ]
        if not any(number for number, _words in named):
            named = [
                (n := self.entries, ngettext("%(num)s entry", "%(num)s entries", n)),
                (n := self.blobs, ngettext("%(num)s attachment", "%(num)s attachments", n)),
            ]
        unread = ngettext(
            "%(num)s unreadable entry left out",
            "%(num)s unreadable entries left out",
            self.left_out,
        )
        named.append((self.left_out, unread))
        named.append((n := self.to_settle, ngettext("%(num)s to settle", "%(num)s to settle", n)))
        return ", ".join(words for number, words in named if number) or _("Nothing new")
