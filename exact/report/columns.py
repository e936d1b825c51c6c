"""Rows as aligned lines. They are never wrapped or cut, since a number must stay whole."""

from collections.abc import Sequence


def aligned(rows: Sequence[Sequence[str]], indent: str = "") -> list[str]:
    widths = [max(map(_width, column)) for column in list(zip(*rows, strict=True))[:-1]]
    padded = (
        [cell + " " * (width - _width(cell)) for cell, width in zip(row, widths, strict=False)]
        for row in rows
    )
    return [(indent + "  ".join([*cells, row[-1]])).rstrip() for cells, row in zip(padded, rows, strict=True)]


def _width(cell: str) -> int:
    if cell.isascii():
        return len(cell)
    from rich.cells import cell_len  # Rich is slow to import.

    return cell_len(cell)


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'' if count == 1 else 's'}"
