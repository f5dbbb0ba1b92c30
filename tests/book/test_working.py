"""Work in the built book as its reader would, on the real runtime.

Starting Python and setting formulas are most of the cost. So the tests that run code in Chapter 1
share one page, and the other pages do without formulas, and start Python only for a run.
"""

import csv
import json
import re
import subprocess
import sys
from pathlib import Path

import nbformat
import pytest
from playwright.sync_api import expect

from reader import DESKTOP, PHONE, visit
from scripts.exercises import exercises
from scripts.notebooks import ROOT, chapters, labs, notebook
from test_pages import BLOCKED, CONTRAST, FULL
from twct.notebook.variants import variant

pytestmark = pytest.mark.built
expect.set_options(timeout=120_000)

CHAPTER = "book/01_list_scheduling.html"
GUIDE = "book/working.html"
SAMPLE = json.loads(Path(__file__).with_name("samples").joinpath("work-1.json").read_text("utf-8"))


@pytest.fixture(scope="module")
def site(serve):
    return serve(ROOT / "_build/html")


@pytest.fixture(scope="module")
def open_page(browser, site):
    """Each page has a storage of its own. No script may fail, or ask another host for a file."""
    found, pages = [], []

    def open_page(path, width=DESKTOP, **options):
        pages.append(visit(browser, site, path, width, found, **options))
        pages[-1].locator(".strip, .overview li").first.wait_for()
        return pages[-1]

    yield open_page
    for page in pages:
        page.close()
    assert found == []


def lighten(page):
    page.route("**/mathjax/**", lambda route: route.fulfill(content_type="text/javascript"))
    page.add_init_script("Object.defineProperty(navigator.connection, 'saveData', {value: true})")


@pytest.fixture
def read(open_page):
    pages = []

    def read(*where, **options):
        pages.append(open_page(*where, prepare=lighten, **options))
        return pages[-1]

    yield read
    for page in pages:
        page.close()


@pytest.fixture(scope="module")
def chapter(open_page):
    return open_page(CHAPTER)


def starter(page, number):
    return cell_with(page, f'check("{number}"').and_(page.locator(".tag_starter"))


def cell_with(page, code):
    return page.locator(".cell", has=page.locator(".cell_input .highlight", has_text=code))


def press(within, name):
    within.get_by_role("button", name=name, exact=True).first.click()


def write(cell, source):
    if cell.get_attribute("data-shows") != "editor":
        cell.get_by_role("button", name="Edit").click()
    cell.locator(".editor").click()
    cell.locator(".cm-content").press("ControlOrMeta+a")
    cell.page.keyboard.insert_text(source)


def run(cell, source):
    """Type this code, press Shift+Enter, and return the output when the run is over."""
    write(cell, source)
    cell.page.keyboard.press("Shift+Enter")
    expect(cell.locator(".status")).to_be_empty()
    return cell.locator(".live")


def downloaded(page, folder):
    with page.expect_download() as download:
        press(page, "Download my work")
    download.value.save_as(path := folder / download.value.suggested_filename)
    nbformat.validate(nbformat.read(path, 4))
    return path


def marks(folder):
    """What `make marks` gives the one notebook in the folder."""
    subprocess.run([sys.executable, "-m", "scripts.course", "mark", folder], cwd=ROOT, check=True)
    [row] = csv.DictReader((folder / "marks.csv").read_text("utf-8-sig").splitlines(keepends=True))
    return row


def test_the_site_has_no_solution_of_a_lab(build):
    site = build / "html"
    for script in labs():
        files = [path for path in site.rglob(f"{script.stem}.*") if path.is_file()]
        assert site / f"book/labs/{script.stem}.html" in files
        for path in files:
            text = re.sub(r"<[^<>]+>", "", path.read_text("utf-8"))
            assert "assert check(" not in text, path
        page = (site / f"book/labs/{script.stem}.html").read_text("utf-8")
        assert '"role": "starter"' in page and '"role": "solution"' not in page
    assert "cabedf" in labs()[0].read_text("utf-8")  # the answer to its last step
    index = json.loads((site / "searchindex.js").read_text("utf-8").partition("(")[2][:-1])
    found = index["terms"].get("cabedf", [])
    pages = [index["docnames"][k] for k in (found if isinstance(found, list) else [found])]
    assert f"book/labs/{labs()[0].stem}" not in pages


