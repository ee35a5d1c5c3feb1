from playwright.sync_api import expect

from fieldapp.operations import log, worksites
from support.browser import PHONE
from support.pictures import exif, picture


def file(content):
    return {"name": "IMG_0001.jpg", "mimeType": "image/jpeg", "buffer": content}


def test_a_photo_survives_a_redraw_a_lost_link_and_refusals(tablet, serve, browse):
    worksite = tablet.do(worksites.create, {})
    screen = browse(serve(), PHONE)
    screen.allowed += ["ERR_FAILED", "htmx:sendError", "htmx:afterRequest", "Error Code 422"]
    page = screen.page
    screen.go(f"worksites/{worksite}")

    with page.expect_file_chooser() as camera:
        page.get_by_label("Take a photo").tap()
    tablet.do(log.add_note, "Étaiement posé", worksite)
    page.evaluate("document.body.dispatchEvent(new Event('changed'))")
    screen.sees("Étaiement posé")
    page.route("**/photos", lambda route: route.abort())
    camera.value.set_files(file(picture(exif=exif(taken="2020:01:02 10:15:00"))))
    screen.sees("Kept on this device.", "#toast")
    page.reload()
    screen.sees("1 waiting", "#outbox")
    page.unroute("**/photos")
    screen.sees("1 photo added.")
    screen.tap(page.locator(".gallery a"))

    screen.fill("Caption", "Façade nord")
    screen.tap("Use this time")
    screen.tap("Close")
    screen.tap("Save")
    screen.sees("Façade nord\n2 Jan 10:15", ".gallery")

    gallery = page.get_by_label("Choose photos")
    gallery.set_input_files([file(b"x")] * 21)
    screen.sees("20 photos or 120 MB at a time")
    gallery.set_input_files(file(b"no picture"))
    screen.sees("This is not a JPEG", "#toast")
    for count, colours in ((3, ["blue", "green"]), (5, ["black", "white"])):
        gallery.set_input_files([file(picture(colour)) for colour in colours])
        expect(page.locator(".gallery img")).to_have_count(count)
        screen.settle()
