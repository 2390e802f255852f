"""What goes wrong with the database, in words for the person who runs it."""

from mdsmine_loaders.flags import flag


class StoreError(Exception):
    """The database cannot do what was asked."""


class AttachedError(StoreError):
    """A change would remove relationships that the user attached to our nodes."""

    def __init__(self, what: str, attached: str) -> None:
        self.situation = f"{what} has relationships of yours attached ({attached}), which would go with it."
        super().__init__(
            f"{self.situation} Nothing was changed.\nGive {flag('detach', True)} to remove them too. Your own nodes "
            "stay."
        )


class TooLargeError(StoreError):
    """A transaction needs more memory than the server gives it."""
