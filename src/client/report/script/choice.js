// The vertices that the user chose, and the answer in words. An id enters the page only as text.
const LONGEST_ID = 200;  // as the drawing shortens them
const [from, to, answer, matches] =
    ["from", "to", "answer", "matches"].map((id) => document.getElementById(id));
const fields = [from, to].filter(Boolean);
const picked = new Map();  // the vertex that each field stands for, if any
let route = [];

const marked = () => route.length > 0 ? route : [...picked.values()].filter(Boolean);

function html(name, ...content) {
  const element = document.createElement(name);
  element.append(...content);
  return element;
}
function shortened(text, most) {
  const letters = [...text];
  return letters.length > most ? letters.slice(0, most).join("") + "..." : text;
}

const named = (id) => html("bdi", shortened(id, 40));

// The cost and the ends stand apart from the steps, which may need scrolling.
function describeRoute(source, target, cost) {
  const ends = [" from ", named(source.id), " to ", named(target.id)];
  if (route.length === 0) return [html("p", "No route leads", ...ends, ".")];
  const hops = route.length === 2 ? "1 hop" : `${route.length - 1} hops`;
  const column = map.dataset.costColumn;
  const unit = column.toLowerCase() === "cost" ? "" : ` (${column})`;
  const length = column ? `Cost ${Number(cost.toPrecision(10))}${unit} in ${hops}` : hops;
  const steps = Object.assign(html("p"), {id: "steps"});
  route.forEach(({id}, i) => steps.append(i > 0 ? " \u2192 " : "", html("bdi", id)));
  return [html("p", html("b", length), ...ends), steps];
}

function describeMiss(field) {
  const all = Number(map.dataset.vertexCount);
  const count = (number) => number.toLocaleString("en-US");
  const text = named(field.value.trim());
  const line = all === vertices.length ? html("p", "No vertex has the id ", text, ".") :
      html("p", text, ` is not on the map, which leaves out ${count(all - vertices.length)} of ` +
           `the ${count(all)} vertices. A larger --map-vertices draws more.`);
  similarTo(field.value).slice(0, 5).forEach((vertex, i) => {
    const button = html("button", named(vertex.id));
    button.addEventListener("click", () => {
      pick(field, vertex);
      frameMarked();
    });
    line.append(i > 0 ? " " : " Similar ids: ", button);
  });
  return line;
}

function describeChoice() {
  const [vertex] = marked();
  if (!vertex) {
    return html("p", "Click a vertex to choose it. To zoom, double-click, pinch, or hold Ctrl " +
                "and scroll. Drag to move.");
  }
  return html("p", named(vertex.id), " is marked.",
              to ? " Choose another vertex for the route." : "");
}

// The answer and the marks follow from both fields, whichever of them changed.
function update() {
  const [source, target] = [picked.get(from), picked.get(to)];
  const missed = fields.filter((field) => !picked.get(field) && field.value.trim());
  const last = source && target ? search(source, target) : null;
  route = [];
  for (let step = last; step; step = step.before) route.push(step.vertex);
  route.reverse();
  answer.replaceChildren(...(missed.length > 0 ? missed.map(describeMiss) :
      source && target ? describeRoute(source, target, last?.cost) : [describeChoice()]));
  drawLabels();
}

const folded = (text) => shortened(text.trim(), LONGEST_ID).toLowerCase();

// Only a whole id names a vertex, since 796 is not 7960. Case and blanks only break ties.
function vertexNamed(text) {
  const only = (found) => found.length === 1 ? found[0] : undefined;
  const alike = text.trim() ? vertices.filter(({id}) => folded(id) === folded(text)) : [];
  return only(alike) ?? only(alike.filter(({id}) => id === text)) ??
      only(alike.filter(({id}) => id === text.trim()));
}

// The ids that start with the text, then those that hold it, each with the shortest first.
function similarTo(text) {
  const sought = folded(text);
  if (!sought) return [];
  const starts = ({id}) => id.toLowerCase().startsWith(sought);
  return vertices.filter(({id}) => id.toLowerCase().includes(sought))
      .sort((a, b) => starts(b) - starts(a) || a.id.length - b.id.length);
}

function fill(field, vertex, text = vertex?.id ?? "") {
  picked.set(field, vertex);
  field.value = text;
}
function pick(field, vertex) {
  fill(field, vertex);
  update();
}

for (const field of fields) {
  field.addEventListener("input", () => {
    matches.replaceChildren(
        ...similarTo(field.value).slice(0, 12).map(({id}) => new Option("", id)));
    if (!field.value) pick(field, undefined);
  });
  field.addEventListener("change", () => {
    const vertex = vertexNamed(field.value);
    fill(field, vertex, vertex?.id ?? field.value);
    update();
    frameMarked();
  });
}
