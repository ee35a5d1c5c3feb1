"""Finding the names of the victim register in free text."""

import re
from collections.abc import Iterable
from itertools import pairwise, permutations

from fieldapp.doctrine.text import fold

WITHHELD = "[nom retiré]"
_WORD = re.compile(r"(?:[^\W\d_]|[\u0300-\u036f])+")
_WITHIN_A_NAME = re.compile(r"[\s,’'\-‐‑–]+")
_TITLES = frozenset(re.findall(r"\w+", "m mr mme mlle dr monsieur madame famille"))
# What stands in the register's names column without being anyone's name.
_NEVER = _TITLES | frozenset(
    re.findall(
        r"\w+",
        """a au aux d de des du en et l la le les ou un une ne nee dit dite par sur sous dans avec
        sans pour son sa ses non pas ans env environ nom prenom retire inconnu inconnue identifie
        identifiee identite homme femme enfant bebe adulte fille fils garcon mere pere epoux epouse
        voisin voisine personne victime agee age jeune rue etage chantier secteur unknown deux trois
        enfants personnes victimes corps decede decedee vivant vivante disparu disparue blesse
        blessee confirmee dcd imp ua ur numero immeuble batiment sol""",
    )
)
# Names that are also everyday words: alone, they count only when written as a name.
_ORDINARY = frozenset(
    re.findall(
        r"\w+",
        """petit grand gros long fort bon blanc noir rouge vert brun gris rose clair claire pierre
        roche bois pont porte mur tour place champ champs maison cave puits four fontaine riviere
        cour jardin parent chef nord sud est ouest saint sainte van von der den del dos ben bas haut
        leger lourd masse sable marche chemin route ville foret cote droit poste gaz eau feu
        ecole hotel janvier fevrier mars avril mai juin juillet aout septembre octobre novembre
        decembre""",
    )
)


class Register:
    def __init__(self, names: Iterable[str]) -> None:
        people = [_WORD.findall(fold(name)) for name in names]
        self._words = {word for words in people for word in words} - _NEVER
        self._pairs = {
            pair
            for words in people
            for pair in permutations(words[:8], 2)
            if _NEVER.isdisjoint(pair)
        }
        self._particles = {pair for words in people for pair in pairwise(words)}

    def spans(self, text: str) -> list[tuple[int, int]]:
        """Where names stand in the text. Neighbouring words of a name make one span."""
        found = list(_WORD.finditer(text)) if self._words else []
        words = [fold(each[0]) for each in found]
        named = {n for n, word in enumerate(words) if self._alone(text, found, words, n)}
        joined = {
            n
            for n, (left, right) in enumerate(pairwise(found))
            if _WITHIN_A_NAME.fullmatch(text, left.end(), right.start())
        }
        for n in joined:
            if (words[n], words[n + 1]) in self._pairs:
                named |= {n, n + 1}
        for n in sorted(joined, reverse=True):
            particle = (words[n], words[n + 1]) in self._particles and words[n] not in _TITLES
            if particle and n + 1 in named and (n - 1 in named or found[n][0][0].isupper()):
                named.add(n)
        spans: list[tuple[int, int]] = []
        for n in sorted(named):
            start = spans.pop()[0] if n - 1 in named and n - 1 in joined else found[n].start()
            spans.append((start, found[n].end()))
        return spans

    def _alone(self, text: str, found: list[re.Match[str]], words: list[str], n: int) -> bool:
        word = words[n]
        if word not in self._words or len(word) < 2:
            return False
        if len(word) > 2 and word not in _ORDINARY:
            return True
        if not n or found[n][0].islower():
            return bool(n) and words[n - 1] in _TITLES - {"m"}  # 3 m is a length
        opens_sentence = re.search(r"[.!?:\n]", text[found[n - 1].end() : found[n].start()])
        return words[n - 1] in _TITLES or (len(word) > 2 and not opens_sentence)
