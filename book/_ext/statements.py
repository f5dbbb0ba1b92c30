"""Give each statement and exercise an anchor, and link every mention to it.

The HTML edition also gets `statements.js`, from which a page previews a link's target with no
request, and so from a file too.
"""

import json
import re
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

import mentions
from bs4 import BeautifulSoup, Tag
from bs4.filter import SoupStrainer
from docutils import nodes
from sphinx import addnodes
from sphinx.application import Sphinx
from sphinx.environment import BuildEnvironment
from sphinx.transforms import SphinxTransform
from sphinx.transforms.post_transforms import SphinxPostTransform
from sphinx.util.nodes import make_refnode

KIND = re.compile(rf"({'|'.join([*mentions.KINDS, *mentions.PLURALS])})\b")
NOT_PROSE = (
    nodes.FixedTextElement,
    nodes.literal,
    nodes.math,
    nodes.reference,
    nodes.docinfo,
    addnodes.pending_xref,
)


class Place(NamedTuple):
    page: str
    anchor: str


def ancestors(node: nodes.Node) -> Iterator[nodes.Element]:
    while (node := node.parent) is not None:
        yield node


def stated(title: str) -> list[str]:
    """The names that a title starts with. "Lemma (in place of Lemma 2.5)" states none."""
    opening = mentions.MENTION.match(title)
    return [name for _, _, name in mentions.find(opening[0])] if opening else []


class Mark(SphinxTransform):
    """Note what this page states, and mark what it mentions."""

    default_priority = 410  # after captions and folds are made

    def apply(self) -> None:
        anchors = self.env.metadata[self.env.docname]["statements"] = {}
        for box in self.document.findall(nodes.admonition):
            if kind := KIND.match(box[0].astext()):
                box["classes"] += ["statement", kind[1].lower()]
                box["states"] = stated(box[0].astext())
                if new := [name for name in box["states"] if name not in anchors]:
                    box["ids"] += map(nodes.make_id, new)
                    anchors.update(dict.fromkeys(new, box["ids"][0]))
                    self.document.ids.update(dict.fromkeys(box["ids"], box))
                elif not box["ids"]:
                    box["ids"].append(unused_id(self.document, box))
        for section in self.document.findall(nodes.section):
            if "exercise" in section["classes"]:
                section["states"] = stated(section[0].astext())
                anchors.update(dict.fromkeys(section["states"], section["ids"][0]))

        for element in list(self.document.findall(nodes.TextElement)):
            if is_prose(element):
                join_text(element)
                element[:] = [piece for child in element.children for piece in self.mark(child)]

    def mark(self, node: nodes.Node) -> Iterator[nodes.Node]:
        if not isinstance(node, nodes.Text):
            yield node
            return
        text, done = str(node), 0
        around = [name for box in ancestors(node) for name in box.get("states", [])]
        for start, end, name in mentions.find(text, *context(node)):
            if name not in around:
                yield nodes.Text(text[done:start])
                yield nodes.inline("", text[start:end], mention=name, page=self.env.docname)
                done = end
        yield nodes.Text(text[done:])


def unused_id(document: nodes.document, box: nodes.admonition) -> str:
    """An anchor made from the title, for a box that has no number or repeats one."""
    anchor: str = nodes.make_id(box[0].astext())
    while document.ids.setdefault(anchor, box) is not box:
        anchor += "-again"
    return anchor


def is_prose(element: nodes.TextElement) -> bool:
    """Headings are left alone, since they are links themselves in the contents."""
    return not any(
        isinstance(node, NOT_PROSE)
        or (isinstance(node, nodes.title) and isinstance(node.parent, nodes.section))
        for node in [element, *ancestors(element)]
    )


def join_text(element: nodes.TextElement) -> None:
    """The parser starts a new text at each line of the source, perhaps within a mention."""
    joined: list[nodes.Node] = []
    for child in element.children:
        if joined and isinstance(child, nodes.Text) and isinstance(joined[-1], nodes.Text):
            child = nodes.Text(joined.pop() + child)
        joined.append(child)
    element[:] = joined


