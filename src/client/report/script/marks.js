// What is drawn over the map: labels, and the route with its ends.
const MOST_LABELS = 24;
const largestFirst = [...vertices].sort((a, b) => b.radius - a.radius);

function shape(name, attributes, text = "") {
  const element = document.createElementNS(map.namespaceURI, name);
  for (const [key, value] of Object.entries(attributes)) element.setAttribute(key, value);
  element.textContent = text;
  return element;
}
const labels = map.querySelector(".labels");
const chosenLayer = map.appendChild(shape("g", {class: "chosen"}));

// Where a text fits into the view, `rise` pixels above the vertex.
function place({x, y}, text, rise, unit) {
  const [right, bottom] = [view.x + whole.width / view.zoom, view.y + whole.height / view.zoom];
  const half = 4.5 * unit * [...text].length;
  return {x: Math.min(Math.max(x, view.x + half), right - half), half,
          y: Math.min(Math.max(y - rise * unit, view.y + 14 * unit), bottom - 4 * unit)};
}
const collides = (at, taken, gap) => taken.some((other) =>
    Math.abs(other.x - at.x) < other.half + at.half + gap && Math.abs(other.y - at.y) < gap);

// Labels as many of the candidates as lie `gap` pixels from those already `taken`.
function label(candidates, taken, most, gap) {
  const unit = pixel();
  const shapes = [];
  for (const vertex of candidates) {
    if (taken.length >= most) break;
    if (!isInView(vertex)) continue;
    const text = shortened(vertex.id, 20);
    const at = place(vertex, text, 10, unit);
    if (collides(at, taken, gap * unit)) continue;
    taken.push(at);
    shapes.push(shape("path", {d: `M${vertex.x} ${vertex.y}h0`}),
                shape("text", {x: at.x, y: at.y}, text));
  }
  return shapes;
}

// A ring at the start and a square at the end. Where their labels meet, the end's moves aside.
function drawEnds(taken) {
  const unit = pixel();
  const isPair = picked.get(from) && picked.get(to);
  const [marks, texts] = [[], []];
  for (const [field, kind, word] of [[from, "start", "Start: "], [to, "end", "End: "]]) {
    const vertex = picked.get(field);
    if (!vertex || !isInView(vertex)) continue;
    const text = (isPair ? word : "") + shortened(vertex.id, 20);
    const places = [15, -25, 33, -43].map((rise) => place(vertex, text, rise, unit));
    const at = places.find((each) => !collides(each, taken, 16 * unit)) ?? places[0];
    taken.push(at, {x: vertex.x, y: vertex.y + 5 * unit, half: 0});
    const side = (field === from ? 16 : 12) * unit;
    marks.push(shape("rect", {class: kind, x: vertex.x - side / 2, y: vertex.y - side / 2,
                              width: side, height: side, rx: field === from ? side : 0}));
    texts.push(shape("text", {class: kind, x: at.x, y: at.y}, text));
  }
  return [...marks, ...texts];
}

// The line, with arrowheads at even intervals of the screen.
function drawRoute() {
  if (route.length < 2) return [];
  const unit = pixel();
  const legs = route.slice(1).map((head, i) => {
    const [across, down] = [head.x - route[i].x, head.y - route[i].y];
    return {tail: route[i], across, down, length: Math.hypot(across, down)};
  });
  const length = legs.reduce((sum, leg) => sum + leg.length, 0);
  const interval = length / Math.ceil(length / (70 * unit));
  const shapes =
      [shape("path", {class: "route", d: "M" + route.map(({x, y}) => `${x} ${y}`).join("L")})];
  let ahead = interval / 2;
  for (const {tail, across, down, length} of legs) {
    for (; ahead < length; ahead += interval) {
      const at = {x: tail.x + across * ahead / length, y: tail.y + down * ahead / length};
      if (!isInView(at)) continue;
      const [cos, sin] = [unit * across / length, unit * down / length];
      shapes.push(shape("polygon", {points: "8,0 -6,6 -6,-6",
                                    transform: `matrix(${[cos, sin, -sin, cos, at.x, at.y]})`}));
    }
    ahead -= length;
  }
  return shapes;
}

function drawLabels() {
  const taken = [];
  const most = map.getBoundingClientRect().width / 1100 * MOST_LABELS / (view.zoom > 1 ? 1 : 1.5);
  const ends = drawEnds(taken);
  // A long route names only some of its stops, so that its line stays visible.
  const gap = route.length > MOST_LABELS / 2 ? 60 : 16;
  const stops = label(route.slice(1, -1), taken, taken.length + most / 2, gap);
  chosenLayer.replaceChildren(...drawRoute(), ...stops, ...ends);
  const onRoute = new Set(marked());
  labels.replaceChildren(
      ...label(largestFirst.filter((vertex) => !onRoute.has(vertex)), taken, most, 36));
  for (const layer of [labels, chosenLayer]) layer.style.setProperty("--unit", pixel() + "px");
}
