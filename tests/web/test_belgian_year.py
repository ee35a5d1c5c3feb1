import csv
import io

from fieldapp.exchange.tables import as_csv
from fieldapp.journal.transaction import Submission
from fieldapp.operations import incidents, issuing
from support.belgian import act, issued, write
from support.joining import joined
from support.tablet import paris


def rows(visitor, year):
    content = visitor.go(f"documents/belgian/years/{year}").response.data
    assert content.startswith(b"\xef\xbb\xbf")
    return list(csv.DictReader(io.StringIO(content.decode("utf-8-sig")), delimiter=";"))


def test_a_year_has_the_latest_version_of_every_incidents_reports(tablet, visitor):
    first = issued(tablet, summary="Premier jet", witness="Mme Lenoir")
    second = act(tablet, issuing.correct, first)
    found = [{"code": "3.14.3", "count": 4}, {"code": "12"}]
    act(tablet, issuing.save, second, {"summary": "=1+1;\nÉté", "found": found})
    act(tablet, issuing.issue, second)
    act(tablet, issuing.correct, second)
    write(tablet, zone="Brouillon")
    tablet.store = incidents.start(tablet.folder, Submission(), {"name": "Feu", "exercise": True})
    issued(tablet, alert_at=paris("2026-01-01 00:10"), civilians={"dead": {"over_60": 2}})
    issued(tablet, alert_at=paris("2025-12-31 23:50"))

    visitor.go("documents/forms/be-report").follow("Yearly table")
    assert visitor.texts("main .row .grow") == [
        "2026 Reports: 2 · of which exercises: 1",
        "2025 Reports: 1 · of which exercises: 1",
    ]
    fire, wasps = rows(visitor, 2026)
    assert (fire["Exercice"], fire["F Alerte"]) == ("Oui", "2026-01-01 00:10")
    assert fire["H Civils, Décédés sur place, > 60 ans"] == "2"
    assert (wasps["Version"], wasps["A Zone"]) == ("2", "Val d’Orne")
    assert wasps["K Aperçu, remarques et explications"] == "'=1+1;\nÉté"
    assert wasps["E Incident constaté"] == (
        "3.14.3 Animal dangereux · Destruction de nids de guêpes, 4"
        " | 12 Présence préventive lors d’une manifestation"
    )
    assert "Lenoir" not in str(wasps)
    visitor.go("documents/belgian/years/2024", 404)
    assert [row["Intervention"] for row in rows(joined(visitor, "commander"), 2026)] == ["Feu"]


def test_no_cell_becomes_a_formula():
    assert as_csv(["=a"], [[" +32", "\t@b", "-c", -1.5, 0, None]]).decode("utf-8-sig") == (
        '"\'=a"\r\n"\'+32";"\'@b";"\'-c";"-1,5";"0";""\r\n'
    )


def test_the_tables_are_searched_together(visitor):
    visitor.go("documents/belgian/codes?q=echelle")
    assert visitor.texts("#results strong") == ["5.3.1", "4"]
    assert "Nothing in the list" in visitor.go("documents/belgian/codes?q=<b>").text()
