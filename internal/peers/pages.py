"""Format figures as Markdown tables, and put those into the manual."""
import re
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
PAGES = ROOT / "README.md", ROOT / "docs" / "performance.md"


def number(value: float) -> str:
    """Two significant digits, or a whole number from 10 on."""
    return f"{value:,.0f}" if value >= 9.95 else f"{value:#.2g}"


def duration(seconds: float) -> str:
    return f"{number(seconds)} s" if seconds >= 0.9995 else f"{number(1000 * seconds)} ms"


def size(count: float) -> str:
    return f"{number(count / 1e9)} GB" if count >= 0.9995e9 else f"{number(count / 1e6)} MB"


def table(header: list, rows: list) -> str:
    return "".join(f"| {' | '.join(cells)} |\n" for cells in [header, ["---"] * len(header), *rows])


def update(name: str, markdown: str) -> None:
    """Replace the table that follows the comment <!-- table: NAME --> in a page."""
    place = re.compile(rf"(<!-- table: {name} -->\n\n)(?:\|.*\n)+")
    for page in PAGES:
        text, count = place.subn(lambda match: match[1] + markdown, page.read_text(encoding="utf-8"))
        if count:
            page.write_text(text, encoding="utf-8")
            return
    raise LookupError(f"no page has a place for the table {name}")
