"""Where a link of the book leads once its page has become a notebook that stands alone."""

import functools
import os
import re
from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import Path

from docutils.nodes import make_id
from myst_parser.mdit_to_docutils.base import default_slugify
from pybtex.backends.plaintext import Backend
from pybtex.database import parse_file
from pybtex.style.formatting.plain import Style

from scripts.notebooks import BOOK

HEADING = re.compile(r"^#{1,3} (.+)$", re.MULTILINE)


@dataclass(frozen=True)
class Links:
    """`address` is that of the published edition, if there is one, with no final slash.

    Without it, a link can lead only to a notebook that comes with this one. `beside` gives the
    folder of each of those, by its stem, as a prefix such as "../handouts/". A notebook that is
    an `excerpt` lacks most of its own page too.
    """

    address: str = ""
    beside: Mapping[str, str] = field(default_factory=dict)
    excerpt: bool = False

    def resolve(self, source: Path, path: str, anchor: str) -> str | None:
        target = (source.parent / path).resolve() if path else source
        if target.stem == "bibliography" and anchor:
            return f"#{anchor}"  # each notebook lists the works that it cites
        heading = slugs(target).get(anchor) if anchor else None
        if target.stem == source.stem and heading and not self.excerpt:
            return f"#{anchor}"
        if self.address:
            book = next(folder for folder in target.parents if folder.name == "book")
            page = target.relative_to(book).with_suffix(".html").as_posix()
            anchor = make_id(heading) if heading else anchor
            return f"{self.address}/book/{page}" + (f"#{anchor}" if anchor else "")
        if target.stem != source.stem and target.stem in self.beside:
            file = f"{self.beside[target.stem]}{target.stem}.ipynb"
            return f"{file}#{anchor}" if heading else file
        return None


def published_address() -> str:
    """Where this edition is published, with no final slash, or "" if that is not known."""
    return os.environ.get("BOOK_URL", "").rstrip("/")


def slugs(page: Path) -> dict[str, str]:
    """The page's headings, by the anchors with which the book's sources link to them."""
    if page.suffix == ".md":
        text = page.read_text("utf-8")
    else:
        text = re.sub(r"^# ", "", page.with_suffix(".py").read_text("utf-8"), flags=re.MULTILINE)
    return {default_slugify(title): title for title in HEADING.findall(text)}


def with_anchors(text: str, wanted: set[str]) -> str:
    """Name the headings that links lead to: each viewer has its own rule for the others."""

    def name(heading: re.Match[str]) -> str:
        slug = default_slugify(heading[1])
        return f"{anchor_tag(slug)}\n\n{heading[0]}" if slug in wanted else heading[0]

    return HEADING.sub(name, text)


def anchor_tag(name: str) -> str:
    return f'<a id="{name}" name="{name}"></a>'


def references(text: str) -> str:
    """A list of the works that the text cites, or nothing."""
    cited = set(re.findall(r"bibliography\.md#(\w+)", text))
    lines = [f"- {anchor_tag(key)}{work}" for key, work in _works().items() if key in cited]
    return "\n".join(["## References", "", *lines]) if lines else ""


@functools.cache
def _works() -> dict[str, str]:
    entries = Style().format_bibliography(parse_file(BOOK / "references.bib"))
    return {entry.key: entry.text.render(Backend()) for entry in entries}
