"""Classifying a worksite."""

from flask import render_template, url_for
from flask.typing import ResponseReturnValue

from fieldapp.doctrine import triage
from fieldapp.forms.sheet import Sheet
from fieldapp.journal.transaction import Transaction
from fieldapp.operations import classification
from fieldapp.web import current, downloads, saving, visitor

pages = current.incident_pages("classification", "/worksites/<worksite_id>")


@pages.route("/classify", methods=["GET", "POST"])
def edit(worksite_id: str) -> ResponseReturnValue:
    state = current.state()
    worksite = state.get("worksite", worksite_id)
    back = url_for("worksites.show", worksite_id=worksite_id)
    signed = visitor.signature() | {"unit": visitor.identity()["unit"]}

    def save(tx: Transaction, sheet: Sheet) -> str:
        latest = classification.opening_values(tx, tx.get("worksite", worksite_id))
        # Whoever assesses last signs, so these boxes never clash.
        sheet.check_against(latest | {key: sheet.values[key] for key in signed})
        signature = {
            key: sheet.values[key] for key in signed if sheet.values[key] != latest.get(key)
        }
        classification.classify(tx, worksite_id, sheet.changes | signature)
        return back

    return saving.fill(
        classification.form(state),
        classification.opening_values(state, worksite) | signed,
        save,
        "worksites/classify.html",
        worksite=worksite,
        verdict=_verdict,
        back=back,
    )


@pages.post("/letter")
def letter(worksite_id: str) -> ResponseReturnValue:
    """The letter that the facts tapped so far would give. Nothing is saved."""
    current.state().get("worksite", worksite_id)
    sheet = saving.sheet_of(classification.form(current.state()), {})
    return render_template("worksites/_verdict.html", sheet=sheet, verdict=_verdict)


@pages.get("/classification")
def show(worksite_id: str) -> ResponseReturnValue:
    state = current.state()
    return render_template(
        "worksites/classification.html",
        page=classification.page(state, state.get("worksite", worksite_id)),
        worksite_id=worksite_id,
    )


@pages.get("/classification.pdf")
def pdf(worksite_id: str) -> ResponseReturnValue:
    state = current.state()
    return downloads.pdf(classification.page(state, state.get("worksite", worksite_id)))


def _verdict(sheet: Sheet) -> tuple[str | None, str]:
    edition = current.incident()["edition"]
    category = classification.category_of(sheet.values, edition)
    return category.letter, triage.reason(category, edition)
