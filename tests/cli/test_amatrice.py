import io

from pypdf import PdfReader


def test_the_destroyed_buildings_of_amatrice_become_388_worksites_once(fieldapp, shared):
    survey = shared / "samples/disaster/amatrice-2016-buildings.geojson"
    words = ("import", survey, "--as", "worksites", "--sector", "A")
    words += ("--where", "grading=Completely Destroyed")
    fieldapp("new", "Amatrice")
    assert fieldapp(*words).stdout == "388 worksites added. Left out by the filter: 1479.\n"
    assert fieldapp(*words).stdout.startswith("0 worksites added. Already in the incident: 388.")

    features = fieldapp.json("export", "worksites", "--format", "geojson")["features"]
    assert [each["properties"]["code"] for each in features] == [f"A-{n}" for n in range(1, 389)]
    assert {each["geometry"]["type"] for each in features} == {"Point"}
    assert fieldapp.json("report", "A", "--format", "json")["worksites_identified"] == 388
    pdf = PdfReader(io.BytesIO(fieldapp("report", "A", "--format", "pdf").stdout_bytes))
    assert "388" in pdf.pages[0].extract_text().split()
    assert "sound" in fieldapp("check").stdout
