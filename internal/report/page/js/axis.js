/** What a folded night or weekend shrinks to. It keeps some width, so that no work within it vanishes. */
const FOLD_SECONDS = 1200;

/** Maps instants to places on the chart's axis. The two are the same until nights and weekends are folded. */
class TimeAxis {
  /**
   * @param {number[]} folds Starts and ends in turn.
   * @param {Clock} clock
   */
  constructor(folds, clock) {
    this.folds = folds;
    const width = FOLD_SECONDS / clock.secondsPerTick;
    let hidden = 0;
    /** The place of each of the folds' starts and ends. */
    this.places = folds.map((t, i) => {
      if (i % 2 === 1) hidden += t - folds[i - 1] - width;
      return t - hidden;
    });
  }

  /** @param {number} t */
  place(t) {
    return interpolate(t, this.folds, this.places);
  }

  /** @param {number} place */
  instant(place) {
    return interpolate(place, this.places, this.folds);
  }

  /**
   * Returns the end of the fold that holds an instant, or else the instant.
   * @param {number} t
   */
  skipFold(t) {
    const next = firstIndex(this.folds.length, i => this.folds[i] > t);
    return next % 2 === 1 ? this.folds[next] : t;
  }
}

/**
 * Follows the line through the points, and a slope of 1 outside them.
 * @param {number} x
 * @param {number[]} xs Ascending.
 * @param {number[]} ys
 */
function interpolate(x, xs, ys) {
  const next = xs.length && firstIndex(xs.length, i => xs[i] > x);
  if (next === 0) return x;
  const slope = next % 2 === 0 ? 1 : (ys[next] - ys[next - 1]) / (xs[next] - xs[next - 1]);
  return ys[next - 1] + (x - xs[next - 1]) * slope;
}
