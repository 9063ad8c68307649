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
   * Returns the bar that is nearest to t, its operation and its own nearest instant. Without bars, the operation is -1.
   * @param {number} t
   */
  nearest(t) {
    const index = this.indexAt(t);
    const ahead = index < this.ops.length ? Math.max(t, this.start[index]) : Infinity;
    const behind = index > 0 ? this.end[index - 1] : -Infinity;
    const [bar, at] = t - behind < ahead - t ? [index - 1, behind] : [index, ahead];
    return {bar, op: this.ops[bar] ?? -1, at};
  }
}

/**
 * A row of the chart. A crew is a resource of which there are several:
 * like a material, it has a level in place of bars.
 * @typedef {object} Row
 * @property {'machine' | 'resource' | 'crew' | 'material' | 'job'} kind
 * @property {number} index Of the queue, the resource, the material or the job.
 * @property {string} name
 * @property {Bars} bars
 * @property {Hold[]} [holds] Those of a resource's bars.
 * @property {Move[]} moves The operations that the earlier plan had elsewhere in this row, by their start then.
 */

/**
 * @param {Schedule} schedule
 * @param {string} view
 * @returns {Row[]}
 */
function rowsOf(schedule, view) {
  const {shop} = schedule;
  /** @type {(ops: ArrayLike<number>) => Bars} */
  const barsOf = ops => new Bars(ops, i => schedule.start[ops[i]], i => schedule.end[ops[i]]);
  switch (view) {
    case 'all': {
      const [queues, machines] = [schedule.rows('machine'), shop.machines.length];
      return [...queues.slice(0, machines), ...schedule.rows('resource'),
        ...queues.slice(machines), ...schedule.rows('material')];
    }
    case 'job': {
      const moves = groupBy(schedule.moves, move => schedule.jobOf[move.op]);
      return schedule.steps.flatMap((ops, index) => lanes(schedule, ops).map((lane, i) =>
        ({kind: 'job', index, name: shop.jobs[index].name, bars: barsOf(lane),
          moves: i > 0 ? [] : moves.get(index) ?? []})));
    }
    case 'resource':
      return shop.resources.map(({name, capacity}, index) => {
        if (capacity > 1) return {kind: 'crew', index, name: `${name} (${capacity})`, bars: barsOf([]), moves: []};
        const holds = schedule.holds[index];
        const bars = new Bars(holds.map(hold => hold.op), i => holds[i].start, i => holds[i].end);
        return {kind: 'resource', index, name, bars, holds, moves: []};
      });
    case 'material':
      return shop.materials.map(({name}, index) => ({kind: 'material', index, name, bars: barsOf([]), moves: []}));
    default: {
      const moves = groupBy(schedule.moves,
        ({op, machine}) => machine < 0 ? Math.max(schedule.machine[op], shop.machines.length) : machine);
      return schedule.queues.map((queue, index) =>
        ({kind: 'machine', index, name: shop.machineName(index), bars: barsOf(queue), moves: moves.get(index) ?? []}));
    }
  }
}

/**
 * Spreads an order's operations over as few rows as keep them apart: they overlap with transfer batches or in parallel.
 * @param {Schedule} schedule
 * @param {Iterable<number>} ops
 */
function lanes(schedule, ops) {
  /** @type {number[][]} */
  const all = [];
  for (const op of schedule.byStart(ops)) {
    const free = all.find(lane => schedule.end[lane[lane.length - 1]] <= schedule.start[op]);
    if (free) free.push(op);
    else all.push([op]);
  }
  return all;
}

/**
 * Returns whose work list a row stands for, if anyone's.
 * @param {Shop} shop
 * @param {Row | undefined} row
 * @returns {Owner | null}
 */
function ownerOf(shop, row) {
  if (row?.kind === 'resource' || row?.kind === 'crew') return {kind: 'resource', index: row.index};
  return row?.kind === 'machine' && row.index < shop.machines.length ? {kind: 'machine', index: row.index} : null;
}

/**
 * Returns the row that shows an operation, or -1. Of several it is the one where it was selected, or else the first.
 * @param {Scene} scene
 * @param {number} op
 */
function rowOf({schedule, view, selectedRow}, op) {
  const rows = schedule.rows(view);
  if (rows[selectedRow]?.bars.ops.includes(op)) return selectedRow;
  if (view === 'all' || view === 'machine') return queueRow(schedule, view, op);
  return rows.findIndex(row => row.bars.ops.includes(op));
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
