"""What a reader can do on a page, tried in a browser on the miniature book, opened from files."""

import nbformat
import pytest
from playwright.sync_api import expect

from reader import DESKTOP, INSPECT, PHONE, SETTLE, faults, responds, visit
from test_machinery import build_miniature

pytestmark = pytest.mark.slow
expect.set_options(timeout=60_000)


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    folder = tmp_path_factory.mktemp("miniature")
    run = build_miniature(
        folder,
        BOOK_REPOSITORY="https://example.org/someone/twct",
        BOOK_URL="https://example.org/twct",
    )
    assert run.returncode == 0, run.stdout
    assert "WARNING" not in run.stdout
    return folder


@pytest.fixture
def read(browser, folder):
    """Open a page. Afterwards no script may have failed, or have asked another host for a file."""
    found, pages = [], []

    def read(path, width=DESKTOP, **options):
        site = (folder / "_build/html").as_uri() + "/"
        pages.append(visit(browser, site, path, width, found, **options))
        return pages[-1]

    yield read
    for page in pages:
        page.close()
    assert found == []


@pytest.mark.parametrize("width", [DESKTOP, PHONE])
@pytest.mark.parametrize("page", ["mini", "later", "ledger"])
def test_the_pages_have_no_faults(browser, serve, folder, page, width):
    site = serve(folder / "_build/html")
    exports = f"broken link: {site}notebooks/"  # a later step writes these: see tests/course
    found = faults(browser, site, f"book/{page}.html", width)
    assert [fault for fault in found if not fault.startswith(exports)] == []


def test_an_unknown_command_is_a_fault(browser, serve, folder):
    [fault] = faults(browser, serve(folder / "_build/html"), "book/intro.html", DESKTOP)
    assert "Undefined control sequence" in fault


def code_in_view(page):
    return [cell.inner_text().splitlines()[0] for cell in page.locator(".cell_input:visible").all()]


def test_a_first_reading_shows_the_algorithm_the_derivation_and_every_result(read):
    page = read("book/mini.html")
    assert code_in_view(page) == [
        "def cost(order):",
        "assert 2 * 3 - 1 * 1 == 5",
        "order = ...  # the three jobs, first to last",
    ]
    assert page.locator("details.code > summary").all_inner_texts() == [
        "Code: Imports, and three jobs with sizes p",
        "Code: Draw the sizes",
    ]
    expect(page.locator(".verdict:visible")).to_have_count(3)
    expect(page.locator(".cell table:visible")).to_have_count(1)
    expect(page.locator("figure img:visible")).to_have_count(2)
    text = page.locator("article").inner_text()
    assert "costs 14." in text
    assert "Which jobs move?" not in text


def test_jupyterlab_folds_the_same_cells(read, folder):
    cells = [c for c in nbformat.read(folder / "book/mini.ipynb", 4).cells if c.cell_type == "code"]
    in_lab = [cell.metadata.get("jupyter", {}).get("source_hidden", False) for cell in cells]
    on_page = [
        cell.locator("details").count() for cell in read("book/mini.html").locator(".cell").all()
    ]
    assert in_lab == [bool(count) for count in on_page]


def test_a_check_opens_from_its_line(read):
    page = read("book/mini.html")
    page.get_by_text("every order of three jobs (6 cases)").click()
    assert "count = 0" in code_in_view(page)


def test_a_starter_is_a_prompt_with_no_verdict(read):
    starter = read("book/mini.html").locator(".tag_starter").inner_text()
    assert starter.startswith("Your turn.")
    assert starter.strip().endswith('check("L0.1", order)')


def test_the_switch_opens_all_code_but_no_solution_and_is_remembered(read):
    page = read("book/mini.html")
    address, shut = page.url, page.locator("details.fold:not([open]) > summary")
    expect(shut).to_have_count(6)
    page.get_by_role("switch", name="Show code").press("Space")
    expect(shut).to_have_text(["Solution", "Hint", "Solution"])
    page.goto(address.replace("mini.html", "later.html"))
    page.goto(address)
    expect(page.get_by_role("switch")).to_be_checked()
    expect(shut).to_have_text(["Solution", "Hint", "Solution"])
    page.get_by_role("switch").press("Enter")
    expect(shut).to_have_count(6)


