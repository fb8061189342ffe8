"""Splits a Markdown page into its prose and its fenced blocks."""
import re
import textwrap
from dataclasses import dataclass
from pathlib import Path

FENCED = re.compile(r"^(?: *<!-- *(\w+) *-->\s*?\n)? *```(\w*).*\n((?:.*\n)*?) *``` *$", re.MULTILINE)


@dataclass
class Block:
    line: int
    marker: str
    language: str
    text: str


def blocks(page: str | Path) -> list[Block]:
    text = Path(page).read_text(encoding="utf-8")
    return [Block(text.count("\n", 0, match.start()) + 1, match[1] or "", match[2], textwrap.dedent(match[3]))
            for match in FENCED.finditer(text)]


def prose(page: str | Path) -> str:
    return FENCED.sub("", Path(page).read_text(encoding="utf-8"))