def test_reading_loads_neither_the_runtime_nor_the_editor(read):
    page = read(f'{CHAPTER}?code=print("from a link")#cell-2')
    loaded = page.evaluate(
        "performance.getEntriesByType('resource').map(file => [file.name, file.decodedBodySize])"
    )
    assert [name for name, _ in loaded if "/runtime/" in name] == []
    assert 0 < sum(size for name, size in loaded if "/_static/page/" in name) < 30_000
    expect(page.locator(".live")).to_have_count(0)


def test_without_scripts_a_starter_is_a_listing(browser, site):
    with browser.new_page(java_script_enabled=False) as page:
        page.goto(site + CHAPTER)
        expect(starter(page, "1.1").locator("pre")).to_be_visible()
        expect(page.locator("article button")).to_have_count(0)


def test_a_form_gets_the_checks_reason_and_then_its_tick(chapter):
    cell = starter(chapter, "1.2")
    first, second = cell.get_by_role("textbox").all()
    first.fill("3/")
    first.press("Enter")
    expect(cell.get_by_role("alert").first).to_contain_text("cannot be read")
    first.fill("0,5")
    expect(cell).to_contain_text("If you mean one, write 0.5.")
    first.fill("1/2")
    second.fill("99")
    press(cell, "Run")
    press(cell, "Run")  # while Python is starting
    expect(cell.locator(".live .wrong")).to_contain_text("✗ Exercise 1.2")
    first.fill("14/2")
    expect(cell.get_by_text("out of date")).to_be_visible()
    second.fill("0")
    second.press("Enter")
    expect(cell.locator(".live")).to_have_text("✓ Exercise 1.2: right.")
    expect(chapter.locator(".strip").first).to_contain_text(re.compile(r"1 of \d+ answers right"))


def test_practice_has_its_own_question_and_leaves_the_books_answer_alone(chapter):
    cell, practice = starter(chapter, "1.1"), chapter.locator(".practice:visible")
    cell.get_by_label("its cost").fill("3/8")
    stored = chapter.evaluate("localStorage['twct-work-1/answer/1.1']")

    def answer(order, cost):
        practice.get_by_label("best order").fill(order)
        practice.get_by_label("its cost").fill(str(cost))
        press(practice, "Run")

    press(cell, "Another instance")
    expect(practice.locator(".question table mjx-container").first).to_be_visible()
    expect(cell).to_be_hidden()
    answer("adcfbe", 307)  # right for the book's instance
    expect(practice.locator(".wrong")).to_contain_text("✗ Exercise 1.1")
    press(practice, "Back to the book's")
    press(cell, "Another instance")
    expect(practice.get_by_label("its cost")).to_be_visible()  # until then, it cannot be skipped
    expect(practice.get_by_label("its cost")).to_have_value("307")
    press(practice, "Another instance")
    expect(practice).to_contain_text("Practice instance 2")
    answer(*variant("1.1", 2).key)
    expect(practice.locator(".right")).to_be_visible()

    press(practice, "Back to the book's")
    expect(cell.get_by_role("button", name="Another instance")).to_be_focused()
    expect(cell.get_by_label("its cost")).to_have_value("3/8")
    assert chapter.evaluate("localStorage['twct-work-1/answer/1.1']") == stored


def test_a_solution_that_is_run_neither_earns_a_tick_nor_answers_the_starter(chapter):
    solution = cell_with(chapter, 'assert check("1.1"')
    chapter.locator("details.solution", has=solution).locator("> summary").click()
    press(solution, "Run")
    expect(solution.locator(".live .right")).to_be_visible()
    output = run(starter(chapter, "1.1"), 'check("1.1", best_order, its_cost)')
    expect(output).to_contain_text("best_order")
    expect(output.locator(".right")).to_have_count(0)
    assert "right" not in json.loads(chapter.evaluate("localStorage['twct-work-1/answer/1.1']"))


def test_an_error_names_its_line_and_an_endless_loop_can_be_stopped(chapter):
    cell = starter(chapter, "1.3")
    expect(run(cell, "x = 1\ny = x / 0")).to_contain_text("In line 2: y = x / 0")
    write(cell, "while True: pass")
    press(cell, "Run")
    expect(cell.locator(".status")).to_have_text("Running…")
    press(cell, "Stop")
    expect(cell.locator(".live")).to_have_text("Stopped.")
    expect(cell.locator(".cm-content")).to_have_text("while True: pass")
    expect(run(cell, "print(example.n)").locator("pre")).to_have_text("6")


