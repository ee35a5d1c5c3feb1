"""Québec fire radio, after the CAUREQ guide. docs/quebec.md gives the doubtful readings.

Instants are whole seconds. Details are text by `Detail.key`; `address` may go with any line.
`Detail.prompt` and the labels of `STATES` are English, to go through `_`; the rest is French.
Keep the typed text and read it again: a `Line` remembers the order of its words and codes.
"""

from fieldapp.doctrine.quebec.asking import Details, from_dispatch, lacking
from fieldapp.doctrine.quebec.boards import Board, Due, board
from fieldapp.doctrine.quebec.codes import CODES, Code, search
from fieldapp.doctrine.quebec.details import Detail
from fieldapp.doctrine.quebec.fleet import STATES, Unit
from fieldapp.doctrine.quebec.lines import Line, read_line
from fieldapp.doctrine.quebec.saying import meaning, reply, words
from fieldapp.doctrine.quebec.units import COMMAND_POST, said_number, spell, unit_type

__all__ = [
    "CODES",
    "COMMAND_POST",
    "STATES",
    "Board",
    "Code",
    "Detail",
    "Details",
    "Due",
    "Line",
    "Unit",
    "board",
    "from_dispatch",
    "lacking",
    "meaning",
    "read_line",
    "reply",
    "said_number",
    "search",
    "spell",
    "unit_type",
    "words",
]
