"""Files that only their owner may read."""

import os
import tempfile
from pathlib import Path

from fieldapp.language import _
from fieldapp.refusal import StorageFailure


def write_secret(path: Path, content: bytes) -> None:
    """Replace `path` in one step. The content is never readable by others, even briefly.

    Windows ignores the modes: there the file inherits the rights of the user's profile.
    """
    try:
        path.parent.mkdir(parents=True, exist_ok=True, mode=0o700)
        descriptor, name = tempfile.mkstemp(suffix=".part", dir=path.parent)
        try:
            with os.fdopen(descriptor, "wb") as draft:
                draft.write(content)
                draft.flush()
                os.fsync(draft.fileno())
            Path(name).replace(path)
        finally:
            Path(name).unlink(missing_ok=True)
    except OSError as error:
        raise StorageFailure(
            _("%(file)s could not be saved: %(cause)s.", file=path.name, cause=error.strerror)
        ) from error
