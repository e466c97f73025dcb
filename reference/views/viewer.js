"use strict";
const element = (id) => document.getElementById(id);
const data = JSON.parse(element("data").textContent);
const BLUE = "#0b63ad", RED = "#c1121f", GREEN = "#1b9e77", GREY = "#adb5bd", ORANGE = "#d95f02";

// What each step shows. An edge is the text "low high".

const edge = (a, b) => Math.min(a, b) + " " + Math.max(a, b);
const pathEdges = (nodes) => nodes.slice(1).map((v, i) => edge(nodes[i], v));
const tourEdges = (nodes) => pathEdges([...nodes, nodes[0]]);
const short = (value) => String(Number(value.toPrecision(9)));
const amount = (value) => short(value / data.unit);
const cost = (value) => short(value / data.divisors[0]);
const label = (v) => data.labels[v % data.labels.length];
const scaled = (z) => z.map((value, k) => value / data.divisors[k]);
const vector = (z) => "(" + scaled(z).map(short).join(", ") + ")";

function without(edges, others) {
  const gone = new Set(others);
  return edges.filter((e) => !gone.has(e));
}

function exchanged(edges, ...chains) {
  const result = [...edges];
  for (const t of chains) tourEdges(t).forEach((e, i) => i % 2 === 1 && result.push(e));
  for (const t of chains) tourEdges(t).forEach((e, i) => i % 2 === 0 && result.splice(result.indexOf(e), 1));
  return result;
}

const changed = (before, edges, text) =>
  ({ edges, removed: without(before, edges), added: without(edges, before), text });
const atLeastAsGood = (a, b) => a.every((z, k) => (data.maximise[k] ? z >= b[k] : z <= b[k]));

function pictures() {
  let edges = [], kept = [], paths = [], gains = [0], weight = 0, front = [], explored = null;
  const settled = (picture) => ((kept = picture.edges), (paths = []), picture);
  const tour = (s, text) => settled({ edges: tourEdges(s.tour), text });
  const move = (s, what, ...chains) =>
    changed(edges, exchanged(edges, ...chains), `${what} Running gain: ${amount(s.gain)}.`);
  const step = (s, text) => changed(paths[s.depth - 1] || kept, (paths[s.depth] = pathEdges(s.path)), text);
  const tried = (s, text) => ({ front, explored, point: s.objectives, text: `${text} ${vector(s.objectives)}.` });
  const offered = (s, text) => {
    if (!front.some((z) => atLeastAsGood(z, s.objectives)))
      front = [...front.filter((z) => !atLeastAsGood(s.objectives, z)), s.objectives];
    return tried(s, text);
  };
  const kinds = {
    one_tree: (s) => ({
      edges: [...s.dad.flatMap((dad, v) => (dad < 0 ? [] : [edge(v, dad)])), edge(s.special, s.second)],
      pi: s.pi,
      text: `A minimum 1-tree: w(π) = ${amount(s.w)}, step size ${amount(s.step)}, special node ${label(s.special)}.`,
    }),
    candidates: (s) => ({ edges: s.candidates.flatMap((row, v) => row.map((u) => edge(v, u))), thin: true, text: "The candidate edges." }),
    trial: (s) => tour(s, `The initial tour of trial ${s.trial}.`),
    basic_move: (s) => move(s, `A ${s.t.length / 2}-opt move from t1 = ${label(s.t[0])}.`, s.t),
    keep: (s) => settled(changed(kept, edges, `The chain is kept. It gained ${amount(s.gain)}.`)),
    undo: (s) => changed(edges, kept, `The chain from t1 = ${label(s.t1)} gained nothing, and is undone.`),
    non_sequential_move: (s) => settled(move(s, "One exchange splits the tour, and another joins it.", s.t, s.u)),
    local_optimum: (s) => tour(s, `A local optimum of cost ${cost(s.cost)}.`),
    lk_start: (s) => tour(s, "The starting tour."),
    lk_exchange: (s) => settled(move(s, `A sequential exchange of ${s.t.length / 2} links.`, s.t)),
    lk_double_bridge: (s) => settled(move(s, "A non-sequential 4-opt move.", s.t, s.u)),
    start_tour: (s) => tour(s, `The starting tour, of weight ${cost((weight = s.weight))}.`),
    open_path: (s) => changed(kept, (paths[0] = pathEdges(s.path)), `The tour is opened at b = ${label(s.path[0])}.`),
    simple_move: (s) => {
      if (s.depth === 1) paths[0] = without(kept, [edge(s.path[0], s.path[s.path.indexOf(s.x) + 1])]);
      gains[s.depth] = gains[s.depth - 1] + s.gain;
      return step(s, `Depth ${s.depth}: the path is broken at ${label(s.x)} → ${label(s.y)}. Running gain: ${cost(gains[s.depth])}.`);
    },
    simple_tour: (s) => settled(changed(kept, tourEdges(s.tour), "Closing up gives a shorter tour.")),
    rearrange_path: (s) =>
      step(s, `Depth ${s.depth}: the path is broken at ${label(s.x)} → ${label(s.y)}. Running gain, w(T) − w(P): ${cost(weight - s.weight)}.`),
    improve_tour: (s) => settled(changed(kept, tourEdges(s.tour), `A shorter tour, of weight ${cost((weight = s.weight))}.`)),
    explore: (s) => ((explored = s.objectives), offered(s, "Exploring the neighbours of")),
    update: (s) => offered(s, "The archive takes"),
    mlk_insert: (s) => tried(s, `Depth ${s.depth}: breaking ${label(s.u)} – ${label(s.v)} gives PS the point`),
    mlk_last: (s) => tried(s, `The last move, breaking ${label(s.u)} – ${label(s.v)}, gives PS the point`),
    supported: (s) => offered(s, `The weights ${s.weights.join(" : ")} give`),
    offspring: (s) => ((explored = s.first), offered(s, "The improved offspring is")),
    relink_step: (s) => offered(s, `${s.distance} edges from the guiding tour:`),
    select: (s) => ({ front, text: `The construction adds ${label(s.element)}, under the weights ${s.weights.join(" : ")}.` }),
    constructed: (s) => offered(s, "The construction ends at"),
    local_move: (s) => offered(s, "The local search moves to"),
    intermediate: (s) => offered(s, "The relinking path passes"),
  };
  kinds.adapted_move = kinds.improve_tour;
  return data.steps.map((s) => {
    const picture = kinds[s.event](s);
    edges = picture.edges || edges;
    return picture;
  });
}

