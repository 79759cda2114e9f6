// Which part of the map is in view.
const MOST_ZOOM = 60;
const whole = {width: map.viewBox.baseVal.width, height: map.viewBox.baseVal.height};
const view = {x: 0, y: 0, zoom: 1};

const pixel = () => whole.width / view.zoom / map.getBoundingClientRect().width;
const isInView = ({x, y}) => x >= view.x && x <= view.x + whole.width / view.zoom &&
    y >= view.y && y <= view.y + whole.height / view.zoom;

// Dots grow more slowly than the map, so that a crowd comes apart. That is slow, so it waits for
// the zooming to pause.
let dotZoom = 1;
let pause;
function resizeDots() {
  if (dotZoom === view.zoom) return;
  dotZoom = view.zoom;
  for (const {dot, radius} of vertices) dot.setAttribute("r", radius / dotZoom ** 0.7);
}

function show(x, y, zoom) {
  const [width, height] = [whole.width / zoom, whole.height / zoom];
  view.zoom = zoom;
  view.x = Math.min(Math.max(x, 0), whole.width - width);
  view.y = Math.min(Math.max(y, 0), whole.height - height);
  map.setAttribute("viewBox", `${view.x} ${view.y} ${width} ${height}`);
  map.classList.toggle("zoomed", zoom > 1);
  drawLabels();
  clearTimeout(pause);
  pause = setTimeout(resizeDots, 80);
}

const zoomAfter = (factor) => Math.min(Math.max(view.zoom * factor, 1), MOST_ZOOM);
const showAround = ({x, y}, zoom) =>
    show(x - whole.width / zoom / 2, y - whole.height / zoom / 2, zoom);

// A share is a place in the frame, from [0, 0] at its top left to [1, 1].
const pointAt = ([across, down]) => ({x: view.x + across * whole.width / view.zoom,
                                      y: view.y + down * whole.height / view.zoom});
const nearestTo = ({x, y}, candidates) => candidates.reduce((best, vertex) =>
    Math.hypot(vertex.x - x, vertex.y - y) < Math.hypot(best.x - x, best.y - y) ? vertex : best);

// What lies at `share` comes to lie at `newShare`.
function zoomBy(factor, share, newShare = share) {
  const [{x, y}, zoom] = [pointAt(share), zoomAfter(factor)];
  show(x - newShare[0] * whole.width / zoom, y - newShare[1] * whole.height / zoom, zoom);
}

// The middle of the points, and the greatest zoom that holds them all.
function extent(points) {
  const range = (axis) => points.reduce(
      ([low, high], point) => [Math.min(low, point[axis]), Math.max(high, point[axis])],
      [Infinity, -Infinity]);
  const [[left, right], [top, bottom]] = [range("x"), range("y")];
  return {middle: {x: (left + right) / 2, y: (top + bottom) / 2},
          fit: Math.min(whole.width / (right - left), whole.height / (bottom - top))};
}

function frameMarked() {
  if (marked().length === 0) return;
  const {middle, fit} = extent(marked());
  showAround(middle, Math.max(1, Math.min(Math.sqrt(vertices.length) / 10, 8, 0.7 * fit)));
}

// A button has no place to zoom at, so it follows what is marked, unless that was dragged away.
function zoomOnMarked(factor) {
  const seen = marked().filter(isInView);
  if (seen.length === 0) return zoomBy(factor, [0.5, 0.5]);
  const [{middle, fit}, zoom] = [extent(seen), zoomAfter(factor)];
  showAround(zoom < fit ? middle : nearestTo(middle, seen), zoom);
}
