/** Bars in order of time. Those of a batch have the same start and end; no others overlap. */
class Bars {
  /**
   * @param {ArrayLike<number>} ops
   * @param {(index: number) => number} start
   * @param {(index: number) => number} end
   */
  constructor(ops, start, end) {
    this.ops = Int32Array.from(ops);
    this.start = Float64Array.from(this.ops, (_, i) => start(i));
    this.end = Float64Array.from(this.ops, (_, i) => end(i));
  }

  /**
   * Returns the index of the first bar that has not ended before t.
   * @param {number} t
   */
  indexAt(t) {
    return firstIndex(this.ops.length, i => this.end[i] >= t);
  }

  /**
   * Returns the operation that is nearest to t and its own nearest instant; or -1 where there is none.
   * @param {number} t
   */
  nearest(t) {
    const index = this.indexAt(t);
    const ahead = index < this.ops.length ? Math.max(t, this.start[index]) : Infinity;
    const behind = index > 0 ? this.end[index - 1] : -Infinity;
    return t - behind < ahead - t ? {op: this.ops[index - 1], at: behind} : {op: this.ops[index] ?? -1, at: ahead};
  }
}

/**
 * A row of the chart. A crew is a resource of which there are several: it has a load in place of bars.
 * @typedef {object} Row
 * @property {'machine' | 'resource' | 'crew' | 'job'} kind
 * @property {number} index Of the queue, the resource or the job.
 * @property {string} name
 * @property {Bars} bars
 * @property {Move[]} moves The operations that the earlier plan had elsewhere in this row, by their start then.
 */

/**
 * @param {Schedule} schedule
 * @param {string} view
 * @returns {Row[]}
 */
function rowsOf(schedule, view) {
  const {shop} = schedule;
  const barsOf = (/** @type {Int32Array} */ ops) => new Bars(ops, i => schedule.start[ops[i]], i => schedule.end[ops[i]]);
  /** @type {(rows: Row[], rowOf: (move: Move) => number) => Row[]} */
  const withMoves = (rows, rowOf) => {
    for (const move of schedule.moves) rows[rowOf(move)]?.moves.push(move);
    return rows;
  };
  switch (view) {
    case 'all':
      return [
        ...schedule.rows('machine').slice(0, shop.machines.length), ...schedule.rows('resource'), ...schedule.rows('machine').slice(shop.machines.length),
      ];
    case 'job':
      return withMoves(shop.routes.map((route, index) => ({kind: 'job', index, name: shop.jobs[index].name, bars: barsOf(route), moves: []})),
        move => shop.jobOf[move.op]);
    case 'resource':
      return shop.resources.map(({name, capacity}, index) => {
        const holds = capacity > 1 ? [] : schedule.holds[index];
        const bars = new Bars(holds.map(hold => hold.op), i => holds[i].start, i => holds[i].end);
        return {kind: capacity > 1 ? 'crew' : 'resource', index, name: capacity > 1 ? `${name} (${capacity})` : name, bars, moves: []};
      });
    default:
      return withMoves(schedule.queues.map((queue, index) => ({kind: 'machine', index, name: shop.machineName(index), bars: barsOf(queue), moves: []})),
        move => move.machine < 0 ? Math.max(schedule.machine[move.op], shop.machines.length) : move.machine);
  }
}

/**
 * Returns the row that shows an operation, or -1. Of several it is the one where it was selected, or else the first.
 * @param {Scene} scene
 * @param {number} op
 */
function rowOf({schedule, view, selectedRow}, op) {
  const rows = schedule.rows(view);
  if (rows[selectedRow]?.bars.ops.includes(op)) return selectedRow;
  if (view === 'resource') return rows.findIndex(row => row.bars.ops.includes(op));
  return view === 'job' ? schedule.shop.jobOf[op] : queueRow(schedule, view, op);
}

/**
 * Returns the row of an operation's machine. The rows of operations that need none come after the resources.
 * @param {Schedule} schedule
 * @param {string} view
 * @param {number} op
 */
function queueRow({machine, shop}, view, op) {
  return machine[op] + (view === 'all' && machine[op] >= shop.machines.length ? shop.resources.length : 0);
}
