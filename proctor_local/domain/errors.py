class RefusalError(Exception):
    """A request that can't be carried out. The message is written for the office to read."""


class StaleError(RefusalError):
    """The request was made on a page that no longer shows how things stand."""
