def test_a_status_is_one_tap_logged_once_and_undone_in_one(on_site):
    visitor = on_site.go("statuses")
    tap = visitor.form("2 On scene")
    visitor.send(tap).send(tap)
    assert visitor.confirmation == "SGP-1: status 2 (On scene)."
    assert visitor.text("fa-due-strip .first") == "Incident · Ambiance in 5 min"
    assert visitor.submit("Undo").text("fa-due-strip") == ""
    assert visitor.texts(".keypad [aria-pressed=true]") == []
    tap = visitor.form("2 On scene")
    tap.fields["code"] = "12"
    assert "A status is from 1 to 9, or 49." in visitor.send(tap, 422).text("body")


def test_command_is_taken_in_one_tap_or_given_to_another(visitor):
    visitor.client.set_cookie("fieldapp_unit", "Groupe-31")
    visitor.go("messages").submit("Take command as Groupe-31")
    assert "Groupe-31 COS since 21 Dec 2026 12:00" in visitor.text("#cos")
    assert "Take command as" not in visitor.text("#cos")
    visitor.follow("Change of COS").submit(call_sign="<b>Colonne</b>")
    assert visitor.confirmation == "<b>Colonne</b> takes command (COS)."
    assert "Took over from Groupe-31" in visitor.text("#cos")
