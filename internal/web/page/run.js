// Run: the value, laid out as pf prints it. Finished members stay; the rest is replaced as it grows.

import { byId, element, fill, setStatus } from "./dom.js";
import { highlightValue } from "./highlight.js";
import { firstBounds, submit, trouble } from "./server.js";

const counted = (n, noun) => `${n.toLocaleString("en")} ${noun}${n === 1 ? "" : "s"}`;
const row = (text) => element("div", "row", highlightValue(text));
const united = (text, index) => row((index === 0 ? "  " : "∪ ") + text);

export class RunView {
  #editor;
  #program;
  #members = []; // as text
  #rest;
  #running; // an AbortController, while there is a job
  #more; // the bounds for More, if it would show anything

  constructor(editor) {
    this.#editor = editor;
    byId("stop").onclick = () => this.stop();
    byId("more").onclick = () => this.more();
  }

  start() {
    this.#program = this.#editor.text;
    this.#members = [];
    this.#rest = undefined;
    byId("welcome").hidden = true;
    byId("members").replaceChildren();
    this.#run(firstBounds(this.#program));
  }

  more() {
    if (!this.#running && this.#more) this.#run(this.#more);
  }

  // stop reports whether there was anything to stop.
  stop() {
    if (!this.#running) return false;
    this.#running.abort();
    this.#end({ reason: "stopped" });
    return true;
  }

  // #run starts from the beginning. Members come in the same order each time, so those
  // already shown are left alone, unless a larger size now shows more of one.
  #run(bounds) {
    this.#running?.abort();
    this.#running = new AbortController();
    this.#more = bounds; // if the run is stopped or refused, More tries again for the same
    this.#show("Waiting for a turn", "busy");
    const output = byId("output"), shownBefore = this.#members.length;
    let found = 0, following = true; // the end of the output, until the user scrolls away
    submit({ task: "run", program: this.#program, bounds }, this.#running.signal, (events) => {
      if (found > shownBefore) following = output.scrollHeight - output.scrollTop - output.clientHeight < 40;
      for (const { message, member, rest, end } of events) {
        if (message) this.#editor.report(this.#program, message);
        if (member) this.#setMember(found++, member);
        if (rest && (found >= this.#members.length || !rest.unfinished)) this.#setRest(rest, found);
        if (end) this.#end(end);
      }
      if (this.#running) this.#show(found < this.#members.length ? "Catching up" : "Running", "busy");
      if (following) output.scrollTop = output.scrollHeight;
    });
  }

  #setMember(index, text) {
    if (this.#members[index] === text) return;
    const list = byId("members");
    if (index < this.#members.length) list.children[index].replaceWith(united(text, index));
    else list.append(united(text, index));
    this.#members[index] = text;
    this.#rest = { unfinished: true, steps: this.#rest?.steps }; // the member may have been in it
  }

  #setRest(rest, found) {
    while (this.#members.length > found) { // a larger size can make one member cover others
      this.#members.pop();
      byId("members").lastChild.remove();
    }
    this.#rest = rest;
  }

  #end(end) {
    this.#running = undefined;
    if (end.reason !== "stopped" && end.reason !== "refused") this.#more = end.more;
    const last = end.more ? "" : " The playground shows no more.";
    const text = {
      finished: "Finished.",
      stopped: "Stopped.",
      take: end.more ? "Paused." : last,
      size: "Cut short at each …" + last,
    }[end.reason];
    this.#show(text ?? trouble(end), text ? "" : "trouble");
  }

  #show(status, mood) {
    const { value, members = [], unfinished, steps } = this.#rest ?? {};
    const found = this.#members.length;
    const rows = members.map((text, i) => united(text, found + i));
    if (value) rows.push(row(value));
    else if (this.#rest && found + members.length === 0) rows.push(row(unfinished ? "{} ∪ …" : "{}"));
    else if (unfinished) rows.push(row("∪ …"));
    fill(byId("rest"), rows);

    setStatus(byId("run-status"), status, mood);
    byId("run-work").textContent = [found && counted(found, "member"), steps && counted(steps, "step")].filter(Boolean).join(", ");
    // A button that is disabled loses the focus, so the output takes it.
    const focused = document.activeElement;
    byId("stop").disabled = !this.#running;
    byId("more").disabled = Boolean(this.#running) || !this.#more;
    if (focused.disabled) byId("output").focus();
  }
}
