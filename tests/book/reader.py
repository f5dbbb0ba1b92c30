"""Read a page in a browser, try its controls, and list what is wrong with it."""

import functools
import re
from urllib.error import HTTPError
from urllib.parse import unquote, urldefrag
from urllib.request import ProxyHandler, build_opener

DESKTOP, PHONE = 1280, 375

INSPECT = r"""() => {
  const all = selector => [...document.querySelectorAll(selector)];
  const found = [];
  for (const e of all(".math"))
    if (!e.querySelector("mjx-container")) found.push("unrendered mathematics: " + e.textContent);
  for (const e of all("mjx-merror")) found.push("unrendered mathematics: " + e.dataset.mjxError);

  const prose = document.querySelector("article").cloneNode(true);
  prose.querySelectorAll("pre, code, script, style, .math, mjx-container, .sig, .field-list strong")
    .forEach(e => e.remove());  // the last two hold parameters, such as **options
  const markup = /(\$|\\[a-zA-Z(\[]|:::|\{eval\}|\*\*).{0,60}/g;
  for (const match of prose.textContent.matchAll(markup)) found.push("raw markup: " + match[0]);

  for (const e of all("article img")) {
    const name = e.alt || e.src.slice(0, 60);
    if (!e.naturalWidth) found.push("broken image: " + name);
    if (!e.alt || /\.(png|svg)$/.test(e.alt)) found.push("no alt text: " + name);
  }
  const page = document.documentElement;
  if (page.scrollWidth > page.clientWidth) found.push(`sideways scrolling: ${page.scrollWidth} px`);
  // The theme clips what sticks out of the column, which is worse than scrolling.
  const edge = document.querySelector("article").getBoundingClientRect().right + 2;
  const scrolls = e => e.tagName != "ARTICLE" &&
    (/auto|scroll/.test(getComputedStyle(e).overflowX) || scrolls(e.parentElement));
  for (const e of all("article :is(table, pre, img, code, a, mjx-math)"))
    if (!e.matches(".headerlink") && e.getBoundingClientRect().right > edge && !scrolls(e))
      found.push(`cut off: ${e.tagName} ${e.textContent.slice(0, 40)}`);

  for (const e of all("article *:not(mjx-math *, pre *, details:not([open]) > :not(summary) *)")) {
    const overflows = e.scrollWidth > e.clientWidth + 3 && getComputedStyle(e).overflowX == "auto";
    const cue = (e.closest(".tied, .highlight") ?? e).nextElementSibling;
    if (overflows && !(cue?.matches(".cue") && cue.checkVisibility()))
      found.push("no cue: " + e.textContent.slice(0, 40));
  }
  for (const e of all("article span.math")) {
    const next = e.nextSibling;
    if (next?.nodeType != Node.TEXT_NODE || !/^[.,;:)?!]/.test(next.data)) continue;
    const mark = new Range();
    mark.setStart(next, 0);
    mark.setEnd(next, 1);
    if (mark.getBoundingClientRect().left < e.getBoundingClientRect().right - 2)
      found.push("stray punctuation: " + e.textContent.slice(0, 40) + next.data.slice(0, 20));
  }
  for (const e of all("details.code > summary")) {
    const words = [...e.childNodes].filter(node => node.nodeType == Node.TEXT_NODE);
    if (words.some(word => word.data.includes("_"))) found.push("raw subscript: " + e.textContent);
  }
  for (const e of all(".unstated")) found.push("stated nowhere: " + e.textContent);
  for (const e of all("article a.mention")) {
    const target = new URL(e.href);
    if (!Object.keys(STATEMENTS).some(key => (target.pathname + target.hash).endsWith(key)))
      found.push("no preview: " + e.textContent);
  }
  return found;
}"""

SHOWS_ITS_BODY = """fold => {
  const body = fold.querySelector(":scope > :not(summary)");
  const { width, height } = body.getBoundingClientRect();
  return body.checkVisibility({ visibilityProperty: true }) && width > 0 && height > 0;
}"""

# Cues follow a change of layout by a frame or two.
SETTLE = """async () => {
  await window.MathJax?.startup?.promise;
  await document.fonts.ready;
  for (let frame = 0; frame < 4; frame++) await new Promise(requestAnimationFrame);
}"""


@functools.cache
def fetch(url):
    try:
        with build_opener(ProxyHandler({})).open(url) as response:
            return response.read().decode(errors="replace")
    except HTTPError:
        return None


def is_broken(link):
    url, anchor = urldefrag(link)
    text = fetch(url)
    return text is None or (anchor and f'id="{unquote(anchor)}"' not in text)


def opens(page, fold):
    folded = not fold.evaluate(SHOWS_ITS_BODY)
    fold.evaluate("fold => fold.querySelector('summary').focus({preventScroll: true})")
    page.keyboard.press("Enter")
    return folded and fold.evaluate(SHOWS_ITS_BODY)


def responds(slider):
    """From the keyboard, the two ends show one picture each, under different labels."""
    seen = []
    for key in ["Home", "End"]:
        slider.locator("input").press(key)
        pictures = [image.get_attribute("alt") for image in slider.locator("img:visible").all()]
        seen.append((slider.locator("output").text_content(), pictures))
    (label, first), (other_label, last) = seen
    return len(first) == len(last) == 1 and first != last and label != other_label


def visit(browser, site, path, width, found, prepare=lambda page: None, **options):
    """Open a page with the network cut off. Failed requests and scripts are added to `found`."""

    def block(route):
        found.append(f"outside request: {route.request.url}")
        route.abort()

    screen = {"width": width, "height": 800}
    page = browser.new_page(viewport=screen, reduced_motion="reduce", **options)
    page.set_default_timeout(120_000)
    page.route(re.compile(f"^(?!{re.escape(site)})"), block)
    page.on("response", lambda r: r.status >= 400 and found.append(f"missing file: {r.url}"))
    page.on("pageerror", lambda error: found.append(f"script error: {error.message}"))
    prepare(page)
    page.goto(site + path)
    page.evaluate(SETTLE)
    return page


def faults(browser, site, path, width):
    found = []
    with visit(browser, site, path, width, found) as page:
        # Each key repaints the whole page, of which the formulas' glyphs are most.
        no_glyphs = page.add_style_tag(content="mjx-container > * { display: none !important }")
        for number, fold in enumerate(page.query_selector_all("details.fold"), 1):
            if not opens(page, fold):
                found.append(f"dead fold: number {number}")
        for number, slider in enumerate(page.locator(".slider").all(), 1):
            if not responds(slider):
                found.append(f"dead slider: number {number}")
        no_glyphs.evaluate("style => style.remove()")
        page.evaluate(SETTLE)
        found += page.evaluate(INSPECT)
        links = set(page.evaluate("[...document.links].map(link => link.href)"))
    own = sorted(link for link in links if link.startswith(site))
    return found + [f"broken link: {link}" for link in own if is_broken(link)]
