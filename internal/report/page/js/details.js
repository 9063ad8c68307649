/** @typedef {{title: string, rows: [string, string][]}} Details */

/**
 * @param {Schedule} schedule
 * @param {number} op
 * @returns {Details}
 */
function operationDetails(schedule, op) {
  const {shop} = schedule;
  const {clock} = shop;
  const job = shop.jobOf[op];
  const {name, due} = shop.jobs[job];
  const unlessZero = (/** @type {number} */ t) => t > 0 ? clock.duration(t) : '';
  /** @type {[string, string][]} */
  const rows = [
    ['Machine', shop.machines[schedule.machine[op]].name],
    ['Start', clock.instant(schedule.start[op])],
    ['End', clock.instant(schedule.end[op])],
    ['Work', clock.duration(schedule.end[op] - schedule.start[op] - schedule.pause[op])],
    ['Paused', unlessZero(schedule.pause[op])],
    ['Family', shop.kind(op).family],
    ['Setup before', unlessZero(schedule.setupWork[op])],
    ['Critical path', schedule.critical[op] ? 'yes' : ''],
    ['Order due', due === undefined ? '' : clock.instant(due)],
    ['Late by', unlessZero(schedule.tardiness[job])],
    ['Mainly', schedule.data.reasons[job].split('\n')[0]],
  ];
  return {title: `${name} · ${shop.kind(op).name}`, rows: rows.filter(([, text]) => text)};
}

/**
 * Says what a machine does between operations, unless it is idle.
 * @param {Schedule} schedule
 * @param {number} machine
 * @param {number} t
 * @returns {Details | null}
 */
function gapDetails(schedule, machine, t) {
  const {shop} = schedule;
  const {name, downtime = [], stops = []} = shop.machines[machine];
  /** @type {(start: number, end: number) => [string, string][]} */
  const period = (start, end) => [['Machine', name], ['Start', shop.clock.instant(start)], ['End', shop.clock.instant(end)]];
  for (const [title, spans] of /** @type {const} */ ([['Downtime', downtime], ['Off shift', stops]])) {
    const next = firstIndex(spans.length, i => spans[i] > t);
    if (next % 2 === 1) return {title, rows: period(spans[next - 1], spans[next])};
  }
  const queue = schedule.queues[machine];
  const op = queue[schedule.indexAt(queue, t)];
  if (op === undefined || t < schedule.setupStart[op] || t >= schedule.setupEnd[op]) return null;
  return {
    title: `Setup for ${shop.kind(op).family}`,
    rows: [...period(schedule.setupStart[op], schedule.setupEnd[op]), ['Work', shop.clock.duration(schedule.setupWork[op])]],
  };
}