// Drawing.

function add(tag, attributes, text) {
  const node = document.createElementNS("http://www.w3.org/2000/svg", tag);
  for (const [name, value] of Object.entries(attributes)) node.setAttribute(name, value);
  node.textContent = text ?? "";
  element("picture").append(node);
}

function projection(points, margin, equal) {
  const range = (k) => points.reduce(([low, high], p) => [Math.min(low, p[k]), Math.max(high, p[k])], [Infinity, -Infinity]);
  const [x, y] = [range(0), range(1)];
  let [sx, sy] = [(610 - margin) / (x[1] - x[0] || 1), (580 - margin) / (y[1] - y[0] || 1)];
  if (equal) sx = sy = Math.min(sx, sy);
  return Object.assign((p) => [margin + (p[0] - x[0]) * sx, 600 - margin - (p[1] - y[0]) * sy], { x, y });
}

const dots = (points, stroke, width) =>
  add("path", { d: points.map((p) => `M${p[0]} ${p[1]}h0`).join(""), stroke, "stroke-width": width });

function legend(entries) {
  element("legend").replaceChildren(...entries.map(([text, colour]) => {
    const span = document.createElement("span");
    span.textContent = text;
    span.style.color = colour;
    return span;
  }));
}

const places = data.points.map(projection(data.points, 25, true));
const plane = (z) => [scaled(z)[0], scaled(z)[1] ?? 0];
const toFront = projection(data.steps.filter((s) => s.objectives).map((s) => plane(s.objectives)), 70, false);

function drawEdges(picture) {
  const at = (v) => places[v % places.length];
  const lines = (name, edges, stroke, width, dashes = "none") => add("path", {
    id: name, stroke, "stroke-width": width, "stroke-dasharray": dashes,
    d: (edges || []).map((e) => "M" + e.split(" ").map((v) => at(v).join(" ")).join("L")).join(""),
  });
  const largest = (picture.pi || []).reduce((most, pi) => Math.max(most, Math.abs(pi)), 1);
  (picture.pi || []).forEach((pi, v) =>
    add("circle", { cx: at(v)[0], cy: at(v)[1], r: 18 * Math.sqrt(Math.abs(pi) / largest), fill: pi > 0 ? ORANGE : GREEN, opacity: 0.35 }));
  lines("edges", picture.edges, BLUE, picture.thin ? 0.7 : 1.8);
  lines("removed", picture.removed, RED, 3, "6 6");
  lines("added", picture.added, GREEN, 4);
  dots(places, "#212529", 5);
  data.clusters.forEach((nodes, i) => dots(nodes.map(at), `hsl(${i * 137.5} 65% 45%)`, 8));
  if (places.length <= 60) places.forEach(([x, y], v) => add("text", { x: x + 6, y: y - 6 }, label(v)));
  legend(picture.pi
    ? [["— 1-tree", BLUE], ["● positive penalty", ORANGE], ["● negative penalty", GREEN]]
    : [["— edges", BLUE], ["- - removed", RED], ["— added", GREEN]]);
}

