import os
import subprocess

import pytest


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        (("new", " "), "name"),
        (("new", "X", "--timezone", "Mars/Olympus"), "not a time zone"),
        (("demo", "--worksites", "0"), "1 to 10000"),
        (("import", "absent.geojson", "--as", "layer"), "absent.geojson cannot be read"),
        (("import", ".", "--as", "layer"), "cannot be read"),
        (("export", "sectors", "--output", "absent/x.geojson"), "cannot be written"),
        (("report", "Z"), "no sector “Z”"),
        (("report", "all", "--from", "yesterday"), "not a date and time"),
        (("report", "all", "--from", "2026-01-02", "--to", "2026-01-01"), "end after it starts"),
        (("forms", "--blank", "app-team"), "sd-classification"),
        (("forms", "--blank", "sd-log", "--json"), "either"),
    ],
)
def test_a_refusal_is_one_message_that_names_its_cause(fieldapp, tablet, words, cause):
    assert cause in fieldapp.refused(*words)


def test_a_data_folder_that_is_a_file_is_refused(fieldapp):
    fieldapp.data.write_text("")
    assert "cannot be used" in fieldapp.refused("new", "Essai")


def test_an_output_never_replaces_an_incident(fieldapp, tablet):
    words = ("export", "sectors", "--format", "geojson", "-o", tablet.store.path)
    assert "incident files" in fieldapp.refused(*words)
    assert "sound" in fieldapp("check").stdout


def test_a_closed_pipe_gives_one_message(fieldapp):
    reader, writer = os.pipe()
    os.close(reader)
    result = subprocess.run(fieldapp.argv("forms"), stdout=writer, stderr=subprocess.PIPE)
    os.close(writer)
    [message] = result.stderr.decode().splitlines()
    assert (result.returncode, message.split(":")[0]) == (1, "Standard output cannot be written")


def test_a_console_in_a_legacy_code_page_gets_utf_8(fieldapp):
    environment = os.environ | {"PYTHONIOENCODING": "cp437"}
    result = subprocess.run(fieldapp.argv("new", "Łódź"), env=environment, capture_output=True)
    assert result.stderr.decode().startswith("“Łódź” is now the current incident.")
