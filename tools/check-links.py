"""Finds Markdown links, and mentions of files under docs, that lead nowhere.

Usage: check-links.py FILE...   (from the top of the source tree; `tools/lint links` runs it)
"""

import re
import sys
from collections.abc import Iterator
from pathlib import Path
from urllib.parse import unquote

CODE_BLOCK = re.compile(r"^ *```.*?^ *```", re.DOTALL | re.MULTILINE)
LINK = re.compile(r"\]\(([^)\s]+)[^)]*\)|^\[[^]]+\]: +(\S+)", re.MULTILINE)
# The path starts a word, or follows ../ or a shell variable. A URL's path does not match.
DOCS_PATH = re.compile(r"(?:(?<![\w/.-])(?:\.\.?/)*|\$\{?\w+\}?\"?/)(docs/[\w./-]*\w)")


def prose(page: Path) -> str:
    """Returns the page with its code blocks emptied, keeping the line numbers."""
    text = page.read_text(encoding="utf-8")
    return CODE_BLOCK.sub(lambda block: "\n" * block[0].count("\n"), text)


def anchors(page: Path) -> set[str]:
    """Returns the anchors that GitHub gives the page's headings."""
    found: set[str] = set()
    for heading in re.findall(r"^#+ +(.*)", prose(page), re.MULTILINE):
        anchor = name = re.sub(r"[^\w -]", "", heading.strip().lower()).replace(" ", "-")
        repeats = 0
        while anchor in found:
            repeats += 1
            anchor = f"{name}-{repeats}"
        found.add(anchor)
    return found


def place(file: Path, match: re.Match[str]) -> str:
    line = match.string.count("\n", 0, match.start()) + 1
    return f"{file}:{line}"


def broken_links(page: Path) -> Iterator[str]:
    for match in LINK.finditer(re.sub(r"`[^`\n]*`", "", prose(page))):
        link = match[1] or match[2]
        if re.match(r"[a-z]+:", link):
            continue
        path, _, anchor = unquote(link).partition("#")
        target = page.parent / path if path else page
        if not target.exists():
            yield f"{place(page, match)}: the link {link} leads to no file"
        elif anchor and target.suffix == ".md" and anchor not in anchors(target):
            yield f"{place(page, match)}: the link {link} leads to no heading"


def missing_paths(file: Path) -> Iterator[str]:
    for match in DOCS_PATH.finditer(file.read_text(encoding="utf-8", errors="replace")):
        if not Path(match[1]).exists():
            yield f"{place(file, match)}: {match[1]} does not exist"


def main() -> int:
    problems: list[str] = []
    for file in filter(Path.is_file, map(Path, sys.argv[1:])):
        problems += missing_paths(file)
        if file.suffix == ".md":
            problems += broken_links(file)
    for problem in problems:
        print(problem)
    return 1 if problems else 0


if __name__ == "__main__":
    sys.exit(main())
