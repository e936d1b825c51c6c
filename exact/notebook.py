"""How a value shows in a notebook."""

from collections.abc import Iterable, Sequence


def html_table(
    header: Sequence[str], rows: Iterable[Sequence[str]], caption: str = "", notes: Iterable[str] = ()
) -> str:
    """Every text is escaped."""
    from html import escape

    def line(tag: str, cells: Sequence[str]) -> str:
        return (
            "<tr>"
            + "".join(f'<{tag} style="text-align:left">{escape(cell)}</{tag}>' for cell in cells)
            + "</tr>"
        )

    title = f"<div><code>{escape(caption)}</code></div>" * bool(caption)
    head, body = (
        f"<thead>{line('th', header)}</thead>" * bool(header),
        "".join(line("td", row) for row in rows),
    )
    return f"{title}<table>{head}<tbody>{body}</tbody></table>" + "".join(
        f"<div>{escape(note)}</div>" for note in notes
    )
