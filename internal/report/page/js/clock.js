const DAY = 86400;
const WEEKDAYS = ['Sun', 'Mon', 'Tue', 'Wed', 'Thu', 'Fri', 'Sat'];
const MONTHS = ['Jan', 'Feb', 'Mar', 'Apr', 'May', 'Jun', 'Jul', 'Aug', 'Sep', 'Oct', 'Nov', 'Dec'];
const CLOCK_STEPS = [1, 5, 15, 60, 300, 900, 1800, 3600, 7200, 10800, 21600, 43200, DAY, 2 * DAY, 7 * DAY, 14 * DAY];
/** The first Monday of Unix time, from which steps of days and weeks count. */
const MONDAY = 4 * DAY;

/** @typedef {{at: number, label: string, above: string}} Tick */

/** Words times: as numbers, or as dates on the shop's wall clock, wherever the reader is. */
class Clock {
  /** @param {ShopData} data */
  constructor(data) {
    this.scale = data.scale;
    this.dates = data.clock;
    this.secondsPerTick = (data.clock?.unitSeconds ?? 1) / data.scale;
  }

  /** @param {number} t */
  instant(t) {
    if (!this.dates) return formatNumber(t / this.scale);
    const seconds = Math.round(this.dates.origin + t * this.secondsPerTick);
    const {offsets} = this.dates;
    const era = Math.max(0, firstIndex(offsets.length, i => offsets[i].from > seconds) - 1);
    const date = new Date((seconds + offsets[era].offset) * 1000);
    if (Number.isNaN(date.getTime())) return formatNumber(t / this.scale);
    return `${WEEKDAYS[date.getUTCDay()]} ${date.toISOString().split('T')[0]} ${timeOfDay(date)}`;
  }

  /** @param {number} t */
  duration(t) {
    if (!this.dates || t === 0) return formatNumber(t / this.scale);
    if (this.dates.unitSeconds >= DAY) return `${formatNumber(t / this.scale)} d`;
    const millis = Math.round(t * this.secondsPerTick * 1000);
    const parts = [`${Math.floor(millis / 3600e3)} h`, `${Math.floor(millis % 3600e3 / 60e3)} min`, `${millis % 60e3 / 1000} s`];
    return parts.filter(text => !text.startsWith('0 ')).join(' ') || '0 s';
  }

  /**
   * Returns round instants between two, at most about so many.
   * @param {number} from
   * @param {number} to
   * @param {number} most
   * @returns {Tick[]}
   */
  ticks(from, to, most) {
    if (!this.dates) {
      const step = roundStep(Math.max(1, (to - from) / most));
      return multiples(from, to, step, 0).map(at => ({at, label: this.instant(at), above: ''}));
    }
    const {origin, offsets} = this.dates;
    const [start, end] = [origin + from * this.secondsPerTick, origin + to * this.secondsPerTick];
    const least = (end - start) / most;
    const step = CLOCK_STEPS.find(seconds => seconds >= least) ?? roundStep(least / (7 * DAY)) * 7 * DAY;
    return offsets.flatMap(({from: since, offset}, era) => {
      const [low, high] = [era ? Math.max(start, since) : start, Math.min(end, (offsets[era + 1]?.from ?? Infinity) - 1)];
      return multiples(low + offset, high + offset, step, MONDAY).map(wall =>
        ({at: (wall - offset - origin) / this.secondsPerTick, ...tickLabels(new Date(wall * 1000), step)}));
    });
  }
}

/**
 * @param {number} low
 * @param {number} high
 * @param {number} step
 * @param {number} phase
 */
function multiples(low, high, step, phase) {
  const first = Math.ceil((low - phase) / step) * step + phase;
  return indexes(Math.max(0, Math.floor((high - first) / step) + 1)).map(i => first + i * step);
}

/** @param {Date} date Holds the wall clock's time as UTC. */
function timeOfDay(date) {
  const parts = [date.getUTCHours(), date.getUTCMinutes(), date.getUTCSeconds()];
  return parts.slice(0, parts[2] ? 3 : 2).map(value => String(value).padStart(2, '0')).join(':');
}

/**
 * @param {Date} date Holds the wall clock's time as UTC.
 * @param {number} step In seconds.
 */
function tickLabels(date, step) {
  const [day, month] = [`${WEEKDAYS[date.getUTCDay()]} ${date.getUTCDate()}`, MONTHS[date.getUTCMonth()]];
  if (step < DAY) return {label: timeOfDay(date), above: `${day} ${month}`};
  return {label: day, above: `${month} ${date.getUTCFullYear()}`};
}
