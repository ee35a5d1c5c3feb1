import io

from pypdf import PdfReader

from fieldapp.operations import register, worksites


def worksite_id(tablet):
    return tablet.ask(lambda state: state.find("worksite"))[0]["id"]


def printed(visitor):
    pdf = PdfReader(io.BytesIO(visitor.another().follow("PDF").response.data))
    return " ".join(" ".join(page.extract_text() for page in pdf.pages).split())


def test_the_next_message_shows_what_changed(on_site):
    site = on_site.address
    on_site.follow("Read a message")
    assert "Chantier Alfa 1." in on_site.texts(".script[lang=fr] p")
    assert "Chantier A-1." in on_site.text("textarea")
    on_site.follow("Edit").submit(hazard_details="cuve de fioul").submit("Mark as sent")
    assert not on_site.texts(".changed, #since")
    on_site.open(site).follow("Read a message")
    assert on_site.title == "Situation message"
    assert "Nothing has changed." in on_site.text("#since")
    on_site.follow("Edit").submit(hazard_details="", problems="la nuit tombe")
    assert on_site.texts(".changed") == ["La nuit tombe."]
    assert "cuve de fioul" in on_site.text("#since ul")
    draft = on_site.path
    assert on_site.open(site).follow("Read a message").path == draft


def test_a_victims_name_is_withheld_and_a_street_can_be_let_through(on_site, tablet):
    tablet.do(register.add, worksite_id(tablet), {"names": "MARTIN Hélène"})
    tablet.do(worksites.change, worksite_id(tablet), {"address": "4 rue Martin"})
    site = on_site.address
    on_site.follow("Read a message").follow("Edit").submit(
        other_means="une grue pour helene martin"
    )
    assert on_site.texts(".flag.hazard strong") == ["Martin", "helene martin"]
    assert "martin" not in (on_site.text(".script, textarea") + printed(on_site)).lower()
    assert on_site.another().follow("Edit").value("other_means") == "une grue pour helene martin"

    on_site.submit("Not a victim’s name").submit("Mark as sent")
    [issue] = tablet.ask(lambda state: state.find("issue"))
    asked = tablet.ask(lambda state: state.find("request"))
    assert "helene" not in f"{issue} {asked} {on_site.text()} {printed(on_site)}".lower()
    for text in (on_site.text(".script"), on_site.text("textarea"), printed(on_site)):
        assert "4 rue Martin" in text
        assert "grue pour [nom retiré]" in text

    on_site.open(site).follow("Read a message")
    assert "4 rue Martin" in on_site.text(".script")
    assert "4 rue [nom retiré]" in on_site.submit("Withhold it").text(".script")


def test_an_urgent_message_stands_out_and_is_found_again(on_site):
    on_site.follow("Read a message").submit("Urgent")
    assert on_site.texts(".script.urgent p")[0] == "Urgent, urgent, urgent."
    assert "URGENT" in on_site.another().go("messages").text("#drafts .urgent")
    on_site.submit("Mark as sent")
    assert "URGENT · A-1" in on_site.go("log").text(".line.urgent")
    assert not on_site.go("messages").texts("#drafts")
    for search, found in (("a1", 1), ("EGLISE rue", 1), ("a2", 0), ("%", 0)):
        assert len(on_site.go(f"messages?q={search}").texts("#sent .urgent")) == found


def test_undoing_a_sectors_message_leads_back_to_the_tab(on_site):
    on_site.go("sectors").follow("Message", "main").submit("Mark as sent").submit("Undo")
    assert on_site.title == "Messages"
    assert "No message was sent yet." in on_site.text("#sent")
