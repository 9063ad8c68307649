const AXIS_HEIGHT = 36;
const RIGHT_MARGIN = 10;

/** @param {Frame} frame */
function labelWidth(frame) {
  return Math.round(clamp(frame.width * 0.1, 84, 160));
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
