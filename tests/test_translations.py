"""Every message has its French, once, with the same places to fill; and no French is unused."""

import re
from collections import Counter
from pathlib import Path

import pytest
from babel.messages.extract import DEFAULT_KEYWORDS, extract_from_dir
from babel.messages.pofile import read_po

import fieldapp
from fieldapp.french import French
from fieldapp.language import french_source, ngettext, speaking


@pytest.fixture(scope="module")
def used():
    methods = [("**.py", "python"), ("**.html", "jinja2")]
    options = {"**.html": {"silent": "false", "trimmed": "true"}}
    found = extract_from_dir(Path(fieldapp.__file__).parent, methods, options, DEFAULT_KEYWORDS)
    return {message: path for path, _line, message, _comments, _context in found}


@pytest.fixture(scope="module")
def french():
    return [each for each in read_po(french_source(), abort_invalid=True) if each.id]


def forms(text):
    return [text] if isinstance(text, str) else list(text)


def test_every_message_has_its_french(used, french):
    known = {each.id for each in french if all(forms(each.string))}
    missing = [f"{path}: {message!r}" for message, path in used.items() if message not in known]
    assert not missing, "\n".join(missing)


def test_no_french_is_unused_or_given_twice(used, french):
    assert [each.id for each in french if each.id not in used] == []
    uses = Counter(re.findall(r'^msgid (".*"(?:\n".*")*)', french_source().read().decode(), re.M))
    assert [message for message in uses if uses[message] > 1] == []


def test_the_french_is_read_as_babel_reads_it(french):
    ours = French(french_source().read().decode())
    for each in french:
        if each.pluralizable:
            one, many = each.string
            assert [ours.ngettext(*each.id, n) for n in (0, 1, 2)] == [one, one, many]
        else:
            assert ours.gettext(each.id) == each.string
    assert [ours.gettext(text) for text in ("", "Not ours")] == ["", "Not ours"]


def test_the_french_fills_the_same_places(french):
    for message in french:
        for english, translated in zip(forms(message.id), forms(message.string), strict=True):
            places = [set(re.findall(r"%\(\w+\)s", text)) for text in (english, translated)]
            assert places[0] == places[1], english


def test_french_counts_nought_and_one_as_singular():
    with speaking("fr"):
        said = [ngettext("%(num)s worksite", "%(num)s worksites", count) for count in (0, 1, 2)]
    assert said == ["0 chantier", "1 chantier", "2 chantiers"]
