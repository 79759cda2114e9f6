// The mouse, fingers and buttons. This part comes last, and starts the others.

function shareOf({clientX, clientY}) {
  const {left, top, width, height} = map.getBoundingClientRect();
  return [(clientX - left) / width, (clientY - top) / height];
}

// The map follows the middle of one or two pointers, and grows as they part.
const pointers = new Map();
let hasMoved = false;
function grip() {
  const [a, b = a] = pointers.values();
  const middle = {clientX: (a.clientX + b.clientX) / 2, clientY: (a.clientY + b.clientY) / 2};
  return {share: shareOf(middle), span: Math.hypot(a.clientX - b.clientX, a.clientY - b.clientY)};
}
map.addEventListener("pointerdown", (event) => {
  if (event.isPrimary) pointers.clear();
  pointers.set(event.pointerId, event);
  hasMoved = pointers.size > 1;
});
addEventListener("pointermove", (event) => {
  const last = pointers.get(event.pointerId);
  if (!last || event.buttons !== 1) return;
  hasMoved ||= Math.hypot(event.clientX - last.clientX, event.clientY - last.clientY) > 4;
  if (!hasMoved) return;
  const before = grip();
  pointers.set(event.pointerId, event);
  const after = grip();
  zoomBy(before.span && after.span ? after.span / before.span : 1, before.share, after.share);
});
for (const kind of ["pointerup", "pointercancel"])
  addEventListener(kind, (event) => pointers.delete(event.pointerId));

// A click cannot know that a second will follow, so a double click takes both of them back.
let clicks = [];
map.addEventListener("click", (event) => {
  const share = shareOf(event);
  const before = fields.map((field) => [field, picked.get(field), field.value]);
  clicks = [...clicks.slice(-1), {share, before}];
  if (hasMoved || event.detail > 1) return;
  // A dot may be too small to hit, so the nearest within reach counts.
  const point = pointAt(share);
  const vertex = vertices[event.target.dataset.n] ?? nearestTo(point, vertices);
  const away = Math.hypot(vertex.x - point.x, vertex.y - point.y);
  if (vertex.dot !== event.target && away > 12 * pixel()) return;
  const free = fields.find((field) => !picked.get(field));
  if (!free && to) fill(to, undefined);
  pick(free ?? from, vertex);
});
map.addEventListener("dblclick", (event) => {
  const [{share = shareOf(event), before = []} = {}] = clicks.splice(0);
  for (const choice of before) fill(...choice);
  update();
  zoomBy(event.shiftKey ? 0.5 : 2, share);
});
// A plain wheel goes on scrolling the page. A pinch on a touchpad arrives with ctrlKey.
map.addEventListener("wheel", (event) => {
  if (!event.ctrlKey && !event.metaKey) return;
  event.preventDefault();
  zoomBy(Math.exp(-Math.min(Math.max(event.deltaY, -40), 40) / 100), shareOf(event));
}, {passive: false});
document.getElementById("closer").addEventListener("click", () => zoomOnMarked(2));
document.getElementById("farther").addEventListener("click", () => zoomOnMarked(0.5));
document.getElementById("whole").addEventListener("click", () => show(0, 0, 1));
addEventListener("resize", drawLabels);

document.getElementById("controls").hidden = false;
update();
