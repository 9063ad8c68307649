/**
 * @typedef {[string, string][]} DetailRows
 * @typedef {{title: string, rows: DetailRows}} Details
 */

const LISTED_NAMES = 6;

/** @param {string[]} names */
function listed(names) {
  const more = names.length > LISTED_NAMES ? ` and ${names.length - LISTED_NAMES} more` : '';
  return names.slice(0, LISTED_NAMES).join(', ') + more;
}

/**
 * @param {string[]} keys
 * @param {string[]} values
 * @returns {DetailRows}
 */
function labelRows(keys, values = []) {
  return values.map((value, i) => [keys[i], value]);
}

/**
 * @param {Schedule} schedule
 * @param {number} op
 * @param {Hold} [hold] Of a bar in the row of a person or a tool, whose times are then given.
 * @returns {Details}
 */
function operationDetails(schedule, op, hold) {
  const {shop} = schedule;
  const {clock} = shop;
  const [job, kind, batch] = [schedule.jobOf[op], schedule.kind(op), schedule.batch(op)];
  const {quantity, labels} = shop.jobs[job];
  const [move, slipped] = [schedule.moveOf.get(op), schedule.slipped.get(op)];
  const flows = (/** @type {number} */ sign) => (schedule.flowsOf.get(op) ?? []).filter(flow => flow.amount * sign > 0)
    .map(({amount, material}) => `${formatNumber(amount * sign)} ${shop.materials[material].name}`).join(', ');
  /** @type {DetailRows} */
  const rows = [
    ...labelRows(shop.labels, labels),
    ...labelRows(shop.operationLabels, kind.labels),
    ['Quantity', quantity ? formatNumber(quantity) : ''],
    ['Route', schedule.work.routes?.[job] ?? ''],
    ['Machine', shop.machines[schedule.machine[op]]?.name ?? 'none'],
    ['With', listed(schedule.attendants(op, false))],
    [`Batch of ${batch.length}`, batch.length > 1 ? batch.map(member => schedule.title(member)).join(', ') : ''],
    ...hold ? holdRows(schedule, hold) : timeRows(schedule, op),
    ['Handovers', handoverNotes(schedule, op).join('; ')],
    ['Moves on', kind.transfer ? `in batches of ${formatNumber(kind.transfer)}` : ''],
    ['Takes', flows(-1)],
    ['Gives', flows(1)],
    ['State', schedule.stateOf.get(op)?.label ?? ''],
    ['Earlier plan', move ? `${shop.machineName(move.machine)}, ${clock.instant(move.start)}` : ''],
    ['Was to end', slipped === undefined ? '' : clock.instant(slipped)],
    ['Critical path', schedule.critical[op] ? 'yes' : ''],
    ['Order due', shop.due(job)],
    ['Deadline', shop.deadline(job)],
    ['Late by', schedule.isLate(op) ? clock.elapsed(schedule.tardiness[job]) : ''],
    ['Mainly', schedule.data.reasons[job].split('\n')[0]],
  ];
  return {title: schedule.title(op), rows};
}

/**
 * @param {Schedule} schedule
 * @param {number} op
 * @returns {DetailRows}
 */
function timeRows(schedule, op) {
  const {clock} = schedule.shop;
  const [start, end] = [schedule.start[op], schedule.end[op]];
  const {from, until, free} = schedule.occupations.get(op) ?? {from: start, until: end, free: end};
  const unlessZero = (/** @type {number} */ t) => t > 0 ? clock.duration(t) : '';
  return [
    ['Takes the machine', from < start ? clock.instant(from) : ''],
    ['Start', clock.instant(start)],
    ['End', clock.instant(end)],
    ['Holds it until', until > end ? clock.instant(until) : ''],
    ['Teardown until', free > until ? clock.instant(free) : ''],
    ['Setting up', unlessZero(schedule.setupWork[op])],
    ['Work', clock.duration(end - start - schedule.pause[op] - schedule.setupWork[op])],
    ['Paused', unlessZero(schedule.pause[op])],
    ['Family', schedule.kind(op).family],
    ['Changeover before', unlessZero(schedule.changeoverWork[op])],
  ];
}

