"""A real Chromium with a touch screen, which fails its test on any error or outside request."""

import re
import shutil
from itertools import pairwise
from urllib.parse import urlsplit

from playwright.sync_api import expect

PHONE = {"width": 360, "height": 740}
TABLET = {"width": 1280, "height": 800}
QUIET = [
    *("--disable-background-networking", "--disable-component-update", "--disable-quic"),
    *("--no-proxy-server", "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.*"),
]
# Chromium heeds only the last --disable-features, so Playwright's own list is repeated here.
_PLAYWRIGHTS = [
    *("AvoidUnnecessaryBeforeUnloadCheckSync", "AvoidCorsURLLoaderRestartOnRedirect"),
    *("DestroyProfileOnBrowserClose", "HttpsUpgrades", "HttpsFirstBalancedModeAutoEnable"),
    *("PaintHolding", "ThirdPartyStoragePartitioning", "SuppressFullscreenFromUnfocusedView"),
    *("LensOverlay", "MediaRouter", "OptimizationHints", "NetworkTimeServiceQuerying"),
    *("AimEnabled", "PreconnectToSearch"),
]
# An address bar that nobody sees and an emulated graphics card double the cost of a window.
_UNSEEN = [
    *("WebUIOmniboxPopup", "WebUIOmniboxAimPopup", "WebUIOmniboxFullPopup", "WebUIReloadButton"),
    *("InitialWebUI", "PreloadTopChromeWebUI", "SpareRendererForSitePerProcess"),
]
LEAN = [
    *("--disable-gpu", "--disable-software-rasterizer"),
    f"--disable-features={','.join(_PLAYWRIGHTS + _UNSEEN)}",
]
# A refused form is answered with a 422, which Chromium logs as a failed load.
_REFUSED_FORM = "status of 422"


def launch_options():
    names = ("chromium", "chromium-browser", "google-chrome")
    path = next(filter(None, map(shutil.which, names)), None)
    return {"executable_path": path, "args": QUIET + LEAN}


class Screen:
    """One browser tab. `taps` counts what a finger did; `allowed` lists the errors to expect."""

    def __init__(self, context, url):
        self.context = context
        self.url = url
        self.taps = 0
        self.faults = []
        self.allowed = [_REFUSED_FORM]
        context.set_default_timeout(20_000)
        expect.set_options(timeout=20_000)
        context.on("request", self._note_if_outside)
        context.on("console", lambda said: said.type == "error" and self.faults.append(said.text))
        context.on("weberror", lambda error: self.faults.append(str(error.error)))
        self.page = context.new_page()

    def _note_if_outside(self, request):
        if urlsplit(request.url.removeprefix("blob:")).netloc != urlsplit(self.url).netloc:
            self.faults.append(f"outside request: {request.url}")

    def check(self):
        faults = [f for f in self.faults if not any(each in f for each in self.allowed)]
        assert not faults, faults

    def go(self, path):
        """Open an address; one that does not start with / is within the current incident."""
        if not path.startswith("/"):
            home = self.context.request.get(self.url).url
            path = f"{re.search('/i/[0-9a-f]+', home)[0]}/{path}"
        self.page.goto(self.url + path)
        self.settle()

    def settle(self):
        """Wait until no request is under way and every element has its script."""
        self.page.wait_for_load_state()
        busy = ".htmx-request, .htmx-added, :not(:defined), fa-map:not([data-ready])"
        expect(self.page.locator(busy)).to_have_count(0)

    def tap(self, name, within="body"):
        """Tap the link, button, chip or fold with this exact name, or a locator."""
        target = name
        if isinstance(name, str):
            scope = self.page.locator(within)
            target = scope.get_by_label(name, exact=True).or_(scope.get_by_text(name, exact=True))
            tappable = self.page.locator("a, button, label.chip, summary")
            target = tappable.and_(target).or_(
                scope.locator("a, button, label.chip, summary").filter(
                    has=self.page.get_by_text(name, exact=True)
                )
            )
            target = target.filter(visible=True).first
        saves = target.evaluate("element => element.type === 'submit'")
        target.tap()
        self.taps += 1
        if saves:
            self.page.wait_for_timeout(520)  # any sooner, the next tap could be a double one
        self.settle()

    def drag(self, *points):
        """Slide one finger through these screen points."""
        finger = self.context.new_cdp_session(self.page)
        path = [points[0]]
        for (x0, y0), (x1, y1) in pairwise(points):
            path += [(x0 + (x1 - x0) * n / 4, y0 + (y1 - y0) * n / 4) for n in range(1, 5)]
        for index, (x, y) in enumerate(path):
            touch = {"type": "touchMove" if index else "touchStart"}
            finger.send("Input.dispatchTouchEvent", touch | {"touchPoints": [{"x": x, "y": y}]})
        finger.send("Input.dispatchTouchEvent", {"type": "touchEnd", "touchPoints": []})
        finger.detach()

    def fill(self, label, text):
        self.page.get_by_label(label).filter(visible=True).first.fill(text)

    def sees(self, text, within="body"):
        expect(self.page.locator(within).first).to_contain_text(text, use_inner_text=True)

    def download(self, name):
        with self.page.expect_download() as arriving:
            self.tap(name)
        return arriving.value.path().read_bytes()

    def on_map(self, lat, lon):
        """Where a position is on the screen."""
        return self.page.locator("fa-map").evaluate(
            """(element, at) => {
                const { x, y } = element.view.map.latLngToContainerPoint(at);
                const box = element.getBoundingClientRect();
                return [box.left + x, box.top + y];
            }""",
            [lat, lon],
        )
