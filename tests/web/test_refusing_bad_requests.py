import pytest


@pytest.mark.parametrize("host", ["example.test", "localhost.example.test", "127.0.0.1.test"])
def test_a_foreign_host_name_learns_nothing(visitor, host):
    response = visitor.client.get(visitor.address, headers={"Host": host})
    assert response.status_code == 403
    assert "Essai" not in response.text


@pytest.mark.parametrize(
    "headers",
    [{"Origin": "http://localhost:1"}, {"Origin": "null"}, {"Sec-Fetch-Site": "cross-site"}],
)
def test_another_site_cannot_save(visitor, headers):
    visitor.send(visitor.go("log/new").form(text="Réplique"), 403, headers=headers)
    assert "Réplique" not in visitor.go("log").text()


@pytest.mark.parametrize("back", ["//a.test", "/\\a.test", "http://a.test", "/\t/a.test", "/\n"])
def test_the_way_back_never_leaves_the_app(visitor, back):
    answer = visitor.client.post("/me/theme", data={"value": "dark", "_back": back})
    assert answer.location == "/"
    assert visitor.client.post("/me", query_string={"back": back}).location == "/"


def test_an_oversized_form_is_refused_with_the_limit(visitor):
    form = visitor.go("log/new").form(text="x" * 3_000_000)
    assert "2 MB" in visitor.send(form, 413).text()


@pytest.mark.parametrize("base", ["{", "[]", '{"text":1}'])
def test_a_damaged_form_gets_a_message(visitor, base):
    visitor.go("log/new", 422, method="POST", data={"_base": base, "at": "?"})
    assert any(visitor.errors.values())


def test_htmx_gets_a_refusal_as_a_strip_over_its_page(visitor):
    visitor.go("worksites/unknown", 404, headers={"HX-Request": "true"})
    assert visitor.response.headers["HX-Retarget"] == "#toast"
    assert "HX-Request" in visitor.response.vary
    assert "not in this incident" in visitor.text(".toast")
