// The page of `lpy trace --html`, which takes the whole window while it is open.

const isStepping = () => document.body.matches(".stepping");

function openStepper(page) {
  const frame = withAttributes(element("iframe"), { title: "The steps of the run", sandbox: "allow-scripts", src: "stepper" });
  const fill = () => {
    // The frame has no origin that could be named.
    frame.contentWindow.postMessage({ page }, "*");
    frame.contentWindow.postMessage({ theme: document.documentElement.style.colorScheme }, "*");
    frame.focus();
  };
  frame.addEventListener("load", fill, { once: true });
  URL.revokeObjectURL(byId("save").href);
  byId("save").href = URL.createObjectURL(new Blob([page], { type: "application/octet-stream" }));
  // The browser's Back button leads to the editor.
  if (!isStepping()) history.pushState("stepping", "");
  document.body.classList.add("stepping");
  byId("stepper").replaceChildren(frame);
}

function closeStepper() {
  document.body.classList.remove("stepping");
  byId("stepper").replaceChildren();
  if (history.state === "stepping") history.back();
}

addEventListener("popstate", closeStepper);
byId("edit").addEventListener("click", () => {
  if (jobs.awaited) clearResult();
  closeStepper();
  editor.focus();
});
