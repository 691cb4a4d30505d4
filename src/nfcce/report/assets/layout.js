// Place the genes of a network picture.

import { labelWidth } from "./text-width.js";

export const PICTURE_WIDTH = 560;
export const PICTURE_HEIGHT = 380;
const LABEL_HEIGHT = 25;

/**
 * Place genes so that linked ones are close and no label covers another.
 * @param {string[]} labels
 * @param {Edge[]} edges
 */
export function layOutGenes(labels, edges) {
  return separateLabels(fitToPicture(stressLayout(labels.length, edges)), labels);
}

/**
 * Place genes by stress majorisation: each distance approaches that along the edges.
 * @param {number} count
 * @param {Edge[]} edges
 * @returns {Point[]}
 */
function stressLayout(count, edges) {
  const genes = [...Array(count).keys()];
  const distance = shortestPaths(genes, edges);
  const unlinked = Math.max(...distance.flat().filter(Number.isFinite)) + 0.5;

  // A sunflower's spiral is an even start, and the same every time.
  const points = genes.map((i) => [Math.cos, Math.sin].map((f) => Math.sqrt(i + 1) * f(2.4 * i)));
  for (let round = 0; round < 80 && count > 1; round++) {
    for (const a of genes) {
      let [x, y, total] = [0, 0, 0];
      for (const b of genes.filter((gene) => gene !== a)) {
        const wanted = Math.min(distance[a][b], unlinked);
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

/**
 * Count the edges on the shortest path between each pair of genes (Floyd and Warshall).
 * @param {number[]} genes
 * @param {Edge[]} edges
 */
function shortestPaths(genes, edges) {
  const distance = genes.map((a) => genes.map((b) => (a === b ? 0 : Infinity)));
  for (const [a, b] of edges) distance[a][b] = distance[b][a] = 1;
  for (const via of genes)
    for (const a of genes)
      for (const b of genes)
        distance[a][b] = Math.min(distance[a][b], distance[a][via] + distance[via][b]);
  return distance;
}

/**
 * Scale and centre the points. A few genes take less of the picture than many.
 * @param {Point[]} points
 */
function fitToPicture(points) {
  const spread = Math.min(1, 0.4 + points.length / 20);
  const [xs, ys] = [PICTURE_WIDTH, PICTURE_HEIGHT].map((length, axis) => {
    const values = points.map((point) => point[axis]);
    const [low, high] = [Math.min(...values), Math.max(...values)];
    const scale = (spread * length * 0.85) / Math.max(high - low, 0.5);
    return values.map((value) => length / 2 + (value - (low + high) / 2) * scale);
  });
  return xs.map((x, i) => [x, ys[i]]);
}

/**
 * Push apart the genes whose labels overlap, along the axis that needs the smaller move.
 * @param {Point[]} points
 * @param {string[]} labels
 */
function separateLabels(points, labels) {
  const halfSize = labels.map((label) => [labelWidth(label) / 2 + 2, LABEL_HEIGHT / 2]);
  for (let round = 0; round < 300; round++) {
    points.forEach((p, a) => {
      points.slice(0, a).forEach((q, b) => {
        const overlap = [0, 1].map((i) => halfSize[a][i] + halfSize[b][i] - Math.abs(p[i] - q[i]));
        const axis = overlap[0] < overlap[1] ? 0 : 1;
        const move = (Math.max(overlap[axis], 0) * (p[axis] < q[axis] ? -1 : 1)) / 2;
        p[axis] += move;
        q[axis] -= move;
      });
      p[0] = Math.min(Math.max(p[0], halfSize[a][0]), PICTURE_WIDTH - halfSize[a][0]);
      p[1] = Math.min(Math.max(p[1], LABEL_HEIGHT), PICTURE_HEIGHT - 8);
    });
  }
  return points;
}
