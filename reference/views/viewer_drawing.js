// Draws the panels of a step. `views/_scenes.py` says what they hold.

const data = JSON.parse(document.getElementById("data").textContent);
const INK = "#212529", GREY = "#adb5bd", BLUE = "#0b63ad", RED = "#c1121f", GREEN = "#12805c", ORANGE = "#c75400", PURPLE = "#7b2cbf";
const LINES = {
  tour: [BLUE, 1.8, "none"], other: ["#ffd29d", 7, "none"], faint: [GREY, 1, "none"],
  removed: [RED, 2.6, "7 6"], added: [GREEN, 4, "none"], closing: [PURPLE, 3.2, "0.1 6.5"], refused: [ORANGE, 2.6, "10 5 0.1 5"],
};
const SERIES = [[BLUE, 2.4, "none"], [ORANGE, 2.6, "9 5"], [GREEN, 3.2, "0.1 6"], [PURPLE, 2.4, "12 5 0.1 5"], [INK, 1.6, "3 4"]];
const SHAPES = {
  disc: (r) => `m${-r} 0a${r} ${r} 0 1 0 ${2 * r} 0a${r} ${r} 0 1 0 ${-2 * r} 0`,
  square: (r) => `m${-r} ${-r}h${2 * r}v${2 * r}h${-2 * r}z`,
  triangle: (r) => `m0 ${-1.3 * r}l${1.2 * r} ${2.1 * r}h${-2.4 * r}z`,
  diamond: (r) => `m0 ${-1.3 * r}l${1.3 * r} ${1.3 * r}l${-1.3 * r} ${1.3 * r}l${-1.3 * r} ${-1.3 * r}z`,
  wedge: (r) => `m0 ${1.3 * r}l${1.2 * r} ${-2.1 * r}h${-2.4 * r}z`,
  cross: (r) => `m${-r} ${-r}l${2 * r} ${2 * r}m0 ${-2 * r}l${-2 * r} ${2 * r}`,
};
// A dot's shape, radius, fill and outline.
const DOTS = {
  member: ["disc", 4, BLUE, "none"], open: ["disc", 4, "white", BLUE], faint: ["disc", 2.5, GREY, "none"],
  current: ["disc", 8, "none", PURPLE], other: ["square", 4.5, ORANGE, "none"], added: ["diamond", 5, GREEN, "none"],
  removed: ["cross", 5, "none", RED], refused: ["triangle", 5, "none", ORANGE],
};
const HALOS = { positive: { fill: ORANGE, "fill-opacity": 0.3 }, negative: { fill: "none", stroke: GREEN, "stroke-width": 1.5, "stroke-dasharray": "3 3" } };
const SHADE = "#e9eef3";
const MOST_NAMED = 40; // nodes in view, for all of them to get their names
const FEWEST_IN_VIEW = 20; // nodes, or points of a front, that a zoom keeps around the action
const LONGEST_NAME = 18;

function html(parent, tag, text = "", className = "") {
  const node = parent.appendChild(document.createElement(tag));
  node.textContent = text;
  if (className) node.className = className;
  return node;
}

function svg(parent, tag, attributes, text = "") {
  const node = parent.appendChild(document.createElementNS("http://www.w3.org/2000/svg", tag));
  for (const [name, value] of Object.entries(attributes)) node.setAttribute(name, value);
  node.textContent = text;
  return node;
}

const pathText = (points) => "M" + points.map(([x, y]) => x.toFixed(1) + " " + y.toFixed(1)).join("L");
const pairs = (points) => points.slice(1).map((q, i) => [points[i], q]);
const isLine = (mark) => mark.kind === "lines" || mark.kind === "arrows";
const placesOf = (mark) => (isLine(mark) ? mark.data.flat() : mark.kind === "halos" ? [] : mark.data);

function strokes(parent, paths, [stroke, width, dashes]) {
  svg(parent, "path", { d: paths.map(pathText).join(""), fill: "none", stroke, "stroke-width": width, "stroke-dasharray": dashes });
}

function dots(parent, points, [shape, radius, fill, stroke]) {
  svg(parent, "path", { d: points.map((p) => pathText([p]) + SHAPES[shape](radius)).join(""), fill, stroke, "stroke-width": 2 });
}

