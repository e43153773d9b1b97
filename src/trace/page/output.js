// What the program has written so far, and the lines that it has read.

/** How many characters from before the present step are shown. */
const OUTPUT_ROOM = 20000;

const writingSteps = run.writings.map(([position]) => position);

function showOutput() {
  const pieces = [];
  let [index, room] = [countAtMost(writingSteps, now.position), OUTPUT_ROOM];
  while (index > 0 && room > 0) {
    const [position, stream, text] = run.writings[--index];
    const className = position > now.since ? `${stream} changed` : stream;
    const shown = position === now.position ? text : text.slice(-room);
    if (pieces[0]?.className === className) pieces[0].text = shown + pieces[0].text;
    else pieces.unshift({ className, text: shown });
    room -= text.length;
  }
  const output = byId("output");
  output.replaceChildren(
    index > 0 ? "…" : "",
    ...pieces.map(({ className, text }) => element("span", className, text)),
  );
  output.parentNode.scrollTop = output.parentNode.scrollHeight;
  document
    .querySelector("#tabs [data-tab=output]")
    .classList.toggle("changed", output.querySelector(".changed") !== null);
}
