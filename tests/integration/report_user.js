// What a user can do with a report's map. look(NAME) notes what they see under `seen[NAME]`.
function userOf(page, seen) {
  const find = (selector) => page.querySelector(selector);
  const all = (selector) => [...page.querySelectorAll(selector)];
  const box = (element) => element.getBoundingClientRect();
  const map = find("#map");
  const wholeWidth = map.viewBox.baseVal.width;
  const middle = (element) => {
    const {left, right, top, bottom} = box(element);
    return {clientX: (left + right) / 2, clientY: (top + bottom) / 2};
  };
  const apart = (a, b) => Math.hypot(a.clientX - b.clientX, a.clientY - b.clientY);
  const isWithin = (element, frame) => {
    const [{clientX, clientY}, {left, right, top, bottom}] = [middle(element), box(frame)];
    return clientX > left && clientX < right && clientY > top && clientY < bottom;
  };
  const dot = (id) => all("#map circle").find((circle) => circle.textContent === id);
  const send = (target, kind, details) =>
      target.dispatchEvent(new PointerEvent(kind, {bubbles: true, ...details}));

  function clickAt(id, at, detail) {
    send(dot(id), "pointerdown", {...at, isPrimary: true, buttons: 1});
    send(dot(id), "pointerup", at);
    send(dot(id), "click", {...at, detail});
  }

  // Each pointer goes from one distance to another, in pixels to the right of `origin`.
  function slide(origin, ...ways) {
    for (const [kind, share] of [["down", 0], ["move", 0.5], ["move", 1], ["up", 1]]) {
      ways.forEach(([first, last], pointerId) => send(map, "pointer" + kind, {
        pointerId, isPrimary: pointerId === 0, buttons: 1,
        clientX: origin.clientX + first + share * (last - first), clientY: origin.clientY}));
    }
  }

  // Whether every arrowhead points along the line, away from the route's start.
  function arrowsLeadOn() {
    const [line, arrows] = [find(".route"), all(".chosen polygon")];
    return arrows.length > 0 && arrows.every((arrow, i) => {
      const {a, b} = arrow.transform.baseVal[0].matrix;
      const along = line.getTotalLength() * (i + 0.5) / arrows.length;
      const [behind, ahead] = [-1, 1].map((step) => line.getPointAtLength(along + step));
      return a * (ahead.x - behind.x) + b * (ahead.y - behind.y) > 0;
    });
  }

  function mark(kind) {
    const shape = find("rect." + kind);
    if (!shape) return null;
    const under = all("#map circle").filter((circle) => apart(middle(circle), middle(shape)) < 0.5);
    return `${shape.rx.baseVal.value > 0 ? "ring" : "square"} on ` +
        `${under.map((circle) => circle.textContent)}, ${find("text." + kind).textContent}`;
  }

  return {
    type(field, text) {
      find("#" + field).value = text;
      for (const kind of ["input", "change"]) find("#" + field).dispatchEvent(new Event(kind));
    },
    press(selector, times = 1) {
      for (let i = 0; i < times; ++i) find(selector).click();
    },
    click: (id) => clickAt(id, middle(dot(id)), 1),
    doubleClick(id) {
      const at = middle(dot(id));
      for (const detail of [1, 2]) clickAt(id, at, detail);
      send(dot(id), "dblclick", {...at, detail: 2});
    },
    drag: (pixels) => slide(middle(map), [0, pixels]),
    pinch: (id, first, last) => slide(middle(dot(id)), [-first, -last], [first, last]),
    scrollAnswer() {
      const boxes = all("#answer, #answer *");
      for (const element of boxes) element.scrollTop = 1000;
      if (!boxes.some((element) => element.scrollTop > 0)) throw new Error("nothing to scroll");
    },
    // `id` is a vertex whose place is of interest.
    look(name, id) {
      const texts = (selector) => all(selector).map((element) => element.textContent);
      const frame = box(map);
      seen[name] = {
        answer: (find("#answer p") ?? find("#answer")).textContent,
        lines: texts("#answer p"),
        steps: find("#steps")?.textContent ?? "",
        stepIds: texts("#steps bdi"),
        isScrolled: all("#answer, #answer *").some((element) => element.scrollTop > 0),
        fields: all("#controls input").map((field) => field.value),
        marks: all(".chosen > *").length,
        start: mark("start"),
        end: mark("end"),
        legs: (find(".route")?.getAttribute("d") ?? "").split("L").length - 1,
        arrowsLeadOn: arrowsLeadOn(),
        zoom: Number((wholeWidth / map.viewBox.baseVal.width).toFixed(2)),
        mapTop: frame.top,
        touchAction: page.defaultView.getComputedStyle(map).touchAction,
        activeElements: all("img, script").length,
        ...(id && {isInView: isWithin(dot(id), map),
                   across: Math.round(middle(dot(id)).clientX - frame.left)}),
      };
    },
  };
}
