import gc
import sys
from concurrent.futures import ThreadPoolExecutor, wait

from werkzeug.routing import Map

from fieldapp.web.routing import LazyRule


def test_two_threads_can_each_build_an_address_for_the_first_time():
    addresses = Map([LazyRule(f"/{each}/<name>", endpoint=each) for each in "ab"]).bind("tablet")
    others = []

    # A garbage collection is what lets another thread in while Python parses.
    def interrupt(_phase, _details):
        if not others and sys._getframe(1).f_code.co_name == "parse":
            others.append(pool.submit(addresses.build, "b", {"name": "2"}))
            wait(others, timeout=0.2)

    usual = gc.get_threshold()
    with ThreadPoolExecutor(1) as pool:
        gc.callbacks.append(interrupt)
        gc.set_threshold(1, 10**6, 10**6)
        try:
            assert addresses.build("a", {"name": "1"}) == "/a/1"
        finally:
            gc.set_threshold(*usual)
            gc.callbacks.remove(interrupt)
    assert [each.result() for each in others] in ([], ["/b/2"])  # later Pythons let none in