// A single arc keeps to its right, so that it does not cover the arc that leads back.
function toTheRight(path) {
  if (path.length !== 2) return path;
  const [p, q] = path, shift = 3 / (Math.hypot(q[0] - p[0], q[1] - p[1]) || 1);
  return path.map(([x, y]) => [x - shift * (q[1] - p[1]), y + shift * (q[0] - p[0])]);
}

function arrowheads(parent, paths, [stroke]) {
  const heads = paths.flatMap(pairs).flatMap(([p, q]) => {
    const length = Math.hypot(q[0] - p[0], q[1] - p[1]);
    if (length < 22) return [];
    const [x, y] = between(p, q, 0.55), dx = (q[0] - p[0]) / length, dy = (q[1] - p[1]) / length;
    return [[[x - 7 * dx - 4 * dy, y - 7 * dy + 4 * dx], [x, y], [x - 7 * dx + 4 * dy, y - 7 * dy - 4 * dx]]];
  });
  strokes(parent, heads, [stroke, 1.8, "none"]);
}

// Views. A view takes the places of a panel to pixels.

function bounds(points) {
  const along = (k) => points.reduce(([low, high], p) => [Math.min(low, p[k]), Math.max(high, p[k])], [Infinity, -Infinity]);
  return points.length ? [along(0), along(1)] : [[0, 1], [0, 1]];
}

function projection([x, y], frame, isEqual) {
  let sx = frame.w / (x[1] - x[0]), sy = frame.h / (y[1] - y[0]);
  if (isEqual) sx = sy = Math.min(sx, sy);
  [sx, sy] = [sx, sy].map((scale) => (isFinite(scale) ? scale : 1));
  return (p) => [frame.x + frame.w / 2 + (p[0] - (x[0] + x[1]) / 2) * sx, frame.y + frame.h / 2 - (p[1] - (y[0] + y[1]) / 2) * sy];
}

const inset = (frame, dx, dy) => ({ x: frame.x + dx, y: frame.y + dy, w: frame.w - 2 * dx, h: frame.h - 2 * dy });

// The bounds of the action and of the points nearest to it, or null if those would be most points.
function closeUp(action, points, stretch = [1, 1]) {
  if (!action.length || points.length <= 2 * FEWEST_IN_VIEW) return null;
  const centre = bounds(action).map(([low, high]) => (low + high) / 2);
  const distance = (p) => Math.hypot((p[0] - centre[0]) * stretch[0], (p[1] - centre[1]) * stretch[1]);
  const nearest = [...points].sort((p, q) => distance(p) - distance(q)).slice(0, FEWEST_IN_VIEW);
  return bounds([...action, ...nearest]);
}

const cityOf = (v) => v % data.points.length;
const isCopy = (v) => v >= data.points.length; // the second node of a city of an asymmetric problem

function nameOf(v) {
  const letters = [...data.labels[cityOf(v)]];
  const name = letters.length > LONGEST_NAME ? letters.slice(0, LONGEST_NAME - 1).join("") + "…" : letters.join("");
  return isCopy(v) ? name + "'" : name;
}

function mapView(panel, marks, step, frame, zooms) {
  const stressed = marks.filter((mark) => !["tour", "faint", "other", "series", "member", "open"].includes(mark.style));
  const action = [...step.named, ...panel.labels.flatMap((label) => label.at), ...stressed.flatMap(placesOf)];
  const near = zooms && !panel.isAside && closeUp(action.map((v) => data.points[cityOf(v)]), data.points);
  const project = projection(near || bounds(data.points), panel.isAside ? inset(frame, 14, 18) : inset(frame, 30, 24), true);
  return (v) => project(data.points[cityOf(v)]).map((value) => (isCopy(v) ? value + 9 : value));
}

const inPlane = (z) => [z[0] / data.divisors[0], z.length > 1 ? z[1] / data.divisors[1] : 0];
const chapterBounds = new Map();

function planeBounds(chapter) {
  if (!chapterBounds.has(chapter)) {
    const planes = data.steps.filter((step) => step.chapter === chapter).flatMap((step) => step.panels).filter((panel) => panel.kind === "plane");
    const marks = [...new Set(planes.flatMap((panel) => panel.marks))].map((number) => data.marks[number]);
    chapterBounds.set(chapter, bounds(marks.flatMap(placesOf).map(inPlane)));
  }
  return chapterBounds.get(chapter);
}

