from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass

from yardplan import _core


@dataclass(frozen=True)
class Diagnostic:
    """A fault or a warning. What does not apply is None."""

    table: str | None
    row: int | None
    """As in a spreadsheet, where the header is row 1. A DataFrame's first row is 2."""
    column: str | None
    message: str
    remedy: str
    text: str
    """All of it in one line, with the file."""

    def __str__(self) -> str:
        return self.text


class InputError(ValueError):
    """Bad input. `table`, `row` and `column` are those of the first fault, and `diagnostics` has them all."""

    def __init__(self, diagnostics: Sequence[Diagnostic]) -> None:
        super().__init__(diagnostics)
        self.diagnostics = list(diagnostics)
        self.table, self.row, self.column = diagnostics[0].table, diagnostics[0].row, diagnostics[0].column

    def __str__(self) -> str:
        return "\n".join(map(str, self.diagnostics))


def diagnostics_of(found: Sequence[tuple[str, int, str, str, str, str]], *tables: _core.Tables) -> list[Diagnostic]:
    names = {source: name for each in tables for source, name in each.sources().items()}
    return [Diagnostic(names.get(file), row or None, column or None, *words) for file, row, column, *words in found]


@contextmanager
def reading(*tables: _core.Tables) -> Iterator[None]:
    """Turns the core's refusals into InputError."""
    try:
        yield
    except _core.Refusal as refusal:
        raise InputError(diagnostics_of(refusal.args[0], *tables)) from None
