"""An invented earthquake exercise, played through the real use cases."""

from fieldapp.demo.exercise import WORKSITE_LIMIT, create

__all__ = ["WORKSITE_LIMIT", "create"]
