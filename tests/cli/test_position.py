def test_a_position_is_given_in_every_notation_with_no_incident(fieldapp):
    # UTM and Lambert-93 are from pyproj.
    assert fieldapp.json("position", "43,4287 5,0410") == {
        "lat": 43.4287,
        "lon": 5.041,
        "dms": "43°25′43.3″N 5°02′27.6″E",
        "utm": "31T 665199 4810446",
        "mgrs": "31TFJ6519910446",
        "lambert93": "865323.50, 6260980.07",
        "dfci": "KD02L4.5",
    }
    assert not fieldapp.data.exists()


def test_negative_numbers_are_not_taken_for_options(fieldapp):
    for words in (["-33.05, -71.6"], ["-33.05", "-71.6", "--lang", "fr"], ["--", "-33,05 -71,6"]):
        given = fieldapp.json("position", *words)
        assert [given[key] for key in ("lat", "lon", "lambert93", "dfci")] == [
            -33.05,
            -71.6,
            None,
            None,
        ]
    assert fieldapp.run("position", "43 3", "--jsno").exit_code == 2


def test_the_poles_have_no_grid(fieldapp):
    given = fieldapp.json("position", "89 0")
    assert (given["utm"], given["mgrs"]) == (None, None)


def test_warnings_and_refusals_go_to_standard_error(fieldapp):
    assert "too coarse" in fieldapp("position", "KD02L4.5").stderr
    assert "short link" in fieldapp.refused("position", "https://maps.app.goo.gl/AbCd")
