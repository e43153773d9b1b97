// What the browser keeps for the playground.
//
// A tab looks in its own store first, so a reload gives back its own text whatever other tabs did.
// A new tab starts from the store that they share.

const OF_THIS_TAB = ["sessionStorage"];
const OF_ALL_TABS = ["sessionStorage", "localStorage"];

/** What a browser that refuses to keep things would lose. */
const unsaved = new Map();

function recall(key) {
  if (unsaved.has(key)) return unsaved.get(key);
  for (const store of OF_ALL_TABS) {
    try {
      const text = window[store].getItem(`lpy ${key}`);
      if (text !== null) return JSON.parse(text);
    } catch {
      // The store is forbidden, or holds what another program put there.
    }
  }
  return null;
}

function remember(key, value, stores = OF_ALL_TABS) {
  try {
    for (const store of stores) window[store].setItem(`lpy ${key}`, JSON.stringify(value));
    unsaved.delete(key);
  } catch {
    unsaved.set(key, value);
  }
}

addEventListener("beforeunload", (event) => {
  if ([...unsaved.keys()].some((key) => key.startsWith("draft"))) event.preventDefault();
});
