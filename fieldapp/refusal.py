"""The one way to say no to a person."""


class Refusal(Exception):
    """A request that cannot be carried out. The message is translated and names the cause.

    `field` is the key of the form field at fault, if there is one.
    """

    def __init__(self, message: str, field: str | None = None) -> None:
        super().__init__(message)
        self.message = message
        self.field = field


class NotFound(Refusal):
    """The thing asked for does not exist in this incident."""


class StorageFailure(Refusal):
    """The request was sound, but the file could not be read or written."""


class Closed(Refusal):
    """The incident is closed. The same request can succeed once it is reopened."""
