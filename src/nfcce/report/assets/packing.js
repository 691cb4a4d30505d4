// Place the circles of the map side by side without overlap, and close to those they link to.

const PULLING_ROUNDS = 60;
const SETTLING_ROUNDS = 40;
const LINK_PULL = 0.3;
const CENTRE_PULL = 0.015;

/**
 * Set each circle's `x` and `y`, and return the radius that holds them all.
 * @param {Circle[]} circles
 * @param {{a: Circle, b: Circle}[]} links
 * @param {number} gap The space to leave between two circles.
 * @param {number} stretch Above 1, the whole is wider than it is high.
 */
export function packCircles(circles, links, gap, stretch = 1) {
  /** @type {(a: Circle, b: Circle) => number} */
  const clearance = (a, b) => Math.sqrt((b.x - a.x) ** 2 + (b.y - a.y) ** 2) - a.r - b.r - gap;
  placeOnSpiral(circles, gap, stretch);
  const sweep = [...circles];
  for (let round = 0; round < PULLING_ROUNDS + SETTLING_ROUNDS; round++) {
    const pull = Math.max(1 - round / PULLING_ROUNDS, 0);
    for (const { a, b } of links) moveCloser(a, b, LINK_PULL * pull * clearance(a, b));
    for (const circle of circles) {
      // Mirrored in each round, or the sweep would push all one way.
      circle.x *= (CENTRE_PULL * pull) / stretch ** 2 - 1;
      circle.y *= 1 - CENTRE_PULL * pull * stretch ** 2;
    }
    // From left to right, so that a circle meets only those that it might touch.
    sweep.reverse().sort((a, b) => a.x - a.r - (b.x - b.r));
    sweep.forEach((a, i) => {
      for (let j = i + 1; j < sweep.length && sweep[j].x - sweep[j].r < a.x + a.r + gap; j++)
        if (clearance(a, sweep[j]) < 0) moveCloser(a, sweep[j], clearance(a, sweep[j]));
    });
  }
  const centre = boundingBox(circles);
  for (const circle of circles) {
    circle.x -= centre.x;
    circle.y -= centre.y;
  }
  return Math.max(...circles.map((circle) => Math.hypot(circle.x, circle.y) + circle.r)) + gap;
}

/**
 * Start the circles on a sunflower's spiral, with the largest in the middle.
 * @param {Circle[]} circles
 * @param {number} gap
 * @param {number} stretch
 */
function placeOnSpiral(circles, gap, stretch) {
  let area = 0;
  for (const [i, circle] of [...circles].sort((a, b) => b.r - a.r).entries()) {
    const distance = 1.2 * Math.sqrt(area);
    circle.x = distance * Math.cos(2.4 * i) * stretch;
    circle.y = (distance * Math.sin(2.4 * i)) / stretch;
    area += (circle.r + gap / 2) ** 2;
  }
}

/**
 * Bring two circles closer, or further apart if the distance is negative. The smaller moves more.
 * @param {Circle} a
 * @param {Circle} b
 * @param {number} distance
 */
function moveCloser(a, b, distance) {
  const [dx, dy] = [b.x - a.x, b.y - a.y];
  const move = distance / (Math.sqrt(dx * dx + dy * dy) || 1) / (a.r + b.r);
  a.x += dx * move * b.r;
  a.y += dy * move * b.r;
  b.x -= dx * move * a.r;
  b.y -= dy * move * a.r;
}

/**
 * Find the centre and size of the rectangle that holds the circles.
 * @param {Circle[]} circles
 */
export function boundingBox(circles) {
  const left = Math.min(...circles.map(({ x, r }) => x - r));
  const right = Math.max(...circles.map(({ x, r }) => x + r));
  const top = Math.min(...circles.map(({ y, r }) => y - r));
  const bottom = Math.max(...circles.map(({ y, r }) => y + r));
  return {
    x: (left + right) / 2,
    y: (top + bottom) / 2,
    width: right - left,
    height: bottom - top,
  };
}