function ticks([low, high], most) {
  if (low === high) return [low];
  const power = 10 ** Math.floor(Math.log10((high - low) / most));
  const gap = [1, 2, 5, 10].map((factor) => factor * power).find((size) => (high - low) / size <= most);
  const first = Math.ceil(low / gap), count = Math.floor(high / gap) - first + 1;
  return count < 2 ? [low, high] : Array.from({ length: count }, (_, k) => (first + k) * gap);
}

// Draws the axes, and makes `frame` the part of the picture within them.
function planeView(picture, panel, marks, step, frame, zooms) {
  const whole = planeBounds(step.chapter);
  const stretch = whole.map(([low, high]) => 1 / (high - low || 1));
  const action = panel.labels.flatMap((label) => label.at).map(inPlane);
  const shown = marks.filter((mark) => mark.kind === "dots").flatMap(placesOf).map(inPlane);
  const range = (zooms && closeUp(action, shown, stretch)) || whole;
  const text = (value) => String(Number(value.toPrecision(7)));
  const ys = data.objectives.length > 1 ? ticks(range[1], 5) : [];
  const left = 24 + Math.max(0, ...ys.map((y) => textWidth(text(y)))), bottom = frame.h - 34;
  Object.assign(frame, { x: left, w: frame.w - left, h: bottom });
  const project = projection(range, inset(frame, 22, 18), false);
  const title = (k) => data.objectives[k] + (data.maximise[k] ? " (more is better)" : " (less is better)");
  strokes(picture, [[[left, 0], [left, bottom], [left + frame.w, bottom]]], LINES.faint);
  const room = Math.max(2, Math.floor(frame.w / (textWidth(text(range[0][1])) + 36)));
  for (const x of ticks(range[0], Math.min(6, room))) svg(picture, "text", { x: project([x, 0])[0], y: bottom + 14, "text-anchor": "middle" }, text(x));
  for (const y of ys) svg(picture, "text", { x: left - 4, y: project([0, y])[1] + 4, "text-anchor": "end" }, text(y));
  svg(picture, "text", { x: left + frame.w / 2, y: bottom + 30, "text-anchor": "middle" }, title(0));
  if (ys.length) svg(picture, "text", { x: -bottom / 2, y: 12, "text-anchor": "middle", transform: "rotate(-90)" }, title(1));
  return (z) => project(inPlane(z));
}

// Draws the headings, and makes `frame` the part of the picture below them.
function layersView(picture, panel, marks, frame) {
  const rows = 1 + bounds(marks.flatMap(placesOf))[1][1], width = (frame.w - 16) / panel.headings.length;
  const middle = (j) => 8 + (j + 0.5) * width;
  panel.headings.forEach((heading, j) => svg(picture, "text", { x: middle(j), y: 14, "text-anchor": "middle" }, heading));
  Object.assign(frame, { y: 18, h: frame.h - 18 });
  const height = Math.min(90, frame.h / rows);
  return ([j, i]) => [middle(j), frame.y + (i + 0.6) * height];
}

// Clusters differ by their outline, by the shape of their nodes, and by hue.

function hull(points) {
  const sorted = [...points].sort((p, q) => p[0] - q[0] || p[1] - q[1]);
  const turnsLeft = (p, q, r) => (q[0] - p[0]) * (r[1] - p[1]) - (q[1] - p[1]) * (r[0] - p[0]) > 0;
  const half = (list) => list.reduce((chain, p) => {
    while (chain.length > 1 && !turnsLeft(chain.at(-2), chain.at(-1), p)) chain.pop();
    return [...chain, p];
  }, []);
  return [...half(sorted), ...half(sorted.reverse())];
}

const hue = (number, lightness) => `hsl(${number * 137.5} 55% ${lightness}%)`;

function drawClusters(picture, view) {
  data.clusters.forEach((nodes, number) => {
    const d = pathText(hull(nodes.map(view))) + "z", group = svg(picture, "g", { opacity: 0.55, class: "cluster" });
    svg(group, "path", { d, stroke: hue(number, 55), "stroke-width": 22 });
    svg(group, "path", { d, stroke: hue(number, 93), "stroke-width": 20, fill: hue(number, 93) });
  });
}

