"""The whole way from a script to a course, on a book of one miniature chapter and one lab."""

import os
import shutil
import zipfile
from unittest import mock

import nbformat
import pytest

from scripts import BookError
from scripts.book import runs
from scripts.course.export import YOUR_ANSWER, YOUR_REASONS, Exporter
from scripts.course.folder import add_figures, add_solutions, assemble
from scripts.course.links import Links
from scripts.course.quotes import Chapters
from scripts.course.slides import deck
from scripts.exercises import exercises
from scripts.notebooks import BOOK, notebook
from test_machinery import MINIATURE
from tests.course.inspection import deck_faults, markdown, notebook_faults

pytestmark = pytest.mark.slow

SITE = "https://example.org/twct"
PLAYGROUND = """
# %% [markdown]
# ## Summary
#
# - Sizes $p_j$
#   matter.
# - So do weights.

# %% tags=["hide-input"]
# The playground
from twct import examples
from twct.notebook.links import playground

playground(
    examples.six_jobs(), "Try it"
)
"""
LAB = """
# %% [markdown]
# # Lab 1. A secret
#
# See [the chapter](../01_mini.ipynb).
#
# ### Lab 1, step 1 (guess)

# %% tags=["starter"]
word = "blank"

# %% [markdown]
# #### Solution

# %%
word = "sec" + "ret"

# %% [markdown]
# ## Try it

# %%
print(word.upper())
"""
OUTLINE = """# Lecture 1. Swaps

## An exchange
@statement Lemma 2.3

## Sizes
@figure sizes

## Growth
@figure growth rewound

## The end
@formula 1 w_j p_k
@summary 1 2
@exercise 1.2
"""


@pytest.fixture(scope="module")
def root(tmp_path_factory):
    """A miniature's course, put together for no published address."""
    root = tmp_path_factory.mktemp("miniature")
    book = root / "book"
    shutil.copytree(BOOK, book, ignore=shutil.ignore_patterns("[0-9]*"))
    (script := book / "01_mini.py").write_text(MINIATURE + PLAYGROUND, "utf-8")
    (lab := book / "labs/lab1_secret.py").write_text(LAB, "utf-8")
    (outline := book / "lecture1.md").write_text(OUTLINE, "utf-8")
    with mock.patch.dict(os.environ, BOOK_URL=""):
        assemble(root / "_build", runs.run_all([script, lab], root / "_build"), [outline])
        add_solutions(root / "_build", [script, lab])
    add_figures(root / "_build", [script])
    return root


@pytest.fixture
def course(root):
    return root / "_build/course"


@pytest.fixture
def chapter(root):
    return runs.run_all([root / "book/01_mini.py"], root / "_build")[0]


def test_a_handout_stands_alone(course):
    path = course / "handouts/01_mini.ipynb"
    assert notebook_faults(path) == []
    text, cells = markdown(path), nbformat.read(path, 4).cells
    assert "costs 14." in text
    assert "> **Lemma 2.3 (an exchange)**" in text
    assert "Various optimizers for single-stage production" in text
    (wheel,) = path.parent.glob("*.whl")
    assert wheel.name in cells[0].source and 'published=""' in cells[0].source
    stored = [set(output.data) for cell in cells for output in cell.get("outputs", [])]
    assert stored.count({"image/png", "text/plain"}) == 2
    assert "Try it" not in path.read_text("utf-8")


def test_a_handout_has_room_for_answers_and_no_solutions(course):
    cells = nbformat.read(course / "handouts/01_mini.ipynb", 4).cells
    code, proof = exercises(cells)
    _, starter, reasons = code.question
    assert (starter.source[:11], starter.outputs, reasons.source) == (
        "order = ...",
        [],
        YOUR_REASONS,
    )
    assert [cell.source for cell in proof.question[1:]] == [
        "<details><summary>Hint</summary>\n\nWhich jobs move?\n\n</details>",
        YOUR_ANSWER,
    ]
    assert code.solution == proof.solution == []
    assert "Only the two jobs move." in markdown(course / "solutions/01_mini.ipynb")


def test_no_output_of_a_lab_gives_its_solution_away(course):
    handout = (course / "labs/lab1_secret.ipynb").read_text("utf-8")
    assert "BLANK" in handout and "SECRET" not in handout
    assert "(../handouts/01_mini.ipynb)" in handout
    assert "SECRET" in (course / "solutions/lab1_secret.ipynb").read_text("utf-8")


