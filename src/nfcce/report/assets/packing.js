// Where the circles of the map go: side by side without overlap, and close to those they link to.

const GAP = 1.2;
const [ROUNDS, SETTLING] = [120, 30];
const SQUEEZE = 0.02;

// Give each circle, which has a radius `r`, its `x` and `y`. Return the radius that holds them all.
// A link is two circles and a strength. With a `stretch` above 1 the whole is wider than high.
function pack(circles, links, stretch = 1) {
  let area = 0;
  [...circles].sort((a, b) => b.r - a.r).forEach((circle, i) => {
    const distance = 1.3 * Math.sqrt(area);
    Object.assign(circle, { x: distance * Math.cos(2.4 * i), y: distance * Math.sin(2.4 * i) });
    area += (circle.r + GAP) ** 2;
  });
  const strongest = Math.max(...links.map((link) => link[2]), 1e-9);
  const sweep = [...circles];
  for (let round = 0; round < ROUNDS + SETTLING; round++) {
    const pull = Math.max(1 - round / ROUNDS, 0);
    for (const [a, b, strength] of links) approach(a, b, 0.4 * pull * Math.sqrt(strength / strongest));
    for (const circle of circles) {
      circle.x *= 1 - (SQUEEZE * pull) / stretch;
      circle.y *= 1 - SQUEEZE * pull * stretch;
    }
    // From left to right, so that a circle meets only those that it might touch.
    sweep.sort((a, b) => a.x - a.r - (b.x - b.r));
    sweep.forEach((a, i) => {
      for (let j = i + 1; j < sweep.length && sweep[j].x - sweep[j].r < a.x + a.r + GAP; j++)
        if (Math.abs(sweep[j].y - a.y) < a.r + sweep[j].r + GAP && clearance(a, sweep[j]) < 0) approach(a, sweep[j], 1);
    });
  }
  const { x, y } = bounds(circles);
  for (const circle of circles) Object.assign(circle, { x: circle.x - x, y: circle.y - y });
  return Math.max(...circles.map((circle) => Math.hypot(circle.x, circle.y) + circle.r)) + GAP;
}

const clearance = (a, b) => Math.hypot(b.x - a.x, b.y - a.y) - a.r - b.r - GAP;

// Close this share of the gap between two circles, or of their overlap. The smaller moves more.
function approach(a, b, share) {
  const [dx, dy] = [b.x - a.x, b.y - a.y];
  const move = (share * clearance(a, b)) / (Math.hypot(dx, dy) || 1) / (a.r + b.r);
  a.x += dx * move * b.r;
  a.y += dy * move * b.r;
  b.x -= dx * move * a.r;
  b.y -= dy * move * a.r;
}

function bounds(circles) {
  const edges = (axis, side) => circles.map((circle) => circle[axis] + side * circle.r);
  const [[left, right], [top, bottom]] = ["x", "y"].map((axis) => [
    Math.min(...edges(axis, -1)),
    Math.max(...edges(axis, 1)),
  ]);
  return { x: (left + right) / 2, y: (top + bottom) / 2, width: right - left, height: bottom - top };
}
