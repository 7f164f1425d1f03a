// The picture of the union tree. Each branch says at which steps it began and ended, so
// the tree at any step is drawn from the one list.

import { arrange } from "./arrange.js";
import { byId } from "./dom.js";

// Lengths are in units of which the text is 16 high.
const level = 76, boxHeight = 28, caseHeight = 20, margin = 20;
const longestLabel = 40; // characters; the whole is in the tooltip
const smallestScale = 0.75, largestScale = 1.15; // a tree that would need less scrolls

function svg(tag, attributes = {}, ...children) {
  const made = document.createElementNS("http://www.w3.org/2000/svg", tag);
  for (const [name, value] of Object.entries(attributes)) made.setAttribute(name, value);
  made.append(...children);
  return made;
}

function shorten(text) {
  const characters = [...text];
  return characters.length > longestLabel ? characters.slice(0, longestLabel - 1).join("") + "⋯" : text;
}

const labelOf = (branch, fate) => ({ running: "…", union: "∪", empty: "φ", cut: "cut", continued: "continued" })[fate] ?? branch.label;

export class Tree {
  #picture = byId("picture");
  #svg = byId("tree");
  #edges = svg("g");
  #nodes = svg("g");
  #ruler = document.createElement("canvas").getContext("2d");
  #drawn = new Map(); // by the branch's id; kept between steps, so only what is new fades in
  #redraw = () => {};

  constructor() {
    this.#svg.append(this.#edges, this.#nodes);
    this.#ruler.font = `16px ${getComputedStyle(this.#svg).getPropertyValue("--mono")}`;
    new ResizeObserver(() => this.#redraw()).observe(this.#picture, { box: "border-box" });
  }

  clear() { this.draw([], 0); }

  // draw shows the tree once some steps have been taken, the last of them in the branch current.
  draw(branches, taken, current) {
    this.#redraw = () => this.draw(branches, taken, current);
    const nodes = new Map();
    for (const branch of branches.filter((b) => b.began <= taken)) {
      const fate = branch.ended <= taken ? branch.fate : "running";
      const old = this.#drawn.get(branch.id);
      const node = old?.fate === fate ? old : this.#make(branch, fate, old?.edge);
      node.parent = nodes.get(branch.parent);
      nodes.set(branch.id, node);
    }
    for (const [id, old] of this.#drawn) {
      if (nodes.get(id) !== old) old.shape.remove();
      if (!nodes.has(id)) old.edge.remove();
    }
    this.#drawn = nodes;
    if (nodes.size > 0) this.#place([...nodes.values()], nodes.get(current));
  }

  #make(branch, fate, edge) {
    const label = labelOf(branch, fate), assumption = branch.case ?? (branch.inner ? "inner set" : "");
    const measure = (text) => this.#ruler.measureText(shorten(text)).width;
    const centred = (kind, text, width, y, height) => [
      svg("rect", { class: kind === "case" ? "backing" : "box", x: -width / 2, y: y - height / 2, width, height, rx: fate === "split" ? 5 : height / 2 }),
      svg("text", { class: kind, y }, shorten(text)),
    ];
    const boxWidth = label.length === 1 ? boxHeight : measure(label) + 20, caseWidth = measure(assumption) + 6;
    const shape = svg("g", { class: `node ${fate}` },
      svg("title", {}, [`branch ${branch.id}`, assumption, label].filter(Boolean).join("\n")),
      ...(assumption ? centred("case", assumption, caseWidth, -(boxHeight + caseHeight) / 2 - 2, caseHeight) : []),
      ...centred("label", label, boxWidth, 0, boxHeight));
    this.#nodes.append(shape);
    edge ??= this.#edges.appendChild(svg("path", { class: branch.inner ? "inner" : "" }));
    return { fate, shape, edge, width: Math.max(boxWidth, caseWidth) };
  }

  #place(nodes, current) {
    const width = arrange(nodes) + 2 * margin;
    const y = (node) => margin + boxHeight / 2 + node.depth * level;
    const path = new Set();
    for (let node = current; node; node = node.parent) path.add(node);
    let height = 0;
    for (const node of nodes) {
      height = Math.max(height, y(node) + boxHeight / 2 + margin);
      node.shape.setAttribute("transform", `translate(${node.x} ${y(node)})`);
      node.shape.classList.toggle("current", node === current);
      node.edge.classList.toggle("current", path.has(node));
      if (!node.parent) continue;
      // The edge turns above the case's label, and then drops straight.
      const top = y(node.parent) + boxHeight / 2, turn = y(node) - boxHeight / 2 - caseHeight - 2, middle = (top + turn) / 2;
      node.edge.setAttribute("d", `M${node.parent.x} ${top}C${node.parent.x} ${middle + 6} ${node.x} ${middle - 6} ${node.x} ${turn}V${y(node)}`);
    }

    const picture = this.#picture, unit = parseFloat(getComputedStyle(document.documentElement).fontSize) / 16;
    const fitting = Math.min((picture.offsetWidth - 2) / width, (picture.offsetHeight - 2) / height);
    const scale = Math.max(smallestScale * unit, Math.min(fitting, largestScale * unit));
    this.#svg.setAttribute("viewBox", `${-margin} 0 ${width} ${height}`);
    this.#svg.setAttribute("width", width * scale);
    this.#svg.setAttribute("height", height * scale);
    if (!current) return;
    picture.scrollTo((current.x + margin) * scale - picture.clientWidth / 2, (y(current) + level / 2) * scale - picture.clientHeight / 2);
  }
}
