import pytest

from fieldapp.doctrine.identities import Identities
from fieldapp.doctrine.photos import Photo
from fieldapp.journal import check
from fieldapp.operations import (
    amendments,
    documents,
    handover,
    issuing,
    layers,
    photos,
    register,
    worksites,
)
from fieldapp.operations.subjects import Subject
from support.features import point
from support.pictures import picture

SECRETS = "zorglub kervazo kervaso quillien 7731905 99887766 trémolo tremolo 55.44.33 554433"


def write_names_everywhere(tablet):
    site = tablet.ask(lambda state: state.find("worksite"))[0]["id"]
    victim = tablet.do(register.add, site, {"names": "Zorglub Kervaso", "sinus": "99887766"})
    known = {"names": "Zorglub KERVAZO", "sinus": "7731905", "receiver": "Mme Trémolo 0655443322"}
    tablet.do(register.change, victim, known)
    tablet.do(register.add, site, {"names": "Quillien"})
    tablet.do(amendments.undo, tablet.last_key)
    tablet.do(register.add, site, {"names": "Paris Live Heavy Point Added"})
    text = "Chez Kervazo et quillien, n°7731905 ; appeler Trémolo au 06.55.44.33.22"
    tablet.do(worksites.change, site, {"address": text})
    tablet.do(photos.add, site, [Photo(picture() + b"zorglub", None, None)], text)
    tablet.do(layers.add, "kervazo.geojson", [point(Zorglub=text, sinus=7731905)], None)
    tablet.do(handover.give, {"outgoing": "A", "incoming": "B", "notes": text}, b"PNG zorglub")

    def issue(tx):
        blank = documents.new(tx, "sd-extrication", Subject("victim", victim), tx.at)
        draft = issuing.save(tx, blank, {"identity_asked": True, "remarks": text})
        return issuing.issue(tx, documents.saved(tx, draft, tx.at))

    return site, tablet.do(issue)


def test_no_name_is_in_the_archives_bytes_and_the_figures_stand(visitor, tablet):
    visitor.open("/incidents").submit("Open the demo")
    original = tablet.folder.current
    tablet.store = tablet.folder.open(original)
    site, document = write_names_everywhere(tablet)
    demo_names = [each.get("names") for each in tablet.ask(register.lines, "all")]
    figures = [visitor.go(tab).figures() for tab in ("command", "victims")]
    before = visitor.go("ending/file").response.data.lower()
    assert all(word in before for word in (b"kervaso", b"quillien", b"99887766"))

    form = visitor.go("ending").form("Make the archive")
    archive = visitor.send(form).send(form).path.split("/")[2]
    assert (len(tablet.folder.incident_ids()), tablet.folder.current) == (3, original)
    content = visitor.follow("Download the archive").response.data
    on_disk = [each.read_bytes() for each in tablet.folder.path.glob(f"incidents/{archive}*")]
    text = b"".join([content, *on_disk]).decode(errors="ignore").lower()
    secrets = [*SECRETS.split(), *filter(None, demo_names), original, "jfif"]
    assert [word for word in secrets if word.lower() in text] == []

    tablet.store = tablet.folder.open(archive)
    assert tablet.ask(check.faults) == []
    assert tablet.ask(lambda state: state.incident["timezone"]) == "Europe/Paris"
    assert tablet.get("worksite", site)["address"] == (
        "Chez [retiré] et [retiré], n°[retiré] ; appeler [retiré] au [retiré]"
    )
    tablet.folder.make_current(archive)
    assert [visitor.go(tab).figures() for tab in ("command", "victims")] == figures
    assert visitor.text("#closed") == "Archive without names: read-only."
    for page in (f"worksites/{site}", f"documents/{document}", "log", "messages"):
        visitor.go(page)


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("Petit est sous le petit mur", "[retiré] est sous le petit mur"),
        ("photo_HELENE.jpg", "photo_[retiré].jpg"),
        ("bracelet fr 123-456, pas FR1234567", "bracelet [retiré], pas FR1234567"),
        ("SINUS 12 au 12 rue Haute", "[retiré] au 12 rue Haute"),
        ("Vidal Anne : +33 6 11 22 33 44", "[retiré] : +[retiré]"),
        ("écrire à av@example.org", "écrire à [retiré]"),
    ],
)
def test_what_is_recognised(text, expected):
    receiver = "Anne Vidal (sœur), 06 11 22 33 44, av@example.org"
    assert Identities(["Hélène Petit"], ["FR123456", "12"], [receiver]).without(text) == expected
