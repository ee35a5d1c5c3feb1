"""The command line, on a data folder of its own."""

import json
import sys

from click.testing import CliRunner

from fieldapp.cli import main

ENGLISH = {"LANGUAGE": None, "LC_ALL": None, "LC_MESSAGES": None, "LANG": "C"}


class Command:
    """Calling it expects success; `refused` expects one message and returns it."""

    def __init__(self, data):
        self.data = data

    def run(self, *words, **environment):
        environment = ENGLISH | {"FIELDAPP_DATA": str(self.data)} | environment
        words = [str(word) for word in words]
        return CliRunner().invoke(main, words, env=environment, catch_exceptions=False)

    def __call__(self, *words, **environment):
        result = self.run(*words, **environment)
        assert result.exit_code == 0, result.stderr
        return result

    def json(self, *words):
        return json.loads(self(*words).stdout)

    def refused(self, *words, **environment):
        result = self.run(*words, **environment)
        assert (result.exit_code, result.stdout, result.stderr.count("\n")) == (1, "", 1)
        return result.stderr.strip()

    def argv(self, *words):
        """For a test that needs a real process."""
        return [sys.executable, "-m", "fieldapp", "--data", str(self.data), "--lang", "en", *words]
