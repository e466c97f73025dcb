// The words, the source and the controls of the page. The address keeps the step, as #12.

const element = (id) => document.getElementById(id);
const last = data.steps.length - 1;
const SECONDS_PER_STEP = 2;
let current = 0, timer = null, zooms = true, shownFile = -1, shownChapter = -1;

data.chapters.reduce((first, chapter, number) => {
  chapter.first = first;
  for (const step of data.steps.slice(first, first + chapter.steps)) step.chapter = number;
  chapter.button = html(element("chapters"), "button", `${number + 1}. ${chapter.title}`);
  chapter.button.onclick = () => go(first);
  chapter.button.disabled = !chapter.steps;
  chapter.button.title = chapter.steps ? `${chapter.steps} steps` : "The page has no step of this phase.";
  return first + chapter.steps;
}, 0);

function light(step) {
  const source = element("source");
  if (step.file !== shownFile) {
    shownFile = step.file;
    element("file").textContent = data.sources[step.file].name;
    source.replaceChildren();
    data.sources[step.file].text.split("\n").forEach((text, i) => {
      const line = html(source, "div", text.trimStart(), /^\s*#/.test(text) ? "mark" : "");
      line.dataset.line = i + 1;
      line.style.setProperty("--indent", (text.length - text.trimStart().length) / 2 + "ch");
    });
  }
  source.querySelector(".lit")?.classList.remove("lit");
  const line = source.children[step.line - 1];
  line.classList.add("lit");
  element("line").textContent = line.textContent; // for a phone, where the source is out of sight
  const fromTop = (line.offsetTop - source.scrollTop) / source.clientHeight;
  if (fromTop < 0.2 || fromTop > 0.8) source.scrollTop = line.offsetTop - source.clientHeight * 0.45;
}

function write(step) {
  for (const id of ["idea", "caption", "gap"]) element(id).textContent = step[id];
  element("citation").textContent = step.at;
  element("sums").replaceChildren();
  for (const text of step.sums) html(element("sums"), "div", text);
}

// The words get the same room at each step of a chapter, so that the picture stays where it is.
function openChapter(number) {
  const chapter = data.chapters[number], words = element("words");
  shownChapter = number;
  data.chapters.forEach((other) => other.button.setAttribute("aria-current", other === chapter));
  element("chapters").scrollLeft = chapter.button.offsetLeft - 60;
  element("about").textContent = chapter.about;
  element("cut").textContent = chapter.isCut ? `The chapter ends after ${chapter.steps} steps, and the rest of this phase is skipped.` : "";
  words.style.minHeight = "";
  const heights = data.steps.slice(chapter.first, chapter.first + Math.min(chapter.steps, 200)).map((step) => (write(step), words.offsetHeight));
  words.style.minHeight = Math.min(Math.max(...heights), 170) + "px";
}

function show(number) {
  current = Math.max(0, Math.min(last, number));
  const step = data.steps[current];
  if (step.chapter !== shownChapter) openChapter(step.chapter);
  write(step);
  element("values").replaceChildren();
  for (const [symbol, value] of step.values) {
    const pair = html(element("values"), "div");
    html(pair, "dt", symbol);
    html(pair, "dd", value);
  }
  element("position").textContent = `step ${current + 1} of ${last + 1}`;
  element("slider").value = current;
  drawPanels(element("picture"), step, zooms);
  light(step);
  if (current === last) play(false);
}

function play(on) {
  clearInterval(timer);
  timer = on ? setInterval(() => show(current + 1), 1000 * SECONDS_PER_STEP) : null;
  element("play").textContent = on ? "Pause" : "Play";
}

function go(number) {
  play(false);
  show(number);
  history.replaceState(null, "", "#" + (current + 1));
}

// The next step whose idea has not occurred yet, or else the next one with another idea.
function nextIdea() {
  const seen = new Set(data.steps.slice(0, current + 1).map((step) => step.idea));
  const after = (test) => data.steps.findIndex((step, i) => i > current && test(step.idea));
  return [after((idea) => !seen.has(idea)), after((idea) => idea !== data.steps[current].idea), last].find((i) => i >= 0);
}

const starts = data.chapters.filter((chapter) => chapter.steps).map((chapter) => chapter.first);
const actions = {
  back: () => go(current - 1),
  next: () => go(current + 1),
  skip: () => go(nextIdea()),
  play: () => {
    const starting = timer === null;
    if (starting) show(current === last ? 0 : current + 1);
    play(starting && current < last);
  },
  zoom: () => {
    zooms = !zooms;
    element("zoom").setAttribute("aria-pressed", zooms);
    show(current);
  },
};
const keys = {
  ArrowLeft: actions.back,
  ArrowRight: actions.next,
  ArrowDown: actions.skip,
  " ": actions.play,
  z: actions.zoom,
  Z: actions.zoom,
  "[": () => go(starts.filter((first) => first < current).pop() ?? 0),
  "]": () => go(starts.find((first) => first > current) ?? last),
  Home: () => go(0),
  End: () => go(last),
};

for (const [id, action] of Object.entries(actions)) element(id).onclick = action;
element("slider").max = last;
element("slider").oninput = () => go(Number(element("slider").value));
document.onkeydown = (event) => {
  const isForButton = event.key === " " && event.target.tagName === "BUTTON";
  const isShortcut = event.metaKey || event.altKey !== event.ctrlKey; // both together are AltGr
  if (keys[event.key] && !isForButton && !isShortcut) {
    event.preventDefault();
    keys[event.key]();
  }
};
const showAddressed = () => show((parseInt(location.hash.slice(1)) || 1) - 1);
window.onhashchange = showAddressed;
window.onresize = () => {
  shownChapter = -1;
  show(current);
};
if (data.steps.length) showAddressed();