def height_of(element):
    element.page.evaluate(SETTLE)
    return pytest.approx(element.bounding_box()["y"], abs=2)


def test_a_linked_check_shows_its_code_and_stays_in_place(read):
    page = read("book/mini.html#check-mini-3")
    line = page.locator("#check-mini-3")
    assert page.locator(".tag_derivation pre").bounding_box()["y"] > 48  # below the header
    expect(line).to_be_in_viewport(ratio=1)
    height = height_of(line)
    page.get_by_role("switch").dispatch_event("click")
    assert line.bounding_box()["y"] == height


@pytest.mark.parametrize("link", ["#figure-sizes a.mention", "a.right-next"])
def test_back_returns_to_the_place_and_its_open_folds(read, link):
    page = read("book/mini.html")
    page.locator("details.hint > summary").click()
    page.locator("details.code > summary").first.click()
    page.locator(link).scroll_into_view_if_needed()
    height, address = height_of(page.locator(link)), page.url
    page.locator(link).click()
    page.wait_for_url(lambda url: url != address)
    page.go_back()
    expect(page.locator("details.fold[open]")).to_have_count(2)
    page.evaluate(SETTLE)
    assert page.locator(link).bounding_box()["y"] == height


def test_the_contents_close_after_a_tap(read):
    page = read("book/mini.html", PHONE, has_touch=True)
    page.locator("button.secondary-toggle").tap()
    entry = page.locator(".bd-sidebar-secondary").get_by_role("link", name="Exercises")
    entry.tap()
    expect(entry).to_be_hidden()


def test_tab_skips_formulas_and_always_shows_where_it_is(read):
    page = read("book/mini.html")
    page.locator("button.primary-toggle:visible").focus()
    page.keyboard.press("Shift+Tab")
    for _ in range(40):
        page.keyboard.press("Tab")
        focused = page.locator(":focus")
        if focused.get_attribute("type") == "range":
            return
        name, outline = focused.evaluate("e => [e.outerHTML, getComputedStyle(e).outlineStyle]")
        assert not name.startswith(("<mjx", '<span class="math')) and outline != "none", name
    pytest.fail("Tab does not reach the slider")


BLOCKED = "Object.defineProperty(window, 'localStorage', {configurable: true, get() { throw 1 }})"
FULL = "Storage.prototype.setItem = () => { throw new DOMException('', 'QuotaExceededError') }"


@pytest.mark.parametrize("storage", ["localStorage.clear()", BLOCKED, FULL])
def test_the_controls_need_no_storage_and_log_no_error(read, storage):
    page, errors = read("book/later.html"), []
    page.add_init_script(storage)
    page.on("console", lambda message: message.type == "error" and errors.append(message.text))
    page.goto(page.url.replace("later.html", "mini.html#check-mini-1"))
    assert "count = 0" in code_in_view(page)
    page.get_by_role("switch").click()
    expect(page.locator("details.code[open]")).to_have_count(2)
    expect(page.locator("button.enlarge")).to_have_count(2)
    assert [error for error in errors if "CORS" not in error and "net::" not in error] == []


def test_a_box_offers_its_link(read):
    page = read("book/mini.html")
    page.locator("#lemma-2-3").get_by_title("Link to this box").click()
    assert page.url.endswith("mini.html#lemma-2-3")


def test_the_ledger_shows_tightness_and_leads_to_the_code(read):
    page = read("book/ledger.html")
    assert page.locator(".tightest").inner_text() == "Tightest case: 83.3% of the bound."
    page.get_by_role("link", name="exact on stated instances").first.click()
    page.wait_for_url("**/mini.html#check-mini-1")
    assert "count = 0" in code_in_view(page)


