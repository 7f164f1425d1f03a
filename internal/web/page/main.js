// The playground. This file joins the parts, and each of the others has one job:
//
//   editor.js, highlight.js     the program, and the messages about it
//   run.js                      its value
//   step.js, move.js            its derivation, and one step of that
//   tree.js, arrange.js         its union tree
//   header.js, memory.js        examples, links, the theme, and what survives a reload
//   server.js, dom.js           jobs, and elements

import { byId } from "./dom.js";
import { Editor } from "./editor.js";
import { clearExample, hideEditor, offerExamples, offerTools } from "./header.js";
import { keepProgram, linkedProgram, recall } from "./memory.js";
import { RunView } from "./run.js";
import { submit } from "./server.js";
import { StepView } from "./step.js";

const editor = new Editor(() => {
  keepProgram(editor.text);
  clearExample();
  checkSoon();
});
const runView = new RunView(editor), stepView = new StepView(editor);
let view = runView;

// checkSoon marks errors, once typing pauses.
let checking = new AbortController();
function checkSoon() {
  checking.abort();
  const { signal } = (checking = new AbortController()), program = editor.text;
  setTimeout(() => submit({ task: "check", program }, signal, (events) => {
    for (const { message } of events) if (message) editor.report(program, message);
  }), 600);
}

// start does what one of the three buttons says: "run", "step" or "grow".
function start(action) {
  view.stop();
  view = action === "run" ? runView : stepView;
  for (const id of ["run", "step", "grow"]) byId(id).setAttribute("aria-pressed", id === action);
  byId("run-view").hidden = view !== runView;
  byId("step-view").hidden = view !== stepView;
  if (view === runView) return runView.start();
  stepView.start(action === "grow");
  byId("step-view").focus(); // for the arrow keys
}

function press(event) {
  const control = event.ctrlKey || event.metaKey;
  if (byId("help").open || event.isComposing) return;
  if (event.key === "Escape") {
    if (view.stop()) return;
    hideEditor(false);
    editor.focus();
  } else if (event.key !== "Enter") return;
  else if (event.shiftKey) start(control ? "grow" : "step");
  else if (control) start("run");
  else if (event.altKey) view.more();
  else return;
  event.preventDefault();
}

function open(program) {
  if (typeof program !== "string") return false;
  editor.text = program;
  clearExample();
  checkSoon();
  return true;
}

for (const id of ["run", "step", "grow"]) byId(id).onclick = () => start(id);
addEventListener("keydown", press);
addEventListener("hashchange", () => open(linkedProgram()));
addEventListener("pagehide", () => view.stop()); // the browser may keep a page that has been left
offerTools(editor);

const opened = open(linkedProgram() ?? recall("program"));
const examples = await offerExamples((program) => {
  editor.replace(program);
  start(document.querySelector(".views [aria-pressed=true]").id);
  byId("examples").focus();
});
if (!opened && !editor.text) open(examples.find((e) => e.group === "" && e.name === "split")?.program);