MARKUP = r"""
from twct.notebook.display import emit
picture = '<img src="absent.png" onerror="window.ran = 1">'
print(picture)
emit("", {"text/markdown": picture + r" [a](javascript:1) ![b](absent.png) $\href{x}{y}$ $x^2$"})
emit("", {"text/html": picture + '<script>window.ran = 1</script><p style="color: red">c</p>'})
emit("d", {"image/svg+xml": '<svg xmlns="http://www.w3.org/2000/svg" onload="top.ran = 1"/>'})
"""


def test_what_code_displays_cannot_act_on_the_page(chapter):
    output = run(starter(chapter, "1.3"), MARKUP)
    expect(output.locator("pre")).to_have_text('<img src="absent.png" onerror="window.ran = 1">')
    expect(output.locator("mjx-container")).to_have_count(1)
    expect(output.locator("a, script, svg, p[style], [onerror]")).to_have_count(0)
    expect(output.locator("img")).to_have_attribute("src", re.compile("^data:image/svg"))
    assert chapter.evaluate("window.ran") is None


def test_a_changed_algorithm_turns_a_tick_into_a_counterexample(chapter):
    cell, bar = cell_with(chapter, "def job_driven("), chapter.locator("#work-bar")
    check = chapter.locator(".cell", has=chapter.locator(".verdict", has_text="✓ Algorithm 1"))
    source = cell.locator(".highlight pre").text_content()
    assert "s += 1" in source
    write(cell, source.replace("s += 1", "s += 2"))
    expect(check.get_by_text("out of date")).to_be_visible()
    expect(chapter.locator("#figure-six-jobs").locator("xpath=../..")).not_to_contain_class("stale")

    press(bar, "Run the chapter")
    expect(bar).to_contain_text("failed")
    expect(bar.get_by_role("link", name="✗ Algorithm 1")).to_be_visible()
    expect(check.locator(".live")).to_contain_text("✗ No longer holds: Algorithm 1")
    expect(check.locator(".live")).to_contain_text("The counterexample")
    expect(check.get_by_text("✓").locator("visible=true")).to_have_count(0)
    expect(chapter.locator(".live .right", has_text="Graham")).to_be_visible()
    expect(chapter.locator(".live figure").first).to_contain_text("Figure 1.1. ")
    assert chapter.locator(".live figure img").first.evaluate("image => image.naturalWidth") > 0

    press(bar, "Restore the book's code")
    expect(check.locator(".verdict")).to_be_visible()
    expect(chapter.locator(".stale:not(.tag_starter)")).to_have_count(0)
    press(bar, "Undo")
    expect(cell.locator(".editor")).to_contain_text("s += 2")
    press(bar, "Restore the book's code")


def test_a_lab_is_worked_to_its_end_and_its_download_gets_full_marks(read, tmp_path):
    script = labs()[0]
    page, steps = read(f"book/labs/{script.stem}.html"), exercises(notebook(script).cells)
    wrong = run(starter(page, "L1.7"), 'check("L1.7", "abcdef")')
    expect(wrong).to_contain_text("another costs less")
    expect(wrong.locator("figure img")).to_be_visible()
    expect(wrong.locator("pre")).to_have_count(0)  # no library has logged anything
    for step in steps:
        answer = step.solution[-1].source.replace("assert check(", "check(")
        expect(run(starter(page, step.number), answer).locator(".right")).to_be_visible()
    page.reload()
    expect(page.locator(".strip").first).to_contain_text(f"{len(steps)} of {len(steps)} steps")
    row = marks(downloaded(page, tmp_path).parent)
    assert (int(row["score"]), row["notes"]) == (len(steps), "")


def test_a_native_cell_says_so_and_offers_the_notebook(read):
    script = next(path for path in chapters() if '"native"' in path.read_text("utf-8"))
    cell = read(f"book/{script.stem}.html").locator(".cell.tag_native").first
    expect(cell).to_contain_text("This cell cannot run in a browser.")
    expect(cell.locator("button.run")).to_have_count(0)
    expect(cell.locator(f"a[href$='notebooks/{script.stem}.ipynb']")).to_have_count(1)


def test_a_run_that_cannot_load_python_says_so_and_keeps_the_answer(read):
    page = read(CHAPTER, PHONE, has_touch=True)
    page.route("**/runtime/**", lambda route: route.abort())
    cell = starter(page, "1.1")
    cell.get_by_label("its cost").fill("307")
    cell.get_by_role("button", name="Run", exact=True).tap()
    expect(cell.locator(".live")).to_contain_text("Python did not load")
    page.reload()
    expect(cell.get_by_label("its cost")).to_have_value("307")


