"""A person at a browser without scripts: opens pages, follows links, fills real forms.

    visitor.open("/worksites").follow("New worksite").submit("Create", address="2 rue Haute")
    assert "2 rue Haute" in visitor.text("h1 + p")

Each step expects success and returns the visitor. `refused` expects the opposite.
"""

import io
from functools import cached_property
from urllib.parse import urljoin, urlsplit

from bs4 import BeautifulSoup
from werkzeug.datastructures import MultiDict


def words(element):
    return " ".join(element.get_text(" ").split())


def named(element, *tags):
    """The elements with a `name` within this one, much sooner than a selector finds them."""
    found = (each for each in element.descendants if each.name and "name" in each.attrs)
    return [each for each in found if not tags or each.name in tags]


class Visitor:
    def __init__(self, app, language="en"):
        self.app = app
        self.client = app.test_client()
        self.client.environ_base["HTTP_ACCEPT_LANGUAGE"] = language
        self.address = "/"

    def another(self, language="en"):
        """Someone else, with their own cookies, on the same page."""
        return Visitor(self.app, language).open(self.address)

    def open(self, address, status=200, **options):
        """`status=None` takes any answer. `options` are those of Flask's test client."""
        address = urljoin(self.address, address)
        self.response = self.client.open(address, follow_redirects=True, **options)
        self.status = self.response.status_code
        for name in ("page", "_shown"):
            vars(self).pop(name, None)
        self.address = self.response.request.full_path.removesuffix("?")
        assert status in (None, self.status), f"{self.status} at {address}: {self.text('body')}"
        return self

    @cached_property
    def page(self):
        """Parsing costs more than serving, so only a page that is looked at is parsed."""
        is_page = self.response.mimetype == "text/html"
        return BeautifulSoup(self.response.text if is_page else "", "html.parser")

    @cached_property
    def _shown(self):
        return self.form().fields

    def go(self, path, status=200, **options):
        """Open an address within the current incident, such as `teams/new`."""
        incident = self.app.extensions["folder"].current
        return self.open(f"/i/{incident}/{path}", status, **options)

    def reload(self):
        return self.open(self.address)

    def follow(self, text, within="body"):
        return self.open(self._named("a[href]", text, within)["href"])

    def form(self, button=None, within="body", **answers):
        """The form that has this button (by default the page's main one), filled but not sent."""
        if button is None:
            return Form(self.page.select_one("form.sheet button.primary")).fill(answers)
        return Form(self._named("form button:not([type=button])", button, within)).fill(answers)

    def send(self, form, status=200, **options):
        return self.open(form.action, status, method="POST", data=form.data, **options)

    def submit(self, button=None, within="body", **answers):
        return self.send(self.form(button, within, **answers))

    def refused(self, button=None, within="body", **answers):
        """Submit, expect a refusal, and return the messages by field ("" for the whole form)."""
        return self.send(self.form(button, within, **answers), 422).errors

    def text(self, selector="main"):
        return " ".join(self.texts(selector))

    def texts(self, selector):
        return [words(each) for each in self.page.select(selector)]

    def value(self, name):
        """What the main form's input holds: a string, or a list if several boxes are ticked."""
        held = [each for each in self._shown.getlist(name) if each]
        return held if held[1:] else "".join(held)

    def figures(self, within="main"):
        """The large figures, as {label: value}."""
        found = self.page.select(f"{within} .figure")
        return {words(each.span): words(each.strong) for each in found}

    @property
    def path(self):
        return urlsplit(self.address).path

    @property
    def title(self):
        return self.text("h1")

    @property
    def confirmation(self):
        return self.text("#toast .toast p")

    @property
    def errors(self):
        found = {e["id"].removesuffix("-error"): words(e) for e in self.page.select("p.error")}
        return found or {"": self.text("form [role=alert], .empty p, .problem p")}

    def _named(self, selector, text, within):
        """The first element with exactly this text, or else the first that contains it."""
        found = [each for part in self.page.select(within) for each in part.select(selector)]
        return _pick([(each.get("aria-label") or words(each), each) for each in found], text)


class Form:
    """What a browser would send on pressing a button. It can be kept, and sent late or twice."""

    def __init__(self, button):
        self.element = button.find_parent("form")
        self.action = self.element["action"]
        self.files = {}
        self._controls = named(self.element, "input", "textarea", "select")
        self.fields = MultiDict(
            (each["name"], value) for each in self._controls for value in _sent_by(each)
        )
        if button.get("name"):
            self.fields.add(button["name"], button.get("value", ""))

    def fill(self, answers):
        """Choices go by value or label, several as a list; a file is (name, bytes); None clears."""
        for name, answer in answers.items():
            controls = [each for each in self._controls if each["name"] == name]
            assert controls, f"no input {name!r} among {sorted(self.fields)}"
            given = answer if isinstance(answer, list) else [] if answer is None else [answer]
            if controls[0].get("type") == "file":
                self.files[name] = answer
            elif offered := _choices(controls):
                self.fields.setlist(name, ["", *(_choose(offered, str(each)) for each in given)])
                if controls[0].name == "select":
                    self.fields[name] = self.fields.getlist(name)[-1]
            else:
                self.fields.setlist(name, [str(each) for each in given] or [""])
        return self

    @property
    def data(self):
        data = self.fields.copy()
        for name, (filename, content) in self.files.items():
            data[name] = (io.BytesIO(content), filename)
        return data


def _sent_by(control):
    if control.name == "textarea":
        return [control.text.removeprefix("\n")]
    if control.name == "select":
        return [(control.select_one("option[selected]") or control.option)["value"]]
    kind = control.get("type")
    if kind == "file" or (kind in ("radio", "checkbox") and not control.has_attr("checked")):
        return []
    return [control.get("value", "")]


def _choices(controls):
    if controls[0].name == "select":
        return [(words(each), each["value"]) for each in controls[0].select("option")]
    ticks = [each for each in controls if each.get("type") in ("radio", "checkbox")]
    return [(words(each.parent), each["value"]) for each in ticks]


def _choose(offered, text):
    return text if any(value == text for _label, value in offered) else _pick(offered, text)


def _pick(labelled, text):
    exact = [each for label, each in labelled if label == text]
    found = exact or [each for label, each in labelled if text in label]
    assert found, f"no {text!r} among {[label for label, _each in labelled]}"
    return found[0]
