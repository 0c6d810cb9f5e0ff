class UnreadableError(ValueError):
    """Text that is no number or unit. `key` names the message; the layer above words it."""

    def __init__(self, key: str, **details: str) -> None:
        super().__init__(key, details)
        self.key = key
        self.details = details