def test_the_editor_takes_every_key_and_lets_tab_pass(read):
    page = read(CHAPTER)
    cell = starter(page, "1.3")
    write(cell, "")
    page.keyboard.type("if 1 / 2:\nx")
    page.keyboard.press("Tab")
    assert cell.locator(".cm-content").inner_text() == "if 1 / 2:\n        x"
    for key in ["Escape", "Tab", "Shift+Tab", "Tab"]:
        page.keyboard.press(key)
        expect(cell.locator(":focus")).to_have_count(1)
    expect(cell.get_by_role("button", name="Run", exact=True)).to_be_focused()
    press(cell, "Reset")
    expect(cell.locator(".cm-content")).to_contain_text("def worst_list")
    press(cell, "Undo")
    expect(cell.locator(".cm-content")).to_contain_text("if 1 / 2:")


def test_two_tabs_keep_each_others_work(browser, site):
    with browser.new_context() as context:
        one, other = context.new_page(), context.new_page()
        for page in (one, other):
            lighten(page)
            page.goto(site + CHAPTER)
            page.locator(".strip").first.wait_for()
        starter(one, "1.1").get_by_label("its cost").fill("3/8")
        write(starter(other, "1.3"), "mine = 1")
        expect(starter(other, "1.1").get_by_label("its cost")).to_have_value("3/8")
        one.reload()
        expect(starter(one, "1.1").get_by_label("its cost")).to_have_value("3/8")
        expect(starter(one, "1.3").locator("textarea")).to_have_value("mine = 1")


@pytest.mark.parametrize("theme", ["light", "dark"])
def test_work_of_version_1_opens_whole_and_can_be_read(read, theme, tmp_path):
    page = read(GUIDE, PHONE, color_scheme=theme)
    page.evaluate(
        "work => Object.entries(work).forEach(([k, v]) => localStorage[k] = JSON.stringify(v))",
        SAMPLE,
    )
    page.reload()
    for name in ["1.1: right", "1.3: right", "1.5: begun", "1.2: open"]:
        expect(page.get_by_role("link", name=name, exact=True)).to_be_visible()
    expect(page.locator(".strays")).to_contain_text("gone = 99")

    page.goto(page.url.replace(GUIDE, CHAPTER))
    expect(starter(page, "1.1").get_by_label("its cost")).to_have_value("3/8")
    expect(starter(page, "1.5")).to_contain_text("has changed since you began")
    page.locator(".strays summary").click()
    codes = page.locator(".strays pre, .editor textarea").evaluate_all(
        "boxes => boxes.map(box => box.value ?? box.textContent).join()"
    )
    notebook = downloaded(page, tmp_path).read_text("utf-8")
    for mine in ["mine = 13", "mine = 15", "mine = 'edited'", "mine = 'orphaned'"]:
        assert mine in codes and mine in notebook
    assert "its_cost = 3 / 8" in notebook and "was_right = 13" in notebook
    press(starter(page, "1.3"), "Bring it back")
    expect(starter(page, "1.3").locator("textarea")).to_have_value("was_right = 13")

    assert page.evaluate("document.documentElement.scrollWidth") <= PHONE
    for part in ["button.run", ".strip button", ".cell-note", ".answer-form small", "#work-bar a"]:
        for element in page.locator(f"{part}:visible").all()[-1:]:
            assert element.evaluate(CONTRAST) >= 4.5, part
    write(starter(page, "1.3"), "def f(): return 1, 'a'  # b")
    for token in starter(page, "1.3").locator("[class^=tok-]").all():
        assert token.evaluate(CONTRAST) >= 4.5, token.inner_text()

    page.route("**/runtime/**", lambda route: route.abort())  # the stored answer needs no Python
    press(starter(page, "1.1"), "Another instance")
    expect(page.locator(".practice:visible")).to_contain_text("Practice instance 4")
    expect(page.locator(".practice:visible").get_by_label("its cost")).to_have_value("44")


@pytest.mark.parametrize("storage", [BLOCKED, FULL], ids=["blocked", "full"])
def test_without_storage_there_is_a_notice_and_the_work_can_be_downloaded(read, storage, tmp_path):
    page = read(CHAPTER)
    if storage == BLOCKED:
        page.add_init_script(storage)
        page.reload()
    else:
        page.evaluate(f"() => {{ {storage} }}")  # it fills up while the page is open
    starter(page, "1.1").get_by_label("its cost").fill("3/8")
    expect(page.locator("#work-bar")).to_contain_text("storage is blocked or full")
    assert "its_cost = 3 / 8" in downloaded(page, tmp_path).read_text("utf-8")