/**
 * @param {Schedule} schedule
 * @param {Hold} hold
 * @returns {DetailRows}
 */
function holdRows({shop}, {resource, start, end, purpose}) {
  const {name} = shop.resources[resource];
  return [[`${name} from`, shop.clock.instant(start)], ['Until', shop.clock.instant(end)], ['For', PURPOSES[purpose]]];
}

/**
 * @param {Schedule} schedule
 * @param {number} op
 */
function handoverNotes({handoversOf, shop: {resources, clock}}, op) {
  return (handoversOf.get(op) ?? [])
    .map(({at, from, to}) => `${resources[to].name} takes over from ${resources[from].name} at ${clock.instant(at)}`);
}

/**
 * Says what happens in a row between its bars, unless it is idle.
 * @param {Schedule} schedule
 * @param {Row} row
 * @param {number} t
 * @returns {Details | null}
 */
function gapDetails(schedule, row, t) {
  const {shop} = schedule;
  const {kind, index} = row;
  switch (kind) {
    case 'material': return stockDetails(schedule, index, t);
    case 'crew': return crewDetails(schedule, index, t) ?? stopDetails(shop, shop.resources[index], 'Away', t);
    case 'resource': return stopDetails(shop, shop.resources[index], 'Away', t);
    case 'machine': return index >= shop.machines.length ? null :
      heldDetails(schedule, row, t) ?? stopDetails(shop, shop.machines[index], 'Downtime', t) ??
      changeoverDetails(schedule, row, t);
    default: return null;
  }
}

/**
 * @param {Shop} shop
 * @param {number} start
 * @param {number} end
 * @returns {DetailRows}
 */
function periodRows({clock}, start, end) {
  return [['Start', clock.instant(start)], ['End', clock.instant(end)]];
}

/**
 * @param {Shop} shop
 * @param {CalendarData} owner
 * @param {string} down What its downtime is called.
 * @param {number} t
 * @returns {Details | null}
 */
function stopDetails(shop, {name, downtime = [], stops = []}, down, t) {
  for (const [title, spans] of /** @type {const} */ ([[down, downtime], ['Off shift', stops]])) {
    const next = firstIndex(spans.length, i => spans[i] > t);
    if (next % 2 === 1) return {title: `${title}: ${name}`, rows: periodRows(shop, spans[next - 1], spans[next])};
  }
  return null;
}

/**
 * @param {Schedule} schedule
 * @param {Row} row
 * @param {number} t
 * @returns {Details | null}
 */
function heldDetails(schedule, {bars}, t) {
  const next = bars.indexAt(t);
  for (const op of [bars.ops[next - 1], bars.ops[next]]) {
    const held = schedule.occupations.get(op);
    if (!held || t < held.from || t >= held.free) continue;
    /** @type {[string, number, number]} */
    const [what, start, end] = t < schedule.start[op] ? ['Taken for', held.from, schedule.start[op]] :
      t < held.until ? ['Held by', schedule.end[op], held.until] : ['Teardown after', held.until, held.free];
    return {title: `${what} ${schedule.title(op)}`, rows: periodRows(schedule.shop, start, end)};
  }
  return null;
}

/**
 * @param {Schedule} schedule
 * @param {Row} row
 * @param {number} t
 * @returns {Details | null}
 */
function changeoverDetails(schedule, {bars}, t) {
  const {shop, changeoverStart: start, changeoverEnd: end} = schedule;
  const op = bars.ops[bars.indexAt(t)];
  if (op === undefined || t < start[op] || t >= end[op]) return null;
  return {
    title: `Changeover to ${schedule.kind(op).family}`,
    rows: [
      ...periodRows(shop, start[op], end[op]),
      ['Work', shop.clock.duration(schedule.changeoverWork[op])],
      ['With', listed(schedule.attendants(op, true))],
    ],
  };
}
