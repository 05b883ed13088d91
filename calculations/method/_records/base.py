"""What every record has."""

from dataclasses import dataclass, field


@dataclass(frozen=True, kw_only=True)
class Record:
    # The stored row, so that a finding can link to it. None for data read from a file.
    id: int | None = field(default=None, compare=False)
