// Uses the page as a person would, and leaves the verdict in its title.
try {
  const text = (selector) => [...document.querySelectorAll(selector)].map((node) => node.textContent).join("");
  const press = (key) => document.body.dispatchEvent(new KeyboardEvent("keydown", { key, bubbles: true }));
  const expect = (actual, expected) => {
    if (actual !== expected) throw new Error(`${actual} is not ${expected}`);
  };
  const number = document.getElementById("number");

  press("ArrowRight");
  expect(number.value, "2");
  expect(text("#rule-name"), "E-AssignGlobal");
  expect(text("#variables .changed"), "f<function f>");

  press("ArrowDown");
  expect(text("#where"), "on line 4");
  press("ArrowDown");
  expect(text("#source .current"), "n");
  expect(text("#variables h3:first-child"), "fline 2");

  press("End");
  expect(text("#output"), "é<\/script><b> 2\n");
  number.value = 1;
  number.dispatchEvent(new Event("change"));
  expect(text("#output") + text("#variables td"), "");

  const plus = [...document.querySelectorAll("#source span")].find((node) => node.textContent.includes("+"));
  plus.dispatchEvent(new MouseEvent("mouseover", { bubbles: true }));
  expect(text("#source .pointed"), "n + 1");
  expect(text("#term .pointed"), "(%add n 1)");
  document.title = "passed";
} catch (error) {
  document.title = error.message;
}