function drawNodes(picture, view, nodes) {
  if (!data.clusters.length) return dots(picture, nodes.map(view), ["disc", nodes.length > 300 ? 1.5 : 3, INK, "none"]);
  const shapes = ["disc", "square", "triangle", "diamond", "wedge"];
  data.clusters.forEach((members, number) => dots(picture, members.map(view), [shapes[number % 5], 3.6, hue(number, 28), "none"]));
}

// Marks, labels and the legend.

function drawMark(picture, mark, view, frame) {
  if (isLine(mark)) {
    const isChange = mark.kind === "arrows" && ["removed", "added", "refused"].includes(mark.style);
    const paths = mark.data.filter((path) => path.length).map((path) => path.map(view)).map((path) => (isChange ? toTheRight(path) : path));
    const groups = mark.style === "series" ? paths.map((path, k) => [[path], SERIES[k % SERIES.length]]) : [[paths, LINES[mark.style]]];
    for (const [group, style] of groups) {
      strokes(picture, group, style);
      if (mark.kind === "arrows") arrowheads(picture, group, style);
    }
  } else if (mark.kind === "dots") {
    dots(picture, mark.data.map(view), DOTS[mark.style]);
  } else if (mark.kind === "halos") {
    const d = mark.data.map((size, v) => (size ? pathText([view(v)]) + SHAPES.disc(3 + 1.9 * Math.sqrt(size)) : "")).join("");
    svg(picture, "path", { d, ...HALOS[mark.style] });
  } else {
    const x = data.maximise[0] ? frame.x : frame.x + frame.w, y = data.maximise[1] ? frame.y + frame.h : frame.y;
    for (const p of mark.data.map(view)) svg(picture, "path", { d: pathText([p, [x, p[1]], [x, y], [p[0], y]]), fill: SHADE });
  }
}

function drawLegend(legend, marks, notes) {
  const meant = new Map(marks.filter((mark) => mark.meaning).map((mark) => [mark.style + mark.meaning, mark]));
  for (const mark of meant.values()) {
    const entry = html(legend, "span"), sample = svg(entry, "svg", { width: isLine(mark) ? 30 : 18, height: 18 });
    if (mark.style === "series") mark.data.slice(0, 3).forEach((_, k) => strokes(sample, [[[2, 4 + 5 * k], [28, 4 + 5 * k]]], SERIES[k]));
    else if (isLine(mark)) strokes(sample, [[[3, 9], [27, 9]]], LINES[mark.style]);
    else if (mark.kind === "dots") dots(sample, [[9, 9]], DOTS[mark.style]);
    else svg(sample, "circle", { cx: 9, cy: 9, r: 7, ...(HALOS[mark.style] || { fill: SHADE }) });
    entry.append(mark.meaning);
  }
  for (const note of notes) html(legend, "span", note);
}

// The labels of a map. A node's symbols and its name make one label, such as "t1 = A".
function mapLabels(panel, step, inView) {
  const symbols = new Map(step.named.map((v) => [v, []]));
  for (const label of panel.labels.filter(({ at }) => at.length === 1)) symbols.set(label.at[0], [...(symbols.get(label.at[0]) || []), label]);
  const needed = [...symbols].map(([v, labels]) => {
    const texts = (style) => labels.filter((label) => label.style === style).map((label) => label.text);
    const name = [...texts(""), nameOf(v)].join(" = ");
    return { at: [v], text: [name, ...texts("note")].join(": "), needed: true, isBold: true };
  });
  const others = inView.length > MOST_NAMED ? [] : inView.filter((v) => !symbols.has(v));
  return [needed, others.map((v) => ({ at: [v], text: nameOf(v) }))];
}

function drawLabels(picture, labels) {
  for (const { box, text, isBold, style } of labels.filter((label) => label.box)) {
    const fill = ["removed", "added", "closing", "refused", "tour"].includes(style) ? LINES[style][0] : isBold ? INK : "#495057";
    const nearest = [Math.max(box.x, Math.min(box.x + box.w, box.from[0])), Math.max(box.y, Math.min(box.y + box.h, box.from[1]))];
    if (box.isFar) strokes(picture, [[box.from, nearest]], [fill, 0.7, "none"]);
    const font = isBold ? "font-weight: bold; font-size: 13px" : "";
    svg(picture, "text", { x: box.x + 1, y: box.y + 12, class: "label", style: `fill: ${fill}; ${font}` }, text);
  }
}

