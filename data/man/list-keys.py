"""Prints tdad.conf(5): its template, with the keys of the sample configuration filled in."""

import sys
from pathlib import Path

PLACE = '.\\" KEYS\n'


def escape(text: str) -> str:
    return "\\&" + text.replace("\\", "\\e").replace("-", "\\-")


def convert(paragraph: str) -> list[str]:
    """Converts `## Heading`, or `# text` lines followed by `#Key=default` lines, to roff."""
    if paragraph.startswith("## "):
        return [f".SS {paragraph[3:]}"]
    lines = paragraph.splitlines()
    text = [escape(line[2:]) for line in lines if line.startswith("# ")]
    keys = [f"\\fB{escape(line[1:])}\\fR" for line in lines if not line.startswith("# ")]
    if not text or not keys:
        sys.exit(f"this paragraph needs a description and a key:\n{paragraph}")
    return [".TP", "\n.TQ\n".join(keys), *text]


def main() -> None:
    template, sample = (Path(name).read_text(encoding="utf-8") for name in sys.argv[1:])
    before, after = template.split(PLACE)
    _introduction, *paragraphs = sample.strip().split("\n\n")
    keys = "".join(f"{line}\n" for paragraph in paragraphs for line in convert(paragraph))
    sys.stdout.write(before + keys + after)


if __name__ == "__main__":
    main()
