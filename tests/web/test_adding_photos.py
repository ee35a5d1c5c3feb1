import io

from fieldapp.journal.transaction import new_key
from support.pictures import exif, opened, picture

FROM_A_PHONE = picture(
    size=(3000, 1500), exif=exif(6, "2026:12:21 10:15:00", ("N", (43, 36, 0), "E", (3, 54, 0)))
)


def upload(visitor, *contents, key=None, status=200):
    files = [(io.BytesIO(content), "IMG_0001.jpg") for content in contents]
    data = {"_key": key or new_key(), "photo": files}
    return visitor.open(visitor.form("Send again").action, status, method="POST", data=data)


def test_a_photo_is_captioned_dated_and_gives_its_position(on_site):
    worksite = on_site.path
    upload(on_site, FROM_A_PHONE)
    assert on_site.confirmation == "A-1: 1 photo added."
    assert on_site.text("h1 + p") == "A-1 · 21 Dec 2026 12:00"
    on_site.submit("Use this time").submit("Place the worksite here")
    assert on_site.text("h1 + p") == "A-1 · 21 Dec 2026 10:15"
    assert not on_site.texts("#photo-offers .notice")
    large = on_site.page.select_one(".photo img")["src"]
    on_site.submit(caption="<b>Façade</b> {{6*7}}")
    assert on_site.path == worksite
    assert on_site.text(".gallery") == "<b>Façade</b> {{6*7}} 21 Dec 10:15"
    assert "43.600000, 3.900000" in on_site.text()
    small = on_site.page.select_one(".gallery img")["src"]
    sizes = [opened(on_site.client.get(each).data).size for each in (large, small)]
    assert sizes == [(1024, 2048), (240, 480)]


def test_a_time_still_to_come_is_not_offered(on_site):
    upload(on_site, picture(exif=exif(taken="2026:12:21 13:00:00")))
    assert "Use this time" not in on_site.text()
    on_site.open(f"{on_site.path}/time", 422, method="POST", data={"_key": new_key()})


def test_namesakes_are_both_kept_and_a_repeat_adds_nothing(on_site):
    key = new_key()
    for each in (key, key, new_key()):
        upload(on_site, picture("red"), picture("blue", "PNG"), picture("red"), key=each)
        assert len(on_site.texts(".gallery a")) == 2
    assert on_site.go("log").text().count("A-1: 2 photos added.") == 1


def test_a_bad_file_is_named_and_does_not_cost_the_others(on_site):
    upload(on_site, b"%PDF-1.7", picture())
    assert on_site.texts("main .stack[role=alert] .notice") == [
        "1 photo was saved.",
        "“IMG_0001.jpg” was not added. This is not a JPEG, PNG, WebP or HEIC picture.",
    ]
    assert len(on_site.texts(".gallery a")) == 1


def test_uploads_past_a_limit_are_refused(on_site):
    worksite = on_site.path
    for contents, cause in [
        ([], "Choose a file"),
        ([picture()] * 21, "20 photos at most"),
        ([picture().ljust(30 * 2**20 + 1)], "30 MB"),
    ]:
        assert cause in upload(on_site.open(worksite), *contents, status=422).errors[""]
    assert not on_site.open(worksite).texts(".gallery a")


def test_a_removed_photo_comes_back_with_undo(on_site):
    page = upload(on_site, picture()).path
    on_site.submit("Remove the photo")
    assert not on_site.texts(".gallery a")
    assert on_site.client.get(page).status_code == 404
    assert len(on_site.submit("Undo").texts(".gallery a")) == 1


def test_an_upload_is_undone_from_the_photos_own_page(on_site):
    worksite = on_site.path
    assert upload(on_site, picture()).submit("Undo").path == worksite
    assert not on_site.texts(".gallery a")


def test_a_sketch_starts_on_a_photo(on_site, tablet):
    photo = upload(on_site, picture()).path.rpartition("/")[2]
    on_site.submit("Sketch on it")
    assert [each["background"] for each in tablet.ask(lambda s: s.find("sketch"))] == [photo]


def test_a_photo_whose_picture_has_not_arrived_is_awaited(on_site, tablet):
    page = upload(on_site, picture()).path
    with tablet.store.reading() as state:
        worksite = state.find("worksite")[0]["id"]
    fields = {"worksite": worksite, "content": "0" * 64}
    tablet.do(lambda tx: tx.create("photo", fields))
    on_site.go(f"worksites/{worksite}").follow("Photo awaited")
    assert on_site.path != page
    assert on_site.client.get(f"{on_site.path}/picture.jpg?small=1").status_code == 404
    assert "Photo awaited Cave" in on_site.submit(caption="Cave").text(".gallery")
