"""Reads a Markdown page into its code blocks and its prose, and checks its links."""

import functools
import re
from dataclasses import dataclass, field
from pathlib import Path

MARKER = re.compile(r"<!-- (file|quote|not run): (\S.*) -->")
FENCE = re.compile(r"( *)```(.*)")
CODE_SPAN = re.compile(r"`([^`]+)`")
LINK = re.compile(r"\]\(([^)\s]+)\)")


@dataclass
class Block:
    page: Path
    line: int  # of the opening fence
    kind: str
    marker: str = ""
    argument: str = ""  # the marker's path or reason
    text: str = ""

    def fault(self, cause: str) -> str:
        return f"{self.page}:{self.line}: {cause}"


@dataclass
class Page:
    path: Path
    blocks: list[Block] = field(default_factory=list)
    prose: dict[int, str] = field(default_factory=dict)  # by line number
    faults: list[str] = field(default_factory=list)


@functools.cache
def read_page(path: Path) -> Page:
    page = Page(path)
    block, indent, previous = None, "", ""
    for number, line in enumerate(path.read_text().splitlines(), 1):
        fence = FENCE.fullmatch(line)
        if block and fence:
            block = None
        elif block:
            block.text += line.removeprefix(indent) + "\n"
        elif fence:
            marker = MARKER.fullmatch(previous.strip())
            indent, block = fence[1], Block(path, number, fence[2], *(marker.groups() if marker else ()))
            page.blocks.append(block)
        elif line.startswith("~~~") or (line.startswith(("    ", "\t")) and not previous.strip()):
            page.faults.append(f"{path}:{number}: fence this block with ``` and its kind, so that it is tested")
        else:
            page.prose[number] = line
        previous = line
    if block:
        page.faults.append(block.fault("the block is never closed"))
    return page


def anchors(page: Page) -> set[str]:
    """As GitHub makes them of the headings."""
    headings = [line.lstrip("#").strip() for line in page.prose.values() if re.match("#+ ", line)]
    texts = [LINK.sub("", heading).lower() for heading in headings]
    return {re.sub(r"[^\w\- ]", "", text).replace(" ", "-") for text in texts}


def links(page: Page) -> list[tuple[int, Path, str]]:
    """The line, the file and the anchor of each link into the project."""
    found = []
    for number, line in page.prose.items():
        for target in LINK.findall(CODE_SPAN.sub("", line)):
            if "://" not in target:
                name, _, anchor = target.partition("#")
                found.append((number, (page.path.parent / name if name else page.path).resolve(), anchor))
    return found


def link_faults(page: Page) -> list[str]:
    faults = []
    for number, file, anchor in links(page):
        if not file.exists():
            faults.append(f"{page.path}:{number}: there is no {file}")
        elif anchor and (file.suffix != ".md" or anchor not in anchors(read_page(file))):
            faults.append(f"{page.path}:{number}: {file.name} has no heading #{anchor}")
    return faults
