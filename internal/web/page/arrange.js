// Where the nodes of a tree go: each subtree as near its left neighbour as their outlines
// allow, and each parent midway between its first and last child.

const gap = 14;

// arrange takes nodes {width, parent}, where a parent is a node that comes earlier, and gives
// each a depth and the x of its centre. It returns the width of the whole. A tree may be
// thousands deep, so nothing here recurses.
export function arrange(nodes) {
  for (const node of nodes) {
    node.children = [];
    node.depth = node.parent ? node.parent.depth + 1 : 0;
    node.parent?.children.push(node);
  }
  // An outline is the [left, right] of each level of a subtree, measured from its root.
  for (const node of nodes.toReversed()) {
    const below = [];
    for (const child of node.children) {
      child.x = child.outline.reduce((x, [left], i) => (below[i] ? Math.max(x, below[i][1] + gap - left) : x), 0);
      child.outline.forEach(([left, right], i) => (below[i] = [below[i]?.[0] ?? child.x + left, child.x + right]));
      child.outline = undefined;
    }
    const middle = (node.children.at(-1)?.x ?? 0) / 2;
    for (const child of node.children) child.x -= middle;
    node.outline = [[-node.width / 2, node.width / 2], ...below.map(([left, right]) => [left - middle, right - middle])];
  }
  const [root] = nodes;
  root.x = -Math.min(...root.outline.map(([left]) => left));
  for (const node of nodes.slice(1)) node.x += node.parent.x;
  return root.x + Math.max(...root.outline.map(([, right]) => right));
}
