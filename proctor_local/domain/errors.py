"""The errors that are shown to the office as messages."""


class RefusalError(Exception):
    """A request that can't be carried out. The message is written for the office to read."""


class StaleError(RefusalError):
    """A request that was made on a page which no longer shows the term as it is."""
