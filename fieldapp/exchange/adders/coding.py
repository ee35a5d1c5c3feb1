"""The worksite codes that a file gives. They may be painted on walls, so none is swapped unsaid."""

from fieldapp.doctrine.codes import Code
from fieldapp.doctrine.text import fold
from fieldapp.exchange.batch import Batch
from fieldapp.exchange.cells import code_in
from fieldapp.exchange.features import Feature
from fieldapp.exchange.meanings import plain
from fieldapp.journal.entry import Values
from fieldapp.journal.state import Record, State
from fieldapp.language import N_, _
from fieldapp.refusal import Refusal

_SAME_PLACE = 0.00002  # degrees: about two metres


def given(batch: Batch, feature: Feature, letter: str) -> Code | None:
    """`letter` is that of the sector stated for the row, if any."""
    text = batch.described.text(feature, "code")
    if not text:
        return None
    code = code_in(text)
    if code and not code.sector and not _is_meant(batch, feature):
        code = None  # a bare number under “code” is more often a postcode or a census code
    if code is None:
        batch.note(N_("Given the next code, theirs not being one: no. %(features)s."), feature)
    elif letter and code.sector not in ("", letter):
        if not batch.sector:
            raise Refusal(_("%(code)s is not a code of sector %(name)s.", code=code, name=letter))
        batch.note(N_("Given a new code in the chosen sector: no. %(features)s."), feature)
        return None
    return code and code._replace(sector=code.sector or letter)


def _is_meant(batch: Batch, feature: Feature) -> bool:
    keys = set(map(plain, feature.properties))
    is_our_export = "id" in keys and not keys.isdisjoint(("status", "state", "etat"))
    return is_our_export or "code" in batch.described.columns


def bearers(state: State, code: Code) -> list[Record]:
    """The worksites that bear or bore this code, even if undone."""
    return state.records(
        """SELECT data FROM codes CROSS JOIN worksites ON id = worksite
        WHERE series = ? AND number = ? AND site = ?""",
        [code.series, code.number, code.site],
    )


def bearer(state: State, code: Code) -> Record | None:
    standing = [each for each in bearers(state, code) if not each["withdrawn"]]
    found = [each for each in standing if each["code"] == str(code)] or standing
    if len(found) > 1:
        raise Refusal(_("Two worksites have the code %(code)s. Settle that first.", code=code))
    return found[0] if found else None


def same(state: State, code: Code, values: Values) -> Record | None:
    """This worksite, if it is there under its code. Refuses if another one has that code."""
    # Undoing an import frees its codes, so that the mended file can be imported.
    others = [it for it in bearers(state, code) if not (it["withdrawn"] and it.get("source"))]
    for each in others:
        if not each["withdrawn"] and _is_alike(each, values):
            return each
    if others:
        raise Refusal(
            _(
                "The code %(code)s belongs to another worksite. Change it,"
                " or match no column to the code (--column code=).",
                code=code,
            )
        )
    return None


def _is_alike(worksite: Record, values: Values) -> bool:
    likeness = [
        fold(worksite[key]) == fold(values[key])
        for key in ("name", "address")
        if worksite.get(key) and values.get(key)
    ]
    if worksite.get("position") and values.get("position"):
        pairs = zip(worksite["position"], values["position"], strict=True)
        likeness.append(all(abs(ours - theirs) < _SAME_PLACE for ours, theirs in pairs))
    return any(likeness) or not any(map(values.get, ("name", "address", "position")))