def test_the_students_get_no_solutions(root, course):
    names = zipfile.ZipFile(root / "_build/html/twct-course.zip").namelist()
    assert {name.split("/")[1] for name in names} == {"README.md", "handouts", "labs", "slides"}
    for path in (root / "_build/html/notebooks").glob("*.ipynb"):
        assert "#### Solution" not in markdown(path)
        assert notebook_faults(path) == []


def test_the_figures_are_vectors(course):
    names = {path.name for path in (course / "figures/01_mini").iterdir()}
    assert names == {"sizes.svg", "sizes.pdf", "growth-1.svg", "growth-2.svg", "growth.pdf"}


def test_two_figures_with_one_key_are_refused(root, chapter):
    with pytest.raises(BookError, match="two figures have the key 'sizes'"):
        assemble(root / "_build", [chapter] * 2, [])


def test_with_an_address_the_first_cell_and_the_playground_use_it(chapter, course):
    cells = Exporter(next(course.glob("*.whl")), Links(SITE)).notebook(chapter).cells
    assert f'published="{SITE}/notebooks/"' in cells[0].source
    assert cells[-2].source.startswith(f"[Try it]({SITE}/book/playground.html?machines=2&job=")
    assert cells[-3].source.endswith("import playground")


def test_the_chapter_that_the_site_offers_stands_alone(root):
    assert notebook_faults(root / "_build/html/_sources/book/01_mini.ipynb") == []


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ("# #### Solution\n", "# #### Solution\n# Easy.\n"),
        ("# #### Hint\n", "# #### Hint\n# Think.\n"),
        ("# ### Exercise 1.2", "# So.\n# ### Next"),
    ],
)
def test_a_solution_that_shares_a_cell_is_refused(tmp_path, old, new):
    (script := tmp_path / "mini.py").write_text(MINIATURE.replace(old, new), "utf-8")
    with pytest.raises((ValueError, BookError), match="cell"):
        exercises(notebook(script).cells)


def test_a_deck_quotes_the_chapter_and_works_offline(course, browser):
    text = (course / "slides/lecture1.html").read_text("utf-8")
    for quoted in ["swapping them", "All grow alike.", "So do weights.", "Prove the lemma."]:
        assert quoted in text
    assert "Which jobs move?" not in text and "matter.</li>" not in text
    assert deck_faults(browser, course / "slides/lecture1.html") == []


def test_a_bad_slide_is_seen(chapter, browser, tmp_path):
    outline = "# Title\n\n## Full\n" + "- a point\n" * 20 + "\n## Wrong\n$\\nosuchcommand$\n"
    (path := tmp_path / "bad.html").write_text(deck(outline, Chapters([chapter])), "utf-8")
    full, wrong = deck_faults(browser, path)
    assert full == "slide 2: too much for one slide"
    assert wrong.startswith("slide 3: Undefined control sequence")


def test_a_figure_that_the_back_row_cannot_read_is_seen(chapter, browser, tmp_path):
    outline = "# Title\n\n## Crowded\n" + "- a point\n" * 12 + "\n@figure growth\n"
    (path := tmp_path / "small.html").write_text(deck(outline, Chapters([chapter])), "utf-8")
    assert any("back row cannot read" in fault for fault in deck_faults(browser, path))


def test_the_keys_go_both_ways_and_a_reload_keeps_the_slider(chapter, browser, tmp_path):
    outline = "# Title\n\n## Slider\n@figure growth\n"
    (path := tmp_path / "keys.html").write_text(deck(outline, Chapters([chapter])), "utf-8")
    with browser.new_page() as page:
        page.goto(path.as_uri())
        page.keyboard.press("Space")
        page.keyboard.press("ArrowUp")
        page.reload()
        assert page.locator("img:visible").get_attribute("data-label") == "θ = 1"
        page.keyboard.press("Shift+Space")
        assert page.url.endswith("#1")
        for state in "!== null", "=== null":
            page.keyboard.press("f")
            page.wait_for_function(f"document.fullscreenElement {state}")


@pytest.mark.parametrize(
    "line",
    ["@statement Lemma 2", "@figure x", "@formula 1 zz", "@exercise 1.9", "@summary 1 3", "@no 1"],
)
def test_a_quotation_of_nothing_is_refused(chapter, line):
    with pytest.raises(BookError):
        deck(f"# Title\n\n## Slide\n{line}\n", Chapters([chapter]))
