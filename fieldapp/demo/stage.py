"""Playing many people's stories at once, in order of time."""

import heapq
from collections.abc import Callable, Iterable, Iterator
from random import Random
from typing import Concatenate, ParamSpec, TypeVar

from fieldapp.doctrine.times import HOUR
from fieldapp.journal.store import Store
from fieldapp.journal.transaction import Submission, Transaction

LENGTH = 30 * HOUR

# A story acts, then yields the seconds to wait before it goes on.
Story = Iterator[float]
Progress = Callable[[float], object]
_Arguments = ParamSpec("_Arguments")
_Result = TypeVar("_Result")


class Stage:
    """The incident's file, with a clock that shows the time in the story."""

    def __init__(self, incident: Store, device: str, start: int, random: Random) -> None:
        self.random = random
        self.surnames: set[str] = set()
        self.start = self.now = start
        self.store = Store(incident.path, device, lambda: self.now)

    def do(
        self,
        author: str,
        use_case: Callable[Concatenate[Transaction, _Arguments], _Result],
        *arguments: _Arguments.args,
        **options: _Arguments.kwargs,
    ) -> _Result:
        return self.store.submit(Submission(author), lambda tx: use_case(tx, *arguments, **options))

    def about(self, seconds: float) -> float:
        return seconds * self.random.uniform(0.6, 1.4)

    def chance(self, odds: float) -> bool:
        return self.random.random() < odds

    def until(self, hours: float) -> float:
        return max(0, self.start + hours * HOUR - self.now)

    def play(self, stories: Iterable[Story], seconds: int, progress: Progress) -> None:
        """Stories still going after `seconds` are left where they stand."""
        end = self.now + seconds
        queue = [(float(self.now), order, story) for order, story in enumerate(stories)]
        while queue and queue[0][0] < end:
            at, order, story = heapq.heappop(queue)
            self.now = int(at)
            if (wait := next(story, None)) is not None:
                heapq.heappush(queue, (at + wait, order, story))
            progress((self.now - self.start) / LENGTH)
        self.now = end
