// Sums and groups.

/** @param {number[]} values */
export const sum = (values) => values.reduce((a, b) => a + b, 0);

/** @param {number[]} values */
export const mean = (values) => sum(values) / values.length;

/**
 * Collect the values that have the same key.
 * @template Key, Value
 * @param {[Key, Value][]} pairs
 */
export function groupByKey(pairs) {
  /** @type {Map<Key, Value[]>} */
  const groups = new Map();
  for (const [key, value] of pairs) {
    const group = groups.get(key);
    if (group) group.push(value);
    else groups.set(key, [value]);
  }
  return groups;
}
