// The reader's controls: larger figures, drawers that close, and a cue where a box scrolls.
(() => {
  const all = (selector, within = document) => [...within.querySelectorAll(selector)];
  const make = (tag, properties) => Object.assign(document.createElement(tag), properties);

  // On a phone the contents are a drawer, which would cover the place that it has just led to.
  function closeDrawers(event) {
    if (!event.target.closest?.(":is(.bd-sidebar-primary, .bd-sidebar-secondary) a")) return;
    for (const toggle of all("input.sidebar-toggle")) toggle.checked = false;
  }

  // The figure itself moves into the dialog, so that a slider works there and keeps its position.
  function enlarge(figure, button) {
    const dialog = make("dialog", { className: "enlarged" });
    dialog.setAttribute("aria-label", "Enlarged figure");
    const gap = make("div");
    gap.style.height = `${figure.offsetHeight}px`;
    figure.replaceWith(gap);
    gap.append(dialog);
    dialog.append(figure);
    button.textContent = "Close";
    dialog.addEventListener("click", event => event.target === dialog && dialog.close());
    dialog.addEventListener("close", () => {
      gap.replaceWith(figure);
      button.textContent = "Enlarge";
      button.focus({ preventScroll: true });
    });
    dialog.showModal();
  }

  function addEnlarging(figure) {
    const button = make("button", { className: "enlarge", textContent: "Enlarge" });
    const toggle = () => {
      const dialog = figure.closest("dialog");
      if (dialog) dialog.close();
      else enlarge(figure, button);
    };
    for (const control of [button, ...all("img", figure)]) control.addEventListener("click", toggle);
    const caption = figure.querySelector("figcaption") ?? figure.appendChild(make("figcaption"));
    caption.append(" ", button);
  }

  // A formula cut off at a gap looks whole, so a box that scrolls says so in words.
  const SCROLLERS = ".math, .pst-scrollable-table-container, .cell_output, .text_html, pre";
  const OVERHANG = 3; // px by which an italic letter may lean out of its box
  const cues = new WeakMap();

  function updateCue(box) {
    const hidden = box.scrollWidth - box.clientWidth;
    const scrolls = hidden > OVERHANG && /auto|scroll/.test(getComputedStyle(box).overflowX);
    box.classList.toggle("more-left", scrolls && box.scrollLeft > 1);
    box.classList.toggle("more-right", scrolls && box.scrollLeft < hidden - 1);
    if (scrolls && !cues.has(box)) {
      const cue = make("span", { className: "cue", textContent: "scroll sideways for the rest →" });
      cue.setAttribute("aria-hidden", true);
      (box.closest(".tied, .highlight") ?? box).after(cue);
      cues.set(box, cue);
    } else if (!scrolls && cues.has(box)) {
      cues.get(box).remove();
      cues.delete(box);
    }
    // A browser would make a Tab stop of any box that overflows, if only by an overhang.
    if (hidden > 0 || box.matches(".math")) box.tabIndex = scrolls ? 0 : -1;
    else box.removeAttribute("tabindex");
  }

  function addCues(within) {
    for (const box of all(SCROLLERS, within)) {
      const sizes = new ResizeObserver(() => requestAnimationFrame(() => updateCue(box)));
      sizes.observe(box);
      if (box.firstElementChild) sizes.observe(box.firstElementChild); // a table may grow within it
      box.addEventListener("scroll", () => updateCue(box), { passive: true });
    }
  }

  all("figure.plate").forEach(addEnlarging);
  addEventListener("click", closeDrawers);
  // A preview and a cell's new output announce themselves with this event.
  addEventListener("typeset", ({ target }) => {
    addCues(target);
    all("figure.plate:not(:has(.enlarge))", target).forEach(addEnlarging);
  });
  addEventListener("load", async () => {
    await window.MathJax?.startup?.promise;
    await document.fonts.ready;
    all("article.bd-article").forEach(addCues); // the search page has none
  });
})();