function drawPicture(canvas, panel, step, zooms) {
  const marks = panel.marks.map((number) => data.marks[number]), isMap = panel.kind === "map";
  const frame = { x: 0, y: 0, w: canvas.clientWidth, h: canvas.clientHeight };
  const outer = svg(canvas, "svg", { role: "img", "aria-labelledby": "caption" });
  const view = isMap ? mapView(panel, marks, step, frame, zooms)
    : panel.kind === "plane" ? planeView(outer, panel, marks, step, frame, zooms) : layersView(outer, panel, marks, frame);
  // An inner picture with the same coordinates cuts off what a zoom puts beyond the frame.
  const picture = svg(outer, "svg", { x: frame.x, y: frame.y, width: frame.w, height: frame.h, viewBox: `${frame.x} ${frame.y} ${frame.w} ${frame.h}` });
  const isInView = (p) => covers(frame, p, 0);
  const hasCopies = isMap && marks.some((mark) => placesOf(mark).some(isCopy));
  const nodes = isMap ? Array.from({ length: data.points.length * (hasCopies ? 2 : 1) }, (_, v) => v).filter((v) => isInView(view(v))) : [];

  const isBackdrop = (mark) => mark.kind === "shade" || mark.kind === "halos" || (isLine(mark) && mark.style === "other");
  if (isMap) drawClusters(picture, view);
  for (const mark of marks.filter(isBackdrop)) drawMark(picture, mark, view, frame);
  for (const mark of marks.filter((mark) => isLine(mark) && !isBackdrop(mark))) drawMark(picture, mark, view, frame);
  if (isMap) drawNodes(picture, view, nodes);
  for (const mark of marks.filter((mark) => mark.kind === "dots")) drawMark(picture, mark, view, frame);

  const own = panel.labels.filter((label) => !isMap || label.at.length === 2).map((label) => ({ ...label, needed: true, isBold: panel.kind !== "layers" }));
  const [named, others] = isMap ? mapLabels(panel, step, nodes) : [[], []];
  const isCentred = panel.kind === "layers"; // to one side, a label would seem to name the next column's vertex
  const clearance = marks.some((mark) => mark.kind === "halos") ? 7 : isMap ? 0 : 2;
  const labels = [...named, ...own, ...others].map((label) => ({ ...label, at: label.at.map(view), clearance, isCentred }));
  const obstacles = [...nodes, ...marks.filter((mark) => mark.kind === "dots").flatMap(placesOf)].map(view).filter(isInView);
  const segments = marks.filter((mark) => isLine(mark) && mark.style !== "faint").flatMap((mark) => mark.data.flatMap((path) => pairs(path.map(view))));
  placeLabels(labels, frame, obstacles, isCentred ? [] : segments.filter((segment) => crosses(frame, segment)));
  drawLabels(picture, labels);
}

function drawTable(figure, panel) {
  const table = html(figure, "table"), header = html(table, "tr");
  for (const text of panel.header) html(header, "th", text);
  panel.rows.forEach((cells, number) => {
    const row = html(table, "tr", "", panel.lit.includes(number) ? "chosen" : "");
    for (const text of cells) html(row, "td", text);
  });
}

function notesOn(panel) {
  if (panel.kind === "map" && data.placing && !panel.isAside) return [`(${data.placing})`];
  if (panel.kind === "plane" && data.objectives.length > 2) return [`Two of the ${data.objectives.length} objectives are drawn.`];
  return [];
}

// All figures are laid out before any is drawn, because a picture is drawn to the size that it gets.
function drawPanels(parent, step, zooms) {
  parent.replaceChildren();
  const canvases = step.panels.map((panel) => {
    const figure = html(parent, "figure", "", panel.kind + (panel.isAside ? " aside" : ""));
    if (panel.title) html(figure, "figcaption", panel.title);
    if (panel.kind === "table") return drawTable(figure, panel);
    const canvas = html(figure, "div", "", "canvas");
    drawLegend(html(figure, "div", "", "legend"), panel.marks.map((number) => data.marks[number]), notesOn(panel));
    return canvas;
  });
  canvases.forEach((canvas, k) => canvas && drawPicture(canvas, step.panels[k], step, zooms));
}