def test_figures_are_numbered_and_captioned(read):
    page = read("book/mini.html")
    expect(page.locator("#figure-sizes > figcaption")).to_contain_text("Figure 1.1. The sizes")
    expect(page.locator("#figure-sizes > figcaption mjx-container")).to_be_visible()
    expect(page.locator("#figure-growth > figcaption")).to_contain_text("Figure 1.2. All grow")


@pytest.mark.parametrize("width", [DESKTOP, PHONE])
def test_a_slider_can_be_enlarged_and_keeps_its_position(read, width):
    page = read("book/mini.html", width)
    figure = page.locator("#figure-growth")
    picture, button = figure.locator("img:visible"), figure.locator("button")
    small = picture.bounding_box()["width"]
    button.press("Enter")
    assert picture.bounding_box()["width"] >= max(800, 1.5 * small)
    page.evaluate(SETTLE)
    expect(page.locator("dialog .cue")).to_have_count(1 if width == PHONE else 0)
    assert responds(page.locator("dialog .slider"))
    page.keyboard.press("Escape")
    expect(button).to_be_focused()
    expect(page.locator("dialog")).to_have_count(0)
    assert picture.bounding_box()["width"] == small
    assert figure.locator("output").inner_text() == "θ = 1"


def links(within):
    return [(a.inner_text(), a.get_attribute("href")) for a in within.locator("a.mention").all()]


def test_mentions_link_to_our_statements_only(read):
    assert links(read("book/later.html")) == [
        ("Lemma 2.3(a)", "mini.html#lemma-2-3"),
        ("Exercises 1.1", "mini.html#exercise-1-1-code"),
        ("1.2", "mini.html#exercise-1-2-proof"),
        ("Algorithm 1", "#algorithm-1"),  # this page states it again
    ]


def test_checks_captions_titles_and_the_ledger_link_too(read):
    page = read("book/mini.html")
    for part in ["details.check", "#figure-sizes", "#algorithm-1"]:
        assert set(links(page.locator(part))) == {("Lemma 2.3", "#lemma-2-3")}
    assert links(page.locator("#lemma-2-3")) == []
    assert ("Lemma 2.3", "mini.html#lemma-2-3") in links(read("book/ledger.html"))


@pytest.mark.parametrize("width", [DESKTOP, PHONE])
@pytest.mark.parametrize("action", ["hover", "focus"])
def test_a_mention_previews_its_statement_typeset(read, action, width):
    page = read("book/later.html", width)  # it has no formula of its own
    link, card = page.get_by_role("link", name="Lemma 2.3(a)"), page.locator("#preview")
    getattr(link, action)()
    expect(card).to_be_visible()
    expect(card).to_contain_text("Lemma 2.3 (an exchange)")
    expect(card.locator("mjx-container")).to_have_count(3)
    expect(link).to_have_attribute("aria-describedby", "preview")
    box = card.bounding_box()
    assert 0 <= box["x"] <= width - box["width"]
    page.keyboard.press("Escape")
    expect(card).to_be_hidden()


def test_a_tap_previews_a_mention_and_the_card_leads_on(read):
    page = read("book/later.html", PHONE, has_touch=True)
    link, card = page.get_by_role("link", name="Lemma 2.3(a)"), page.locator("#preview")
    link.tap()
    expect(card).to_be_visible()
    page.locator("article h1").tap()
    expect(card).to_be_hidden()
    link.tap()
    card.get_by_role("link").tap()
    page.wait_for_url("**/mini.html#lemma-2-3")


def test_an_exercise_is_previewed_without_its_hint_or_solution(read):
    page = read("book/later.html")
    page.get_by_role("link", name="1.2", exact=True).hover()
    expect(page.locator("#preview")).to_have_text("Exercise 1.2 (★★, proof)Prove the lemma.")