def context(node: nodes.Node) -> tuple[str, str]:
    """The text of the paragraph before and after this part of it."""
    if not isinstance(node.parent, nodes.TextElement):
        return "", ""
    siblings = node.parent.children
    texts = [mentions.CITED if is_citation(other) else other.astext() for other in siblings]
    at = next(k for k, other in enumerate(siblings) if other is node)
    before, after = context(node.parent)
    return before + "".join(texts[:at]), "".join(texts[at + 1 :]) + after


def is_citation(node: nodes.Node) -> bool:
    return isinstance(node, addnodes.pending_xref) and node.get("refdomain") == "cite"


def homes(env: BuildEnvironment) -> dict[str, Place]:
    """Where each name belongs: the first page that states and checks it, or else that states it."""
    first: dict[str, Place] = {}
    checked: dict[str, Place] = {}
    for page in sorted(env.found_docs):
        notes = env.metadata[page]
        checks = {name for check in notes.get("checks", []) for name in stated(check["statement"])}
        for name, anchor in notes.get("statements", {}).items():
            first.setdefault(name, Place(page, anchor))
            if name in checks:
                checked.setdefault(name, Place(page, anchor))
    return first | checked


class Link(SphinxPostTransform):
    default_priority = 20  # after each output's form is chosen

    def run(self, **options: object) -> None:
        home = homes(self.env)
        for words in list(self.document.findall(nodes.inline)):
            if name := words.get("mention"):
                page = words["page"]
                # A page that restates something keeps its reader there.
                here = self.env.metadata[page]["statements"].get(name)
                if place := (Place(page, here) if here else home.get(name)):
                    link = make_refnode(self.app.builder, page, *place, words.children)
                    link["classes"].append("mention")
                    words.replace_self(link)
                else:
                    words["classes"].append("unstated")  # for the tests; a partial build has many

        if self.app.builder.format == "html":
            # The search puts main entries of the index first.
            entries = [
                ("single", name, place.anchor, "main", None)
                for name, place in home.items()
                if place.page == self.env.docname
            ]
            self.document += addnodes.index(entries=entries)


class OfferLinks(SphinxPostTransform):
    """A box offers its own address, as a heading does."""

    default_priority = 30
    formats = ("html",)

    def run(self, **options: object) -> None:
        for box in self.document.findall(nodes.admonition):
            if "statement" in box["classes"]:
                link = (
                    f'<a class="headerlink" href="#{box["ids"][0]}" title="Link to this box">#</a>'
                )
                box[0] += nodes.raw("", link, format="html")


def write_previews(app: Sphinx, error: Exception | None) -> None:
    if error or app.builder.format != "html":
        return
    previews = {}
    for page in sorted(app.env.found_docs):
        if anchors := app.env.metadata[page].get("statements"):
            boxes = SoupStrainer(id=list(anchors.values()))
            written = Path(app.outdir, f"{page}.html").read_text("utf-8")
            soup = BeautifulSoup(written, "html.parser", parse_only=boxes)
            for anchor in dict.fromkeys(anchors.values()):
                previews[f"{page}.html#{anchor}"] = preview(soup.select(f"#{anchor}")[0])
    script = f"const STATEMENTS = {json.dumps(previews, indent=0)};\n"
    Path(app.outdir, "_static", "statements.js").write_text(script, "utf-8")


def preview(box: Tag) -> dict[str, str]:
    """A statement, or an exercise's question, without what would break on another page."""
    for extra in box.select(".headerlink, .cell, details"):
        extra.extract()
    for link in box.select("a"):
        link.unwrap()
    for named in box.select("[id]"):
        del named["id"]
    title = box.select(".admonition-title, h2, h3, h4")[0].extract()
    return {"title": title.decode_contents(), "body": box.decode_contents().strip()}


def setup(app: Sphinx) -> None:
    app.setup_extension("reading")
    app.add_transform(Mark)
    app.add_post_transform(Link)
    app.add_post_transform(OfferLinks)
    app.connect("build-finished", write_previews)
    app.set_html_assets_policy("always")  # a page with no formulas may preview some
