// Small helpers for the document and for lists.

const byId = (id) => document.getElementById(id);

/** An element. A child that is a string stays text. */
function element(tag, className, ...children) {
  const node = document.createElement(tag);
  if (className) node.className = className;
  node.append(...children);
  return node;
}

function withAttributes(node, attributes) {
  for (const [name, value] of Object.entries(attributes)) node.setAttribute(name, value);
  return node;
}

/** A button that looks like a link. */
function link(text, act) {
  return Object.assign(element("button", "link", text), { onclick: act });
}

/** A line whose continuation hangs under it. */
function indented(depth, ...children) {
  const node = element("div", "indented", ...children);
  node.style.setProperty("--depth", depth);
  return node;
}

/** Scrolls the node's pane until the node is in view. Unlike scrollIntoView, it moves nothing else. */
function reveal(node, margin = 40) {
  const pane = node?.closest(".scroll");
  if (!pane) return;
  const [inner, outer] = [node.getBoundingClientRect(), pane.getBoundingClientRect()];
  const shift = (start, end, room) => {
    const edge = Math.min(margin, room / 4);
    return start < 0 ? start - edge : end > room ? Math.min(start - edge, end - room + edge) : 0;
  };
  pane.scrollBy(
    shift(inner.left - outer.left, inner.right - outer.left, pane.clientWidth),
    shift(inner.top - outer.top, inner.bottom - outer.top, pane.clientHeight),
  );
}

/** How many of the ascending numbers are at most `limit`. */
function countAtMost(numbers, limit) {
  let [low, high] = [0, numbers.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    [low, high] = numbers[middle] <= limit ? [middle + 1, high] : [low, middle];
  }
  return low;
}

/** The nearest of the ascending numbers that is beyond `from`, in a direction of 1 or -1. */
function nearest(numbers, from, direction) {
  return numbers[direction > 0 ? countAtMost(numbers, from) : countAtMost(numbers, from - 1) - 1];
}

const counted = (count, noun) => `${count.toLocaleString("en")} ${noun}${count === 1 ? "" : "s"}`;
