// Where the circles of the map go: side by side without overlap, and close to those they link to.

const [ROUNDS, SETTLING] = [60, 40];
const [ATTRACTION, SQUEEZE] = [0.3, 0.015];

// Give each circle, which has a radius `r`, its `x` and `y`. Return the radius that holds them all.
// A link begins with two circles. With a `stretch` above 1 the whole is wider than high.
function pack(circles, links, gap, stretch = 1) {
  const clearance = (a, b) => Math.sqrt((b.x - a.x) ** 2 + (b.y - a.y) ** 2) - a.r - b.r - gap;
  let area = 0;
  [...circles].sort((a, b) => b.r - a.r).forEach((circle, i) => {
    const distance = 1.2 * Math.sqrt(area);
    Object.assign(circle, { x: distance * Math.cos(2.4 * i) * stretch, y: (distance * Math.sin(2.4 * i)) / stretch });
    area += (circle.r + gap / 2) ** 2;
  });
  const sweep = [...circles];
  for (let round = 0; round < ROUNDS + SETTLING; round++) {
    const pull = Math.max(1 - round / ROUNDS, 0);
    for (const [a, b] of links) approach(a, b, ATTRACTION * pull * clearance(a, b));
    for (const circle of circles) {
      circle.x *= (SQUEEZE * pull) / stretch ** 2 - 1; // Mirrored, or the sweep would push all one way.
      circle.y *= 1 - SQUEEZE * pull * stretch ** 2;
    }
    // From left to right, so that a circle meets only those that it might touch.
    sweep.reverse().sort((a, b) => a.x - a.r - (b.x - b.r));
    sweep.forEach((a, i) => {
      for (let j = i + 1; j < sweep.length && sweep[j].x - sweep[j].r < a.x + a.r + gap; j++)
        if (clearance(a, sweep[j]) < 0) approach(a, sweep[j], clearance(a, sweep[j]));
    });
  }
  const { x, y } = bounds(circles);
  for (const circle of circles) Object.assign(circle, { x: circle.x - x, y: circle.y - y });
  return Math.max(...circles.map((circle) => Math.hypot(circle.x, circle.y) + circle.r)) + gap;
}

// Bring two circles this much closer, or further apart if it is negative. The smaller moves more.
function approach(a, b, distance) {
  const [dx, dy] = [b.x - a.x, b.y - a.y];
  const move = distance / (Math.sqrt(dx * dx + dy * dy) || 1) / (a.r + b.r);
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