function drawFront(picture) {
  const at = (z) => toFront(plane(z));
  add("path", { d: "M60 10V540H630", stroke: GREY });
  for (const x of toFront.x.filter(isFinite)) add("text", { x: toFront([x, 0])[0], y: 556, "text-anchor": "middle" }, Number(x.toPrecision(6)));
  for (const y of toFront.y.filter(isFinite)) add("text", { x: 56, y: toFront([0, y])[1] + 4, "text-anchor": "end" }, Number(y.toPrecision(6)));
  add("text", { x: 345, y: 576, "text-anchor": "middle" }, data.objectives[0]);
  add("text", { x: -275, y: 40, "text-anchor": "middle", transform: "rotate(-90)" }, data.objectives[1]);
  dots(picture.front.map(at), BLUE, 6);
  if (picture.explored) dots([at(picture.explored)], ORANGE, 12);
  if (picture.point) dots([at(picture.point)], GREEN, 10);
  legend([[`● the front: ${picture.front.length} points`, BLUE], ["● being explored", ORANGE], ["● this step", GREEN]]);
}

let shownFile = -1;

function light(step) {
  const source = element("source");
  if (step.file !== shownFile) {
    shownFile = step.file;
    element("file").textContent = data.sources[step.file].name;
    source.replaceChildren(...data.sources[step.file].text.split("\n").map((text, i) => {
      const line = document.createElement("div");
      line.textContent = String(i + 1).padStart(4) + "  " + text;
      line.className = /^\s*# (Alg|Fig|Sec|Departs)/.test(text) ? "mark" : "";
      return line;
    }));
  }
  source.querySelector(".lit")?.classList.remove("lit");
  const line = source.children[step.line - 1];
  line.classList.add("lit");
  source.scrollTop = line.offsetTop - source.clientHeight * 0.6;
}

// The controls. The address keeps the step, as #12.

const frames = pictures(), last = frames.length - 1;
let current = 0, timer = null;

function show(number) {
  current = Math.max(0, Math.min(last, number));
  element("picture").replaceChildren();
  (data.hasFront ? drawFront : drawEdges)(frames[current]);
  light(data.steps[current]);
  element("citation").textContent = data.steps[current].at;
  element("caption").textContent = frames[current].text;
  element("position").textContent = `step ${current + 1} of ${frames.length}`;
  element("slider").value = current;
  if (current === last) play(false);
}

function play(on) {
  clearInterval(timer);
  timer = on ? setInterval(() => show(current + 1), 250) : null;
  element("play").textContent = on ? "Pause" : "Play";
}

function go(number) {
  play(false);
  show(number);
  history.replaceState(null, "", "#" + (current + 1));
}

function nextKind() {
  const seen = new Set(data.steps.slice(0, current + 1).map((s) => s.event));
  const after = (test) => data.steps.findIndex((s, i) => i > current && test(s.event));
  return [after((kind) => !seen.has(kind)), after((kind) => kind !== data.steps[current].event), last].find((i) => i >= 0);
}

const actions = {
  back: () => go(current - 1),
  next: () => go(current + 1),
  skip: () => go(nextKind()),
  play: () => (current === last && show(0), play(timer === null)),
};
const keys = { ArrowLeft: actions.back, ArrowRight: actions.next, ArrowDown: actions.skip, " ": actions.play, Home: () => go(0), End: () => go(last) };

for (const [id, action] of Object.entries(actions)) element(id).onclick = action;
element("slider").max = last;
element("slider").oninput = () => go(Number(element("slider").value));
document.onkeydown = (event) => {
  if (keys[event.key] && !event.altKey && !event.ctrlKey && !event.metaKey) {
    event.preventDefault();
    document.activeElement.blur();
    keys[event.key]();
  }
};
show((parseInt(location.hash.slice(1)) || 1) - 1);
