"""Checks that the relative links and images of the pages named lead to a file, and to a heading in it."""
import re
import sys
from collections.abc import Iterator
from pathlib import Path
from urllib.parse import unquote

from pages import prose

TARGET = re.compile(r"""\]\(([^)\s]+)|(?:src|href)="([^"]+)"|^\[[^\]]+\]: +(\S+)""", re.MULTILINE)


def anchors(page: Path) -> set[str]:
    headings = re.findall(r"^#+ +(.*)", prose(page), re.MULTILINE)
    return {re.sub(r"[^\w\- ]", "", heading.strip().lower()).replace(" ", "-") for heading in headings}


def broken_links(page: Path) -> Iterator[str]:
    for match in TARGET.finditer(re.sub(r"`[^`\n]*`", "", prose(page))):
        target = match[1] or match[2] or match[3]
        if re.match(r"[a-z]+:", target):
            continue
        path, _, anchor = unquote(target).partition("#")
        file = page.parent / path if path else page
        if not file.exists() or (anchor and file.suffix == ".md" and anchor not in anchors(file)):
            yield f"{page}: {target} leads nowhere"


sys.exit("\n".join(problem for page in sys.argv[1:] for problem in broken_links(Path(page))) or 0)
