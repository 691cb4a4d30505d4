// Where genes go in a picture. An edge is a pair of positions in the list of its genes.

const WIDTH = 560;
const HEIGHT = 380;
const LETTER = 8; // The room that a label takes.
const LINE = 25;

const layOut = (genes, edges) => separate(fitToFrame(embed(genes.length, edges)), genes);

// Stress majorisation: each distance in the picture approaches that along the edges.
function embed(count, edges) {
  const genes = [...Array(count).keys()];
  const apart = genes.map((a) => genes.map((b) => (a === b ? 0 : Infinity)));
  for (const [a, b] of edges) apart[a][b] = apart[b][a] = 1;
  for (const via of genes)
    for (const a of genes)
      for (const b of genes) apart[a][b] = Math.min(apart[a][b], apart[a][via] + apart[via][b]);
  const unlinked = Math.max(...apart.flat().filter(Number.isFinite)) + 0.5;

  // A sunflower's spiral is an even start, and the same every time.
  const points = genes.map((i) => [Math.cos, Math.sin].map((f) => Math.sqrt(i + 1) * f(2.4 * i)));
  for (let round = 0; round < 80 && count > 1; round++) {
    for (const a of genes) {
      let [x, y, total] = [0, 0, 0];
      for (const b of genes.filter((b) => b !== a)) {
        const wanted = Math.min(apart[a][b], unlinked);
        const [dx, dy] = [points[a][0] - points[b][0], points[a][1] - points[b][1]];
        const stretch = wanted / (Math.hypot(dx, dy) || 1);
        x += (points[b][0] + dx * stretch) / wanted;
        y += (points[b][1] + dy * stretch) / wanted;
        total += 1 / wanted;
      }
      points[a] = [x / total, y / total];
    }
  }
  return points;
}

function fitToFrame(points) {
  const spread = Math.min(1, 0.4 + points.length / 20);
  const [x, y] = [WIDTH, HEIGHT].map((length, axis) => {
    const values = points.map((point) => point[axis]);
    const [low, high] = [Math.min(...values), Math.max(...values)];
    const scale = (spread * length * 0.85) / Math.max(high - low, 0.5);
    return (value) => length / 2 + (value - (low + high) / 2) * scale;
  });
  return points.map((point) => [x(point[0]), y(point[1])]);
}

// Push apart the genes whose labels overlap, along the axis that needs the smaller move.
function separate(points, genes) {
  const reach = genes.map((gene) => [(Math.min(gene.length, 14) * LETTER) / 2 + 2, LINE / 2]);
  for (let round = 0; round < 120; round++) {
    points.forEach((p, a) => {
      points.slice(0, a).forEach((q, b) => {
        const overlap = [0, 1].map((i) => reach[a][i] + reach[b][i] - Math.abs(p[i] - q[i]));
        const axis = overlap[0] < overlap[1] ? 0 : 1;
        const move = (Math.max(overlap[axis], 0) * (p[axis] < q[axis] ? -1 : 1)) / 2;
        p[axis] += move;
        q[axis] -= move;
      });
      p[0] = Math.min(Math.max(p[0], reach[a][0]), WIDTH - reach[a][0]);
      p[1] = Math.min(Math.max(p[1], LINE), HEIGHT - 8);
    });
  }
  return points;
}
