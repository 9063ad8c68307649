const DAY = 86400;
const WEEKDAYS = ['Sun', 'Mon', 'Tue', 'Wed', 'Thu', 'Fri', 'Sat'];
const MONTHS = ['Jan', 'Feb', 'Mar', 'Apr', 'May', 'Jun', 'Jul', 'Aug', 'Sep', 'Oct', 'Nov', 'Dec'];
const CLOCK_STEPS = [1, 5, 15, 60, 300, 900, 1800, 3600, 7200, 10800, 21600, 43200, DAY, 2 * DAY, 7 * DAY, 14 * DAY];
/** The first Monday of Unix time, from which steps of days and weeks count. */
const MONDAY = 4 * DAY;
/** The least pixels between two ticks of an axis. */
const TICK_SPACING = 64;

/** The most days for which one task is listed. */
const MOST_DAYS = 366;

/** @typedef {{at: number, label: string, above: string}} Tick */

/** Words times: as numbers, or as dates on the shop's wall clock, wherever the reader is. */
class Clock {
  /** @param {ShopData} data */
  constructor(data) {
    this.scale = data.scale;
    this.dates = data.clock;
    this.secondsPerTick = (data.clock?.unitSeconds ?? 1) / data.scale;
  }

  /**
   * Returns a date that holds the wall clock's time as UTC, and is invalid without a clock.
   * In an hour that the wall clock shows twice, the suffix says which of the two it is.
   * @param {number} t
   */
  wall(t) {
    if (!this.dates) return {date: new Date(NaN), suffix: ''};
    const {origin, offsets} = this.dates;
    const seconds = Math.round(origin + t * this.secondsPerTick);
    const era = Math.max(0, firstIndex(offsets.length, i => offsets[i].from > seconds) - 1);
    const [before, {from, offset, name}, after] = [offsets[era - 1], offsets[era], offsets[era + 1]];
    const repeated = before && seconds < from + before.offset - offset || after && seconds >= after.from + after.offset - offset;
    return {date: new Date((seconds + offset) * 1000), suffix: repeated ? ` ${name}` : ''};
  }

  /** @param {number} t */
  instant(t) {
    const {date, suffix} = this.wall(t);
    if (Number.isNaN(date.getTime())) return formatNumber(t / this.scale);
    return `${dayName(isoDay(date))} ${timeOfDay(date)}${suffix}`;
  }

  /**
   * Returns the days that a stretch of time touches, as ISO dates. There are none without a clock.
   * @param {number} start
   * @param {number} end
   */
  days(start, end) {
    const [first, last] = [start, Math.max(start, end - 1 / this.secondsPerTick)]
      .map(t => Math.floor(this.wall(t).date.getTime() / 1000 / DAY));
    if (!(first <= last)) return [];
    return indexes(Math.min(last - first + 1, MOST_DAYS)).map(i => isoDay(new Date((first + i) * DAY * 1000)));
  }

  /**
   * Words an instant for the list of a day: the date is given only where it is another.
   * @param {string} day
   * @param {number} t
   */
  timeOn(day, t) {
    const {date, suffix} = this.wall(t);
    return isoDay(date) === day ? timeOfDay(date) + suffix : this.instant(t);
  }

  /**
   * Words working time. It counts hours past 24, because a day of work is not a day of the calendar.
   * @param {number} t
   */
  duration(t) {
    if (!this.dates || t === 0) return formatNumber(t / this.scale);
    if (this.dates.unitSeconds >= DAY) return `${formatNumber(t / this.scale)} d`;
    const millis = Math.round(t * this.secondsPerTick * 1000);
    const parts = [`${Math.floor(millis / 3600e3)} h`, `${Math.floor(millis % 3600e3 / 60e3)} min`, `${millis % 60e3 / 1000} s`];
    return parts.filter(text => !text.startsWith('0 ')).join(' ') || '0 s';
  }

  /**
   * Words time on the calendar: from two days on, in days and the rest.
   * @param {number} t
   */
  elapsed(t) {
    const seconds = t * this.secondsPerTick;
    if (!this.dates || this.dates.unitSeconds >= DAY || seconds < 2 * DAY) return this.duration(t);
    const days = Math.floor(seconds / DAY);
    const rest = (seconds - days * DAY) / this.secondsPerTick;
    return rest > 0 ? `${days} d ${this.duration(rest)}` : `${days} d`;
  }

  /** @param {number} t The new instant less the old. */
  shift(t) {
    return t === 0 ? 'as before' : `${this.elapsed(Math.abs(t))} ${t > 0 ? 'later' : 'earlier'}`;
  }

  /**
   * Returns round instants between two places of an axis, as many as it has room for.
   * With dates, the first names the day in view, and those within a fold give way to one at its end.
   * @param {TimeAxis} axis
   * @param {number} left
   * @param {number} right
   * @param {number} pixels
   * @returns {Tick[]}
   */
  ticks(axis, left, right, pixels) {
    const [from, to] = [axis.instant(left), axis.instant(right)];
    if (!this.dates) {
      const letters = this.instant(Math.floor(to)).length + 2;
      const step = roundStep(Math.max(1, (to - from) / pixels * Math.max(TICK_SPACING, 7 * letters)));
      return multiples(from, to, step, 0).map(at => ({at, label: this.instant(at), above: ''}));
    }
    const {origin, offsets} = this.dates;
    const [start, end] = [origin + from * this.secondsPerTick, origin + to * this.secondsPerTick];
    const spacing = (right - left) / pixels * TICK_SPACING;
    const least = spacing * this.secondsPerTick;
    const step = CLOCK_STEPS.find(seconds => seconds >= least) ?? roundStep(least / (7 * DAY)) * 7 * DAY;
    const round = offsets.flatMap(({from: since, offset}, era) => {
      const [low, high] = [era ? Math.max(start, since) : start, Math.min(end, (offsets[era + 1]?.from ?? Infinity) - 1)];
      return multiples(low + offset, high + offset, step, MONDAY).map(wall => (wall - offset - origin) / this.secondsPerTick);
    });
    /** @type {Tick[]} */
    const ticks = [];
    for (const t of round) {
      const at = axis.skipFold(t);
      const crowded = ticks.length > 0 && axis.place(at) - axis.place(ticks[ticks.length - 1].at) < spacing * 0.6;
      if (crowded && at === t) continue;
      if (crowded) ticks.pop();
      ticks.push({at, ...tickLabels(this.wall(at), step)});
    }
    const {label, above} = tickLabels(this.wall(from), step);
    return ticks[0]?.at <= from ? ticks : [{at: from, label: step < DAY ? '' : label, above}, ...ticks];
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
function isoDay(date) {
  return date.toISOString().split('T')[0];
}

/** @param {string} day An ISO date. */
function dayName(day) {
  return `${WEEKDAYS[new Date(day).getUTCDay()]} ${day}`;
}

/** @param {Date} date Holds the wall clock's time as UTC. */
function timeOfDay(date) {
  const parts = [date.getUTCHours(), date.getUTCMinutes(), date.getUTCSeconds()];
  return parts.slice(0, parts[2] ? 3 : 2).map(value => String(value).padStart(2, '0')).join(':');
}

/**
 * @param {{date: Date, suffix: string}} wall
 * @param {number} step In seconds.
 */
function tickLabels({date, suffix}, step) {
  const [day, month] = [`${WEEKDAYS[date.getUTCDay()]} ${date.getUTCDate()}`, MONTHS[date.getUTCMonth()]];
  if (step < DAY) return {label: timeOfDay(date) + suffix, above: `${day} ${month}`};
  return {label: day, above: `${month} ${date.getUTCFullYear()}`};
}
