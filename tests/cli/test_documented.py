import re
from pathlib import Path

import pytest

from fieldapp.cli import main

PAGES = sorted((Path(__file__).parents[2] / "docs").glob("*.md"))
SECTIONS = dict(
    part.split("\n", 1) for page in PAGES for part in page.read_text("utf-8").split("\n## ")[1:]
)


def own_options(command):
    return {name for each in command.params for name in each.opts if name.startswith("--")}


def options(command):
    return own_options(command).union(*map(options, getattr(command, "commands", {}).values()))


def test_the_manual_has_every_command_and_no_other():
    documented = {title for title in SECTIONS if title.startswith("fieldapp ")}
    assert documented == {f"fieldapp {name}" for name in main.commands}


def test_the_manual_has_the_shared_options():
    assert own_options(main) <= set(re.findall("--[a-z-]+", SECTIONS["Options of every command"]))


@pytest.mark.parametrize("name", main.commands)
def test_the_manual_has_every_option_and_choice_of_a_command(name):
    command, section = main.commands[name], SECTIONS[f"fieldapp {name}"]
    rows = set(re.findall(r"^\| `(--[a-z-]+)", section, re.MULTILINE))
    assert rows == options(command) - own_options(main)
    own = [each for each in command.params if each.expose_value]
    assert [c for each in own for c in getattr(each.type, "choices", ()) if c not in section] == []
