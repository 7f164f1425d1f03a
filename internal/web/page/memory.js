// What outlasts the page: the program, in a link or in the browser's storage, and the theme.

// A tab's own storage comes first, so that two tabs each keep their program.
const stores = ["sessionStorage", "localStorage"];

export function recall(key) {
  try {
    return stores.map((store) => window[store].getItem(key)).find((value) => value !== null);
  } catch {
    return undefined; // storage is switched off
  }
}

export function remember(key, value) {
  try {
    for (const store of stores) window[store].setItem(key, value);
  } catch {
    // Storage is switched off or full. The page works without it.
  }
}

// linkedProgram returns the program in the page's address, or null.
export function linkedProgram() {
  // In a fragment, + is itself and not a space.
  return new URLSearchParams(location.hash.slice(1).replaceAll("+", "%2B")).get("program");
}

// link puts program in the page's address, and returns that.
export function link(program) {
  // Mail and Markdown would end a link at some of the characters that are usually left alone.
  const escape = (c) => "%" + c.charCodeAt(0).toString(16).toUpperCase();
  history.replaceState(null, "", "#program=" + encodeURIComponent(program.toWellFormed()).replace(/[()'*!.]/g, escape));
  return location.href;
}

// keepProgram stores an edited program. A link in the address would now bring back an older one.
export function keepProgram(program) {
  remember("program", program);
  if (location.hash) history.replaceState(null, "", location.pathname);
}
