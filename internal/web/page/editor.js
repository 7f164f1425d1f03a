// The editor: a plain textarea, so that typing, undo and screen readers work as usual,
// over a painted copy of its text. Under it are the messages about the program.

import { byId, element, fill } from "./dom.js";
import { highlight } from "./highlight.js";

// Each sign, by its ASCII spelling.
const signs = new Map([["\\", "λ"], ["in", "∈"], ["\\/", "∪"], ["/=", "≠"], ["<=", "≤"], [">=", "≥"], ["phi", "φ"], ["bottom", "⊥"]]);
const lastSpelling = /(?:\\\/|\\|[/<>]=|(?<![\p{L}\p{N}_'])(?:in|phi|bottom))$/u;

// prose returns the nodes for a message, in which code is between backquotes.
const prose = (text) => text.split(/`([^`]+)`/).map((part, i) => (i % 2 ? element("code", "", part) : part));

export class Editor {
  #source = byId("source");
  #messages = [];
  #painted = []; // for each line on the page, what it was painted from
  #typedTo = -1; // where the caret was left by the last edit

  // onEdit is called after each change that the user makes.
  constructor(onEdit) {
    this.#source.addEventListener("input", () => {
      this.#typedTo = this.#source.selectionEnd;
      this.#showMessages([]);
      onEdit();
    });
    this.#source.addEventListener("keydown", (event) => this.#press(event));
    for (const [spelling, sign] of signs) {
      const button = element("button", "quiet", sign);
      button.title = `Or type ${spelling} and then Tab`;
      button.onclick = () => this.#type(sign);
      byId("signs").append(button);
    }
  }

  get text() { return this.#source.value; }

  set text(text) {
    this.#source.value = text;
    this.#source.setSelectionRange(0, 0);
    this.#showMessages([]);
  }

  // replace changes the whole text as an edit, which can be undone.
  replace(text) {
    const focused = document.activeElement;
    this.#source.select();
    this.#type(text);
    this.#source.setSelectionRange(0, 0);
    byId("editor").scrollTop = 0;
    focused.focus();
  }

  focus() { this.#source.focus(); }

  // report adds a message about program, unless that has been edited since.
  report(program, message) {
    const same = (m) => m.offset === message.offset && m.text === message.text;
    if (program !== this.text || this.#messages.some(same)) return;
    this.#showMessages([...this.#messages, { ...message, kind: message.warning ? "warning" : "error" }]);
  }

  #press(event) {
    const { selectionStart: caret, selectionEnd } = this.#source;
    if (event.ctrlKey || event.metaKey || event.altKey || event.shiftKey || event.isComposing) return;
    const line = this.text.slice(0, caret).split("\n").at(-1);
    const spelling = lastSpelling.exec(line.slice(-8))?.[0];
    if (event.key === "Enter") {
      this.#type("\n" + /^[ \t]*/.exec(line)[0]);
    } else if (event.key === "Tab" && spelling && caret === selectionEnd && caret === this.#typedTo) {
      this.#source.setSelectionRange(caret - spelling.length, caret);
      this.#type(signs.get(spelling));
    } else {
      return; // so any other Tab leaves the editor
    }
    event.preventDefault();
  }

  // #type replaces the selection. Only execCommand does that and keeps the undo history.
  #type(text) {
    this.focus();
    if (document.activeElement === this.#source && document.execCommand("insertText", false, text)) return;
    this.#source.setRangeText(text, this.#source.selectionStart, this.#source.selectionEnd, "end");
    this.#source.dispatchEvent(new Event("input"));
  }

  #showMessages(messages) {
    this.#messages = messages;
    fill(byId("messages"), messages.map((m) => this.#describe(m)));
    this.#paint();
  }

  #describe({ kind, text, hint, offset }) {
    const button = element("button", kind, prose(text), hint ? element("small", "", prose(`Hint: ${hint}`)) : []);
    if (offset === undefined) return button;
    const lines = this.text.slice(0, offset).split("\n");
    button.prepend(element("b", "", `${lines.length}:${[...lines.at(-1)].length + 1}`));
    button.onclick = () => {
      this.focus();
      this.#source.setSelectionRange(offset, offset);
      byId("painted").children[lines.length - 1].scrollIntoView({ block: "nearest" });
    };
    return button;
  }

  // #paint repaints the lines from the first that has changed to the last.
  #paint() {
    let start = 0;
    const lines = this.text.split("\n").map((text) => {
      const marks = this.#messages
        .map((m) => ({ kind: m.kind, offset: m.offset - start }))
        .filter((m) => 0 <= m.offset && m.offset <= text.length);
      start += text.length + 1;
      return { text, marks, key: JSON.stringify(marks) + text };
    });
    const old = this.#painted, sheet = byId("painted"), most = Math.min(old.length, lines.length);
    let head = 0, tail = 0;
    while (head < most && old[head].key === lines[head].key) head++;
    while (head + tail < most && old.at(-1 - tail).key === lines.at(-1 - tail).key) tail++;
    const rows = [...sheet.children], next = rows[old.length - tail] ?? null;
    for (const row of rows.slice(head, old.length - tail)) row.remove();
    for (const { text, marks } of lines.slice(head, lines.length - tail)) {
      sheet.insertBefore(element("div", "", highlight(text, marks)), next);
    }
    this.#painted = lines;
  }
}
