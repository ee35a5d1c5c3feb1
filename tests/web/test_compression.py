import gzip

import pytest

from support.joining import joined

GZIP = {"Accept-Encoding": "gzip, br"}


@pytest.fixture
def phone(visitor):
    return joined(visitor, "chief")


def test_another_device_gets_the_same_text_in_fewer_bytes(phone):
    script = phone.page.select_one("script[src$='app.js']")["src"]
    for address in (script, script.replace("js/app.js", "app.css")):
        plain, packed = phone.client.get(address), phone.client.get(address, headers=GZIP)
        assert (plain.content_encoding, packed.content_encoding) == (None, "gzip")
        assert gzip.decompress(packed.data) == plain.data
        assert packed.content_length == len(packed.data) < len(plain.data)
        assert "Accept-Encoding" in packed.vary
        plain.close()
        packed.close()
    assert b"</html>" in gzip.decompress(phone.client.get(phone.address, headers=GZIP).data)


def test_nothing_is_compressed_for_this_tablet_or_for_another_site(visitor, phone):
    foreign = GZIP | {"Sec-Fetch-Site": "cross-site"}
    for who, headers in ((visitor, GZIP), (phone, foreign)):
        response = who.client.get(who.address, headers=headers)
        assert (response.status_code, response.content_encoding) == (200, None)
