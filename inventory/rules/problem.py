from dataclasses import dataclass


@dataclass(frozen=True)
class Problem:
    field: str  # a dotted path within the record, such as "modes.0.values.NOx"
    message: str

    def within(self, path: str) -> "Problem":
        return Problem(f"{path}.{self.field}" if self.field else path, self.message)
