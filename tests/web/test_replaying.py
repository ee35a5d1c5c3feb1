from urllib.parse import quote

from fieldapp.operations import log

NOON = 1_797_850_800  # 2026-12-21 12:00 in Paris, by `date +%s`


def replay(visitor, form, at=NOON - 600, author="Léa · SGP-1", purpose="1", action=None):
    headers = {"X-Outbox": purpose, "X-Happened-At": str(at), "X-Author": quote(author)}
    return visitor.client.post(action or form.action, data=form.data, headers=headers)


def notes(tablet, text):
    return [(each["at"], each["author"]) for each in tablet.ask(log.lines) if each["text"] == text]


def test_an_entry_is_saved_once_with_its_time_and_author(tablet, visitor):
    form = visitor.go("log/new").form(text="Réplique")
    assert [replay(visitor, form).json["state"] for _ in range(2)] == ["saved", "saved"]
    assert notes(tablet, "Réplique") == [(NOON - 600, "Léa · SGP-1")]


def test_a_typed_time_wins_and_none_is_in_the_future(tablet, visitor):
    replay(visitor, visitor.go("log/new").form(text="Tapée", at="2026-12-21T09:00"))
    replay(visitor, visitor.go("log/new").form(text="Future"), at=NOON + 9000)
    assert notes(tablet, "Tapée")[0][0] == NOON - 3 * 3600
    assert notes(tablet, "Future")[0][0] == NOON


def test_a_refusal_names_its_cause(visitor):
    form = visitor.go("log/new").form(text="")
    assert replay(visitor, form).json == {
        "state": "rejected",
        "problem": "What happened? – This is needed.",
    }
    form = visitor.go("log/new").form(text="x")
    assert "damaged" in replay(visitor, form, at="soon").json["problem"]


def test_a_save_whose_reply_was_lost_is_saved_even_if_its_worksite_is_gone(on_site):
    undo = on_site.form("Undo", "#toast")
    form = on_site.follow("Mark victims").form(live="1")
    key = form.fields["_key"]
    on_site.send(form).submit("Undo", "#toast").send(undo)
    assert replay(on_site, form).json["state"] == "saved"
    form.fields["_key"] = key[::-1]
    assert replay(on_site, form).json["state"] == "rejected"


def test_an_entry_of_an_incident_that_is_not_here_keeps_waiting(tablet, visitor):
    form = visitor.go("log/new").form(text="Ailleurs")
    answer = replay(visitor, form, action=f"/i/{'0' * 32}/log/new").json
    assert (answer["state"], answer["stops"]) == ("waiting", True)
    assert notes(tablet, "Ailleurs") == []


def test_a_closed_incident_keeps_an_entry_waiting_but_confirms_a_saved_one(tablet, visitor):
    early, late = (visitor.go("log/new").form(text=text) for text in ("Avant", "Après"))
    visitor.send(early)
    tablet.do(lambda tx: tx.update("incident", tx.incident["id"], {"closed": tx.now}))
    assert replay(visitor, early).json["state"] == "saved"
    answer = replay(visitor, late).json
    assert (answer["state"], answer["stops"]) == ("waiting", True)
    assert "closed" in answer["problem"]


def test_reopening_shows_what_was_typed_and_saves_nothing(tablet, visitor):
    form = visitor.go("log/new").form(text="À revoir")
    page = replay(visitor, form, purpose="reopen").text
    assert "À revoir" in page
    assert form.fields["_key"] in page
    assert notes(tablet, "À revoir") == []
