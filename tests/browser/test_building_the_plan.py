import io
import re
import time

from pypdf import PdfReader

from fieldapp import demo
from fieldapp.journal.transaction import Submission
from fieldapp.operations import incidents


def test_a_plan_is_built_from_the_demo(tablet, serve, browse):
    tablet.folder.clock = time.time
    store = demo.create(tablet.folder)
    store.submit(Submission("PC"), lambda tx: incidents.change(tx, {"sets": ["sd", "sgc"]}))
    screen = browse(serve(), locale="fr-FR")
    screen.go("periods")
    screen.tap("Plan d’action (PAI)")
    screen.tap("SGC 202 · Objectifs d’intervention")
    screen.fill("Objectifs généraux", "Dégager les victimes avant la nuit")
    screen.tap("Enregistrer")
    screen.tap("Émettre")
    screen.go("documents")
    screen.tap("Plan d’action (PAI)")
    screen.sees("Sans approbation")
    sheets = PdfReader(io.BytesIO(screen.download("Assembler le PAI"))).pages
    cover, objectives, chart = (" ".join(each.extract_text().split()) for each in sheets)
    assert "Ce plan est incomplet" in cover
    assert "SGC 202 · Objectifs d’intervention Sans approbation" in cover
    assert re.search("SGC 204 [^0-9]* Secteur A [^0-9]* Pièce manquante", cover)
    assert "SGC 202 · Objectifs d’intervention 2" in cover
    assert "Dégager les victimes avant la nuit" in objectives
    assert "Carte de situation" in chart
    assert sheets[-1].images
