"""Who is at this browser and how they like their pages, kept in its cookies."""

from flask import Flask, request
from werkzeug.wrappers import Response

from fieldapp.doctrine.text import clean
from fieldapp.forms.catalogue import definition
from fieldapp.journal.entry import Values
from fieldapp.language import LANGUAGES, set_language

THEMES = ("auto", "light", "dark")
_YEAR = 365 * 24 * 3600


def install(app: Flask) -> None:
    app.before_request(_choose_language)


def _choose_language() -> None:
    # Not `best_match`, which answers "fr-CA, en;q=0.5" with English.
    asked = [tag[:2].lower() for tag, quality in request.accept_languages if quality]
    set_language(next((each for each in (recall("language"), *asked) if each in LANGUAGES), "fr"))


def recall(name: str) -> str:
    return clean(request.cookies.get(f"fieldapp_{name}", ""))


def remember(response: Response, **values: str | None) -> Response:
    for name, value in values.items():
        set_cookie(response, f"fieldapp_{name}", value or "")
    return response


def set_cookie(response: Response, name: str, value: str) -> None:
    secure = request.is_secure
    response.set_cookie(name, value, max_age=_YEAR, secure=secure, httponly=True, samesite="Lax")


def forget(response: Response) -> Response:
    for name in request.cookies:
        if name.startswith("fieldapp_"):
            response.delete_cookie(name, secure=request.is_secure)
    return response


def theme() -> str:
    return recall("theme") if recall("theme") in THEMES else "auto"


def identity() -> Values:
    """person, role and unit; None where not given."""
    return {f.key: recall(f.key)[: f.max] or None for f in definition("app-identity").fields}


def author(who: Values) -> str:
    return " · ".join(filter(None, (who["person"], who["unit"])))


def signature() -> Values:
    """The boxes at the foot of a form."""
    who = identity()
    return {"prepared_by": who["person"], "prepared_role": who["role"]}
