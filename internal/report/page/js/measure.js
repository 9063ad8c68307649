/** Words the values of an objective, which come in the user's unit: as days and hours where they are times on a clock. */
class Measure {
  /**
   * @param {ObjectiveData} objective
   * @param {Clock} clock
   * @param {number[]} values Those to plot.
   */
  constructor({label, kind}, clock, values) {
    this.label = label;
    this.kind = kind;
    this.clock = clock;
    /** The axis's unit, in the user's. */
    this.unit = 1;
    this.axisLabel = label;
    if (!clock.dates || kind === 'count') return;
    const seconds = values.reduce((a, b) => Math.max(a, b), 0) * clock.dates.unitSeconds;
    /** @type {[string, number][]} */
    const units = [['days', DAY], ['hours', 3600], ['minutes', 60]];
    const [name, length] = units.slice(kind === 'work' ? 1 : 0).find(([, length]) => seconds >= 4 * length) ?? ['seconds', 1];
    this.unit = length / clock.dates.unitSeconds;
    this.axisLabel = `${label} (${name})`;
  }

  /** @param {number} value */
  text(value) {
    if (this.kind === 'count' || !this.clock.dates) return formatNumber(value);
    const ticks = value * this.clock.scale;
    return this.kind === 'work' ? this.clock.duration(ticks) : this.clock.elapsed(ticks);
  }
}