@pytest.mark.parametrize(
    ("query", "title", "anchor"),
    [
        ("lemma 2.3", "Lemma 2.3 (an exchange)", "lemma-2-3"),
        ("Exercise 1.2", "Exercise 1.2 (★★, proof)", "exercise-1-2-proof"),
    ],
)
def test_a_search_finds_the_statement_first(browser, serve, folder, query, title, anchor):
    site = serve(folder / "_build/html")
    with visit(browser, site, f"search.html?q={query}", DESKTOP, []) as page:
        first = page.locator("#search-results a").first
        expect(first).to_have_text(title)
        expect(first).to_have_attribute("href", f"book/mini.html#{anchor}")


@pytest.mark.parametrize(
    ("query", "excerpt", "target"),
    [
        ("swapping", "runs just before", "then swapping them"),
        ("barh", "In folded code. Code: Draw the sizes", "ax.barh"),
        ("move", "In the hint of Exercise 1.2", "Prove the lemma."),
    ],
)
def test_a_result_quotes_its_passage_and_leads_there(
    browser, serve, folder, query, excerpt, target
):
    site = serve(folder / "_build/html")
    with visit(browser, site, f"search.html?q={query}", DESKTOP, []) as page:
        result = page.locator("#search-results li").first
        expect(result.locator(".context")).to_contain_text(excerpt)
        expect(result).not_to_contain_text("\\(")
        result.get_by_role("link").click()
        expect(page.locator(":target")).to_contain_text(target)
        expect(page.locator(":target")).to_be_in_viewport()
        expect(page.locator("details.hint[open], details.solution[open]")).to_have_count(0)


def test_a_wide_formula_and_a_wide_table_have_cues_on_a_phone_only(read):
    page = read("book/mini.html", PHONE)
    expect(page.locator("div.math + .cue")).to_be_visible()
    expect(page.locator(".pst-scrollable-table-container + .cue")).to_be_visible()
    expect(page.locator("p .cue")).to_have_count(0)
    page.set_viewport_size({"width": DESKTOP, "height": 800})
    expect(page.locator(".cue")).to_have_count(0)


def test_punctuation_stays_with_its_formula_at_any_width(read):
    page = read("book/mini.html", PHONE)
    for width in range(320, 400, 4):
        page.set_viewport_size({"width": width, "height": 800})
        page.evaluate(SETTLE)
        assert page.evaluate(INSPECT) == []


CONTRAST = """element => {
  const canvas = document.createElement("canvas").getContext("2d");
  const luminance = layers => {
    for (canvas.fillStyle of layers) canvas.fillRect(0, 0, 1, 1);
    const [r, g, b] = [...canvas.getImageData(0, 0, 1, 1).data].map(c => (c / 255) ** 2.2);
    return 0.2126 * r + 0.7152 * g + 0.0722 * b + 0.05;
  };
  const behind = [];
  for (let e = element; e; e = e.parentElement) behind.unshift(getComputedStyle(e).backgroundColor);
  const ratio = luminance(behind) / luminance([getComputedStyle(element).color]);
  return Math.max(ratio, 1 / ratio);
}"""


@pytest.mark.parametrize("theme", ["light", "dark"])
def test_the_controls_can_be_read_in_both_themes(read, theme):
    page = read("book/mini.html", PHONE, color_scheme=theme)
    assert page.locator("html").get_attribute("data-theme") == theme
    page.locator("a.mention").first.focus()
    expect(page.locator("#preview")).to_be_visible()
    parts = "#preview, #show-code, .verdict, summary, figcaption, .enlarge, .cue, .prompt, output"
    for element in page.locator(parts).all():
        assert element.evaluate(CONTRAST) >= 4.5, element.inner_text()


def test_the_buttons_lead_to_the_exports(folder):
    page = (folder / "_build/html/book/mini.html").read_text("utf-8")
    assert "colab.research.google.com/github/someone/twct/blob/notebooks/mini.ipynb" in page
    assert "mybinder.org/v2/gh/someone/twct/notebooks?urlpath=lab/tree/mini.ipynb" in page
    assert 'href="../notebooks/mini.ipynb"' in page and 'href="../_sources/book/mini.ipynb"' in page
