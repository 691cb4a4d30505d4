// Format numbers and names as text.

const INTEGER_FORMAT = new Intl.NumberFormat("en", { maximumFractionDigits: 0 });

/** @param {number} value */
export const formatInteger = (value) => INTEGER_FORMAT.format(value);

/** @param {number} value */
export const formatDecimal = (value) => value.toFixed(2).replace("-", "−");

/** @param {number} value */
export const formatPercent = (value) => `${Math.round(100 * value)}%`;

/** @param {number} value */
export function formatPValue(value) {
  if (value < 1e-300) return "<1e-300";
  return value < 0.001 ? value.toExponential(0) : value.toFixed(3);
}

/**
 * Write a number with its noun, such as "1 gene" or "2 complexes".
 * @param {number} count
 * @param {string} noun
 */
export function formatCount(count, noun) {
  const plural = noun.endsWith("x") ? `${noun}es` : `${noun}s`;
  return `${formatInteger(count)} ${count === 1 ? noun : plural}`;
}

/**
 * Cut a text that is too long, and end it with an ellipsis.
 * @param {string} text
 * @param {number} length
 */
export function truncate(text, length) {
  return text.length > length ? `${text.slice(0, length - 1)}…` : text;
}
