const AXIS_HEIGHT = 36;
const RIGHT_MARGIN = 10;
const LABEL_MARGIN = 10;

/** @param {Frame} frame */
function labelWidth(frame) {
  return Math.round(clamp(frame.longestName + 2 * LABEL_MARGIN, 84, Math.max(84, frame.width * 0.25)));
}

/** @param {Frame} frame */
function plotWidth(frame) {
  return Math.max(1, frame.width - labelWidth(frame) - RIGHT_MARGIN);
}

/** @param {CanvasRenderingContext2D} context */
function hatchPattern(context) {
  const tile = Object.assign(document.createElement('canvas'), {width: 6, height: 6});
  const pen = /** @type {CanvasRenderingContext2D} */ (tile.getContext('2d'));
  pen.strokeStyle = '#8792a2';
  pen.stroke(new Path2D('M-1 1l2 -2M0 6l6 -6M5 7l2 -2'));
  return context.createPattern(tile, 'repeat') ?? MUTED;
}

/**
 * Cuts a name to a width. It cuts the middle, since names often differ at their ends.
 * @param {CanvasRenderingContext2D} context
 * @param {string} name
 * @param {number} width
 */
function shorten(context, name, width) {
  if (context.measureText(name).width <= width) return name;
  const letters = [...name];
  const cut = (/** @type {number} */ kept) =>
    [...letters.slice(0, Math.floor(kept / 2)), '…', ...letters.slice(letters.length - Math.ceil(kept / 2))].join('');
  return cut(firstIndex(letters.length, kept => context.measureText(cut(kept + 1)).width > width));
}
