// Runs within a page. It visits a step of each idea, tries each control, and reports what is wrong.

const faults = [];
const expect = (holds, what) => holds || faults.push(`step ${current + 1}: ${what}`);
const press = (key) => document.dispatchEvent(new KeyboardEvent("keydown", { key }));
const all = (selector, within = document) => [...within.querySelectorAll(selector)];
const meet = (a, b) => a.left < b.right - 2 && b.left < a.right - 2 && a.top < b.bottom - 3 && b.top < a.bottom - 3;
window.onerror = (message) => expect(false, message);

function inspect(step) {
  expect(element("caption").textContent === step.caption, "another caption");
  expect(!/NaN|undefined|Infinity/.test(element("picture").innerHTML), "a broken picture");
  expect(document.documentElement.scrollWidth <= innerWidth, "too wide");
  const lit = all(".lit"), line = data.sources[step.file].text.split("\n")[step.line - 1];
  expect(lit.length === 1 && lit[0].textContent === line.trimStart(), "another line is lit");
  expect(meet(lit[0].getBoundingClientRect(), element("source").getBoundingClientRect()), "the lit line is hidden");
  for (const canvas of all(".canvas")) {
    const boxes = all("text", canvas).map((text) => text.getBoundingClientRect());
    expect(!boxes.some((a, k) => boxes.slice(0, k).some((b) => meet(a, b))), "labels overlap");
  }
  const labels = all(".map text").map((text) => text.textContent);
  for (const v of labels.length ? step.named : []) expect(labels.some((text) => text.includes(nameOf(v))), `no label for ${v}`);
}

function tryControls() {
  press("Home");
  press("ArrowRight");
  for (const id of ["next", "back"]) element(id).click();
  expect(current === 1 && location.hash === "#2", "the buttons");
  press("]");
  expect(data.steps[current].chapter > data.steps[current - 1].chapter, "the next chapter");
  element("slider").value = 3;
  element("slider").dispatchEvent(new Event("input"));
  expect(element("position").textContent.startsWith("step 4 of"), "the slider");
  press("ArrowDown");
  expect(data.steps[current].idea !== data.steps[3].idea, "the next idea");
  const picture = element("picture").innerHTML;
  press("z");
  const hasZoomed = picture !== element("picture").innerHTML;
  press("Home");
  press(" ");
  return hasZoomed;
}

window.onload = () => {
  window.onresize();
  for (const idea of new Set(data.steps.map((step) => step.idea))) {
    show(data.steps.findIndex((step) => step.idea === idea));
    inspect(data.steps[current]);
  }
  const hasZoomed = tryControls();
  setTimeout(() => {
    expect(current === 2, "playing");
    expect(!element("injected"), "a name has become markup");
    parent.postMessage({ name: window.name, faults, hasZoomed }, "*");
  }, 1500 * SECONDS_PER_STEP);
};
