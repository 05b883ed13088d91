from collections.abc import Iterable


class RefusedError(Exception):
    """Input that cannot be used. Each message names a place in it and the cause."""

    def __init__(self, messages: str | Iterable[str]):
        self.messages = [messages] if isinstance(messages, str) else list(messages)
        super().__init__("\n".join(self.messages))
