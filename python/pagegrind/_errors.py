"""The exceptions, whose messages are those of the command."""


class Error(RuntimeError):
    """The work failed, as on a file that is missing or damaged."""

    __module__ = "pagegrind"


class UsageError(Error, ValueError):
    """The arguments ask for something impossible."""

    __module__ = "pagegrind"
