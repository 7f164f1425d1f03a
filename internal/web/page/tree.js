// The picture of the union tree. Each branch says at which steps it began and ended, so
// the tree at any step is drawn from the one list.

import { arrange } from "./arrange.js";
import { byId } from "./dom.js";

// Lengths are in units of which the text is 16 high.
const lineHeight = 19, padding = 5, edgeHeight = 26, margin = 16;
const longestLabel = 56; // characters; the whole is in the tooltip
const smallestScale = 0.8, largestScale = 1.15; // a tree that would need less scrolls

function svg(tag, attributes = {}, ...children) {
  const made = document.createElementNS("http://www.w3.org/2000/svg", tag);
  for (const [name, value] of Object.entries(attributes)) made.setAttribute(name, value);
  made.append(...children);
  return made;
}

// fold returns text as at most two lines, since a tree runs out of width before height.
function fold(text, room) {
  let characters = [...text];
  if (characters.length > longestLabel) characters = [...characters.slice(0, longestLabel - 1), "⋯"];
  const offCentre = (i) => Math.abs(i - (characters.length - 1) / 2);
  const [space] = characters.flatMap((c, i) => (c === " " ? [i] : [])).sort((i, j) => offCentre(i) - offCentre(j));
  const lines = characters.length > room && space ? [characters.slice(0, space), characters.slice(space + 1)] : [characters];
  return lines.map((line) => line.join("")).filter(Boolean);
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

  // #make draws a node with the top of its box at 0, and its case above that.
  #make(branch, fate, edge) {
    const label = labelOf(branch, fate), assumption = branch.case ?? (branch.inner ? "inner set" : "");
    const inside = fold(label, 20), over = fold(assumption, 12);
    const measure = (lines) => Math.max(0, ...lines.map((line) => this.#ruler.measureText(line).width));
    const write = (kind, lines, top) => lines.map((line, i) => svg("text", { class: kind, y: top + (i + 0.5) * lineHeight }, line));
    const height = inside.length * lineHeight + 2 * padding, above = over.length && over.length * lineHeight + padding;
    const width = label.length === 1 ? height : measure(inside) + 4 * padding;
    const shape = svg("g", { class: `node ${fate}` },
      svg("title", {}, [`branch ${branch.id}`, assumption, label].filter(Boolean).join("\n")),
      svg("rect", { class: "box", x: -width / 2, width, height, rx: fate === "split" ? padding : lineHeight / 2 + padding }),
      ...write("case", over, padding / 2 - above), ...write("label", inside, padding));
    this.#nodes.append(shape);
    edge ??= this.#edges.appendChild(svg("path", { class: branch.inner ? "inner" : "" }));
    return { fate, shape, edge, above, height, width: Math.max(width, measure(over) + 2 * padding) };
  }

  #place(nodes, current) {
    const width = arrange(nodes) + 2 * margin;
    const levels = [];
    for (const node of nodes) {
      const level = (levels[node.depth] ??= { above: 0, height: 0 });
      level.above = Math.max(level.above, node.above);
      level.height = Math.max(level.height, node.height);
    }
    let bottom = margin - edgeHeight;
    for (const level of levels) {
      level.y = bottom + edgeHeight + level.above;
      bottom = level.y + level.height;
    }
    const height = bottom + margin, y = (node) => levels[node.depth].y;

    const path = new Set();
    for (let node = current; node; node = node.parent) path.add(node);
    for (const node of nodes) {
      const { x, parent } = node;
      node.shape.setAttribute("transform", `translate(${x} ${y(node)})`);
      node.shape.classList.toggle("current", node === current);
      node.edge.classList.toggle("current", path.has(node));
      if (!parent) continue;
      // An edge goes sideways only in the space between two levels, so it crosses no label.
      const end = y(node) - levels[node.depth].above, start = end - edgeHeight;
      node.edge.setAttribute("d", `M${parent.x} ${y(parent) + parent.height}V${start}` +
        `C${parent.x} ${end - 6} ${x} ${start + 6} ${x} ${end}V${y(node) - node.above}`);
    }

    const picture = this.#picture, unit = parseFloat(getComputedStyle(document.documentElement).fontSize) / 16;
    const fitting = Math.min((picture.offsetWidth - 2) / width, (picture.offsetHeight - 2) / height);
    const scale = Math.max(smallestScale * unit, Math.min(fitting, largestScale * unit));
    this.#svg.setAttribute("viewBox", `${-margin} 0 ${width} ${height}`);
    this.#svg.setAttribute("width", width * scale);
    this.#svg.setAttribute("height", height * scale);
    if (!current) return;
    picture.scrollTo((current.x + margin) * scale - picture.clientWidth / 2, (y(current) + 2 * edgeHeight) * scale - picture.clientHeight / 2);
  }
}
