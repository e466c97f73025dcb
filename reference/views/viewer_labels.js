"use strict";
// Places labels near what they name, so that none covers another. All measures are in pixels.

const ruler = document.createElement("canvas").getContext("2d");
const LABEL_HEIGHT = 15;
const DIRECTIONS = [[1, -1], [-1, -1], [1, 1], [-1, 1], [0, -1], [0, 1], [1, 0], [-1, 0]];
const ABOVE_OR_BELOW = [[0, -1], [0, 1]];
const NEAR = 7, FAR = [20, 36, 56, 80, 110, 150, 200];

function textWidth(text, isBold) {
  ruler.font = isBold ? "bold 13px sans-serif" : "12px sans-serif";
  return ruler.measureText(text).width;
}

const overlap = (a, b) => a.x < b.x + b.w && b.x < a.x + a.w && a.y < b.y + b.h && b.y < a.y + a.h;
const covers = (box, [x, y], margin) =>
  x > box.x - margin && x < box.x + box.w + margin && y > box.y - margin && y < box.y + box.h + margin;
const between = (p, q, share) => [p[0] + (q[0] - p[0]) * share, p[1] + (q[1] - p[1]) * share];

function crosses(box, [p, q]) {
  const around = { x: Math.min(p[0], q[0]), y: Math.min(p[1], q[1]), w: Math.abs(p[0] - q[0]), h: Math.abs(p[1] - q[1]) };
  if (!overlap(box, around)) return false;
  const side = (x, y) => Math.sign((q[0] - p[0]) * (y - p[1]) - (q[1] - p[1]) * (x - p[0]));
  const corners = [side(box.x, box.y), side(box.x + box.w, box.y), side(box.x, box.y + box.h), side(box.x + box.w, box.y + box.h)];
  return corners.some((corner) => corner !== corners[0]);
}

// The boxes in which a label could stand, each with a price for being far from the best spot.
function* spots(label, distance) {
  const w = textWidth(label.text, label.isBold) + 2, h = LABEL_HEIGHT;
  const isEdge = label.at.length === 2;
  for (const share of isEdge ? [0.5, 0.38, 0.62] : [0]) {
    const from = isEdge ? between(...label.at, share) : label.at[0];
    for (const [dx, dy] of label.isCentred && distance <= FAR[0] ? ABOVE_OR_BELOW : DIRECTIONS) {
      const reach = (isEdge ? distance - 4 : distance + (label.clearance || 0)) * (dx && dy ? 0.75 : 1.15);
      const x = from[0] + dx * (reach + w / 2) - w / 2, y = from[1] + dy * (reach + h / 2) - h / 2;
      yield { x, y, w, h, from, isFar: distance > NEAR, price: distance / 4 + (isEdge && share !== 0.5 ? 1 : 0) };
    }
  }
}

// Gives each label a `box`. One that is not `needed` goes without, if there is no room next to it.
function placeLabels(labels, frame, dots, segments) {
  const taken = [];
  const fits = (box) => box.x >= frame.x && box.y >= frame.y && box.x + box.w <= frame.x + frame.w &&
    box.y + box.h <= frame.y + frame.h && !taken.some((other) => overlap(box, other));
  for (const label of labels) {
    let best = null;
    for (const distance of label.needed ? [NEAR, ...FAR] : [NEAR]) {
      if (best && best.price <= distance / 4) break;
      for (const box of spots(label, distance)) {
        if (!fits(box)) continue;
        const others = dots.filter((dot) => dot[0] !== box.from[0] || dot[1] !== box.from[1]);
        const hidden = others.filter((dot) => covers(box, dot, 4)).length;
        if (hidden && !label.needed) continue;
        box.price += 8 * Math.min(hidden, 3) + others.filter((dot) => covers(box, dot, 12)).length;
        box.price += 1.5 * Math.min(3, segments.filter((segment) => crosses(box, segment)).length);
        if (!best || box.price < best.price) best = box;
      }
    }
    if (best) taken.push((label.box = best));
  }
}
