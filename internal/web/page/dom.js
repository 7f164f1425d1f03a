// Building the page. Strings only ever become text nodes, so a program cannot write markup.

export const byId = (id) => document.getElementById(id);

// element makes an element. Its children are nodes or strings, or arrays of them.
export function element(tag, className, ...children) {
  const made = document.createElement(tag);
  if (className) made.className = className;
  for (const child of children.flat()) made.append(child);
  return made;
}

// fill replaces what parent holds. There may be more children than a call has room for arguments.
export function fill(parent, children) {
  parent.replaceChildren();
  for (const child of children) parent.append(child);
}

// setStatus shows text in a status line. The mood is "", "busy" or "trouble".
export function setStatus(line, text, mood = "") {
  line.textContent = text;
  line.className = `status ${mood}`;
}
