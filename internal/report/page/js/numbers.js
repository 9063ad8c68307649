/**
 * @param {number} value
 * @param {number} low
 * @param {number} high
 */
function clamp(value, low, high) {
  return Math.max(low, Math.min(high, value));
}

/**
 * Returns the least index below length that passes a test which, once passed, stays passed; or else length.
 * @param {number} length
 * @param {(index: number) => boolean} test
 */
function firstIndex(length, test) {
  let low = 0;
  for (let high = length; low < high;) {
    const middle = (low + high) >> 1;
    if (test(middle)) high = middle;
    else low = middle + 1;
  }
  return low;
}

/**
 * Returns the least of 1, 2 and 5 times a power of ten that is at least the given size.
 * @param {number} least
 */
function roundStep(least) {
  const power = 10 ** Math.floor(Math.log10(least));
  return power * ([1, 2, 5].find(factor => factor * power >= least) ?? 10);
}

/** @param {number} value */
function formatNumber(value) {
  return String(Number(value.toPrecision(15)));
}

/** @param {number} share */
function formatPercent(share) {
  return `${(100 * share).toFixed(1)}%`;
}

/** @param {number} length */
function indexes(length) {
  return Array.from({length}, (_, index) => index);
}

/**
 * Divides a flat list into records.
 * @param {number[]} flat
 * @param {number} size
 */
function chunks(flat, size) {
  return indexes(flat.length / size).map(i => flat.slice(i * size, (i + 1) * size));
}

/**
 * @template T
 * @param {T[]} items
 * @param {(item: T) => number} keyOf
 */
function groupBy(items, keyOf) {
  /** @type {Map<number, T[]>} */
  const groups = new Map();
  for (const item of items) {
    const group = groups.get(keyOf(item));
    if (group) group.push(item);
    else groups.set(keyOf(item), [item]);
  }
  return groups;
}
