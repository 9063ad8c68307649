/** @typedef {{title: string, rows: [string, string][]}} Details */

const LISTED_NAMES = 6;

/** @param {string[]} names */
function listed(names) {
  return names.slice(0, LISTED_NAMES).join(', ') + (names.length > LISTED_NAMES ? ` and ${names.length - LISTED_NAMES} more` : '');
}

/**
 * @param {Schedule} schedule
 * @param {number} op
 * @returns {Details}
 */
function operationDetails(schedule, op) {
  const {shop} = schedule;
  const {clock} = shop;
  const job = shop.jobOf[op];
  const {deadline, labels = []} = shop.jobs[job];
  const unlessZero = (/** @type {number} */ t) => t > 0 ? clock.duration(t) : '';
  const move = schedule.moveOf.get(op);
  /** @type {[string, string][]} */
  const labelled = labels.map((value, i) => [shop.labels[i], value]);
  /** @type {[string, string][]} */
  const rows = [
    ...labelled,
    ['Machine', shop.machines[schedule.machine[op]]?.name ?? 'none'],
    ['With', listed([...schedule.resourcesOf.get(op) ?? []].map(resource => shop.resources[resource].name))],
    ['In a batch with', listed(schedule.batch(op).filter(other => other !== op).map(other => shop.title(other)))],
    ['Start', clock.instant(schedule.start[op])],
    ['End', clock.instant(schedule.end[op])],
    ['Setting up', unlessZero(schedule.setupWork[op])],
    ['Work', clock.duration(schedule.end[op] - schedule.start[op] - schedule.pause[op] - schedule.setupWork[op])],
    ['Paused', unlessZero(schedule.pause[op])],
    ['Family', shop.kind(op).family],
    ['Setup before', unlessZero(schedule.changeoverWork[op])],
    ['Taken as', shop.progress.get(op) ?? ''],
    ['Earlier plan', move ? `${shop.machineName(move.machine)}, ${clock.instant(move.start)}` : ''],
    ['Critical path', schedule.critical[op] ? 'yes' : ''],
    ['Order due', shop.due(job)],
    ['Deadline', deadline === undefined ? '' : clock.instant(deadline)],
    ['Late by', schedule.tardiness[job] > 0 ? clock.elapsed(schedule.tardiness[job]) : ''],
    ['Mainly', schedule.data.reasons[job].split('\n')[0]],
  ];
  return {title: shop.title(op), rows};
}

/**
 * Says what happens in a row between its bars, unless it is idle.
 * @param {Schedule} schedule
 * @param {Row} row
 * @param {number} t
 * @returns {Details | null}
 */
function gapDetails(schedule, {kind, index, bars}, t) {
  const {shop} = schedule;
  const owner = kind === 'job' ? undefined : kind === 'machine' ? shop.machines[index] : shop.resources[index];
  if (!owner) return null;
  const load = kind === 'crew' ? loadDetails(schedule, index, t) : null;
  if (load) return load;
  const {name, downtime = [], stops = []} = owner;
  /** @type {(start: number, end: number) => [string, string][]} */
  const period = (start, end) => [[kind === 'machine' ? 'Machine' : 'Name', name], ['Start', shop.clock.instant(start)], ['End', shop.clock.instant(end)]];
  for (const [title, spans] of /** @type {const} */ ([[kind === 'machine' ? 'Downtime' : 'Away', downtime], ['Off shift', stops]])) {
    const next = firstIndex(spans.length, i => spans[i] > t);
    if (next % 2 === 1) return {title, rows: period(spans[next - 1], spans[next])};
  }
  const op = bars.ops[bars.indexAt(t)];
  if (kind !== 'machine' || op === undefined || t < schedule.changeoverStart[op] || t >= schedule.changeoverEnd[op]) return null;
  return {
    title: `Setup for ${shop.kind(op).family}`,
    rows: [...period(schedule.changeoverStart[op], schedule.changeoverEnd[op]), ['Work', shop.clock.duration(schedule.changeoverWork[op])]],
  };
}
