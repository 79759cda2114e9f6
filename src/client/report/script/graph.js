// The graph, as read from the map's drawing, and the search for a route in it.
const map = document.getElementById("map");

const vertices = [];
for (const dot of map.querySelectorAll("circle")) {
  const [x, y, radius] = ["cx", "cy", "r"].map((name) => Number(dot.getAttribute(name)));
  vertices[Number(dot.dataset.n)] = {id: dot.textContent, x, y, radius, dot, arcs: []};
}
const numbers = map.dataset.arcs.split(" ").map(Number);
for (let i = 0; i + 2 < numbers.length; i += 3) {
  const [tail, head, cost] = [vertices[numbers[i]], vertices[numbers[i + 1]], numbers[i + 2]];
  tail.arcs.push({head, cost});
  if (!map.dataset.directed) head.arcs.push({head: tail, cost});
}

function push(heap, item) {
  let at = heap.length;
  for (; at > 0 && heap[(at - 1) >> 1].cost > item.cost; at = (at - 1) >> 1)
    heap[at] = heap[(at - 1) >> 1];
  heap[at] = item;
}
function pop(heap) {
  const [least, last] = [heap[0], heap.pop()];
  let at = 0;
  for (let child = 1; child < heap.length; at = child, child = 2 * at + 1) {
    if (child + 1 < heap.length && heap[child + 1].cost < heap[child].cost) ++child;
    if (heap[child].cost >= last.cost) break;
    heap[at] = heap[child];
  }
  if (heap.length > 0) heap[at] = last;
  return least;
}

// Dijkstra's search. The last step leads back through `before`; null if there is no route.
function search(source, target) {
  const settled = new Set();
  for (const heap = [{vertex: source, cost: 0, before: null}]; heap.length > 0;) {
    const step = pop(heap);
    if (step.vertex === target) return step;
    if (settled.has(step.vertex)) continue;
    settled.add(step.vertex);
    for (const {head, cost} of step.vertex.arcs)
      if (!settled.has(head)) push(heap, {vertex: head, cost: step.cost + cost, before: step});
  }
  return null;
}
