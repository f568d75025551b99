// Makes one intention one step: a double click is one click, typing stays in its field, and Back goes to
// the page before.
if (!window.countsSteps) {
  window.countsSteps = true;

  // The second click could meet the button that has moved up in place of the first. Some are meant to repeat.
  const repeats = (button) =>
    button.closest("[class*=st-key-repeats-]") ||
    button.parentElement.parentElement.querySelector(":scope > input[type=number]");
  const once = (event) => {
    const button = event.target.closest?.("button");
    if (event.detail > 1 && button && !repeats(button)) event.stopPropagation();
  };
  document.addEventListener("click", once, true);

  // A list that was once typed in takes the focus when the server changes it, and with it the next keys.
  HTMLInputElement.prototype.focus = function (options) {
    const isAsked = window.event instanceof MouseEvent || window.event?.type.startsWith("touch");
    const isTyping = document.activeElement?.matches("input, textarea") && window.event?.key !== "Tab";
    if (this.getAttribute("role") === "combobox" && isTyping && !isAsked) return;
    HTMLElement.prototype.focus.call(this, options);
  };

  // Streamlit adds to the history whenever the design in the address changes. Undo is for those steps.
  const push = history.pushState.bind(history);
  history.pushState = (state, unused, url) =>
    url && new URL(url, location.href).pathname === location.pathname
      ? history.replaceState(state, unused, url)
      : push(state, unused, url);
}
