"""Tables for notebooks. Every value that reaches them is escaped here."""

from collections.abc import Iterable, Sequence
from html import escape

#: A longer path is shown by its two ends.
_SHOWN_NODES = 12


def route(nodes: Sequence[object]) -> str:
    if len(nodes) > _SHOWN_NODES:
        half = _SHOWN_NODES // 2
        nodes = [*nodes[:half], f"({len(nodes) - 2 * half} more)", *nodes[-half:]]
    return " > ".join(map(str, nodes))


def table(caption: str, header: Sequence[object], rows: Iterable[Sequence[object]]) -> str:
    def line(tag: str, cells: Sequence[object]) -> str:
        return "<tr>" + "".join(f"<{tag}>{escape(str(cell))}</{tag}>" for cell in cells) + "</tr>"

    head = f"<thead>{line('th', header)}</thead>" if header else ""
    body = "".join(line("td", row) for row in rows)
    return f"<table><caption>{escape(caption)}</caption>{head}<tbody>{body}</tbody></table>"


def frame(page: str) -> str:
    """Shows a whole page, whose styles must not reach the notebook's."""
    return f'<iframe sandbox title="report" srcdoc="{escape(page)}" style="width:100%;height:40em;border:0"></iframe>'
