"""Pages that open from a disk. Their policy lets in nothing but what they carry."""

import base64
import hashlib
from collections.abc import Sequence
from pathlib import Path

from fieldapp.doctrine import times
from fieldapp.journal.state import State
from fieldapp.language import _, language, ngettext

HERE = Path(__file__).parent


def render(
    name: str,
    state: State,
    now: int,
    styles: Sequence[Path] = (),
    scripts: Sequence[Path] = (),
    **values: object,
) -> bytes:
    from jinja2 import Environment, FileSystemLoader, StrictUndefined

    environment = Environment(
        loader=FileSystemLoader(HERE), autoescape=True, undefined=StrictUndefined
    )
    style, script = _joined([*styles, HERE / "page.css"]), _joined(scripts)
    incident, zone = state.incident, state.incident["timezone"]
    page = environment.get_template(name).render(
        values,
        _=_,
        ngettext=ngettext,
        language=language(),
        incident=incident,
        time=f"{times.show_time(now, zone)} ({zone})",
        style=style,
        script=script,
        policy="default-src 'none'; img-src data:; base-uri 'none'; "
        f"style-src {_fingerprint(style)}; script-src {_fingerprint(script)}",
    )
    return page.encode("utf-8", "replace")


def _joined(paths: Sequence[Path]) -> str:
    lines = (line for path in paths for line in path.read_text("utf-8").splitlines())
    return "\n".join(line for line in lines if not line.startswith("//# sourceMappingURL"))


def _fingerprint(text: str) -> str:
    return f"'sha256-{base64.b64encode(hashlib.sha256(text.encode()).digest()).decode()}'"
