// The header's menu of examples, and its tools.

import { byId, element } from "./dom.js";
import { link, recall, remember } from "./memory.js";

const groupNames = { "": "Programs", paper: "From the paper", recursive: "Recursive sets", "f+l": "From F+L" };

// offerExamples fills the menu, and returns the examples. choose is called with a program.
export async function offerExamples(choose) {
  const examples = await (await fetch("page/examples")).json(), menu = byId("examples");
  for (const group of new Set([...Object.keys(groupNames), ...examples.map((e) => e.group)])) {
    const options = examples.filter((e) => e.group === group).map((e) => new Option(e.name, examples.indexOf(e)));
    menu.append(Object.assign(element("optgroup", "", options), { label: groupNames[group] ?? group }));
  }
  menu.onchange = () => {
    const index = menu.value;
    choose(examples[index].program);
    menu.value = index; // choosing was an edit, and that clears the menu
  };
  return examples;
}

export function clearExample() { byId("examples").value = ""; }

export function hideEditor(hidden) {
  byId("program").hidden = hidden;
  byId("wide").setAttribute("aria-pressed", hidden);
}

export function offerTools(editor) {
  byId("wide").onclick = () => hideEditor(!byId("program").hidden);
  byId("keys").onclick = () => byId("help").showModal();
  offerLink(editor);
  offerTheme();
}

function offerLink(editor) {
  const button = byId("share"), label = button.textContent;
  button.onclick = async () => {
    const address = link(editor.text);
    try {
      await navigator.clipboard.writeText(address);
      button.textContent = "Link copied";
    } catch { // only a page on localhost may use the clipboard
      button.textContent = "Link is in the address bar";
    }
    setTimeout(() => (button.textContent = label), 2500);
  };
}

// The theme follows the system's until the user chooses.
function offerTheme() {
  const system = matchMedia("(prefers-color-scheme: dark)"), root = document.documentElement.dataset;
  const isDark = () => (root.theme ? root.theme === "dark" : system.matches);
  const show = (theme) => {
    if (theme) root.theme = theme;
    byId("theme").textContent = isDark() ? "Light" : "Dark";
  };
  byId("theme").onclick = () => {
    show(isDark() ? "light" : "dark");
    remember("theme", root.theme);
  };
  system.onchange = () => show();
  show(recall("theme"));
}
