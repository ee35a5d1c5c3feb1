"""A service's own TOML files, in the data folder."""

from pathlib import Path

import pytest

import fieldapp
from fieldapp.web.app import create_app
from support import scene
from support.command import Command
from support.filling import pdf_text
from support.visitor import Visitor

OFFICIAL = Path(fieldapp.__file__).parent / "forms/definitions/sd/movement-order.toml"
FUEL = '[[sections]]\nfields = [{ key = "fuel", type = "count", label = "Litres de gazole" }]\n'


def drop(tablet, name, content):
    path = tablet.folder.path / "forms" / name
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_bytes(content if isinstance(content, bytes) else content.encode("utf-8-sig"))


@pytest.mark.parametrize(
    ("name", "source", "title"),
    [
        ("fuel", f'title = "Carburant"\n{FUEL}', "Carburant (adapted)"),
        ("movement-order", OFFICIAL.read_text("utf-8") + FUEL, "Movement order (adapted)"),
    ],
    ids=["added", "adapted"],
)
def test_its_documents_are_read_on_a_tablet_that_lacks_it(
    tablet, visitor, tmp_path, name, source, title
):
    drop(tablet, f"sd/{name}.toml", source)
    listed = Command(tablet.folder.path).json("forms", "--json")
    assert {"id": f"sd-{name}", "title": title, "set": "sd"} in listed
    visitor.go("documents").follow(title).follow("New").submit(fuel=4321).submit("Issue")
    with scene.second_tablet(tablet, tmp_path / "other") as other:
        reader = Visitor(create_app(other.folder)).go("documents").follow(title.split(" (")[0])
        reader.follow(title, "#results")
        assert "Litres de gazole 4321" in reader.text()
        printed = pdf_text(reader.follow("PDF").response.data)
    assert title in printed
    assert "Litres de gazole 4321" in printed


@pytest.mark.parametrize(
    ("name", "content", "fault"),
    [
        (
            "sd/a.toml",
            'title = "A"\n' + FUEL.replace("count", "nombre"),
            "sd/a.toml, field fuel: unknown type nombre",
        ),
        ("sd/a.toml", 'title = "A\n', "sd/a.toml: "),
        ("sd/a.toml", 'title = "Hélène"'.encode("cp1252"), "sd/a.toml: save it as UTF-8"),
        ("sd/a.toml", "#" * 200_001, "sd/a.toml: the limit is 200 kB"),
        ("Mon formulaire.toml", "", "Mon formulaire.toml: name it in small letters"),
        ("sd/movement-order.toml", f'title = "A"\n{FUEL}', "field direction: keep this official"),
        ("sd/log.toml", f'title = "A"\n{FUEL}', "sd/log.toml: this form has screens of its own"),
    ],
    ids=["type", "syntax", "encoding", "size", "name", "field gone", "own screens"],
)
def test_a_faulty_file_is_named_and_left_aside(tablet, visitor, name, content, fault):
    drop(tablet, name, content)
    assert fault in visitor.go("documents").text("main .notice.danger:not([hidden])")
    assert len(visitor.texts("main .list .row")) == 15
