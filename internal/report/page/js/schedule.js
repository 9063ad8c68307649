/** What a person or a tool is taken for, in the order of analysis.Purpose. */
const PURPOSES = ['', 'setup only', 'changeover'];
const FOR_CHANGEOVER = 2;

/**
 * @typedef {{op: number, resource: number, start: number, end: number, amount: number, purpose: number}} Hold
 * @typedef {{op: number, machine: number, start: number, end: number}} Move Where the earlier plan had an operation.
 * @typedef {{from: number, until: number, free: number}} Occupation When a machine is taken, left, and torn down.
 * @typedef {{op: number, at: number, from: number, to: number}} Handover
 * @typedef {{at: number, op: number, amount: number, level: number}} StockChange Its op is -1 for a receipt.
 */

/** One schedule, unpacked into arrays by operation. */
class Schedule {
  /**
   * @param {Shop} shop
   * @param {ScheduleData} data
   */
  constructor(shop, data) {
    this.shop = shop;
    this.data = data;
    this.work = data.work ?? shop.data.work;
    this.size = this.work.operations.length;
    const familyIndex = new Map(shop.families.map((family, index) => [family, index]));
    this.familyOfKind = this.work.kinds.map(kind => familyIndex.get(kind.family) ?? -1);
    this.jobOf = new Int32Array(this.size);
    const all = Int32Array.from(this.jobOf.keys());
    let next = 0;
    /** Each job's operations. */
    this.steps = this.work.sizes.map((size, job) => {
      this.jobOf.fill(job, next, next + size);
      next += size;
      return all.subarray(next - size, next);
    });
    this.partsOf = groupBy(chunks(this.work.parts ?? [], 2), ([job]) => job);

    const times = () => new Float64Array(this.size);
    this.start = times();
    this.end = times();
    this.pause = times();
    this.changeoverStart = times();
    this.changeoverEnd = times();
    this.changeoverWork = times();
    this.setupEnd = times();
    this.setupWork = times();
    /** The queue of each operation. */
    this.machine = new Int32Array(this.size);
    /** @type {Map<number, Occupation>} Of the operations that keep their machine longer than they run. */
    this.occupations = new Map();
    this.queues = data.queues.map((queue, machine) => this.unpack(queue, machine));

    /** @type {Hold[][]} */
    this.holds = data.workLists.map(({holds = []}, resource) => chunks(holds, 5)
      .map(([op, start, length, amount, purpose]) => ({op, resource, start, end: start + length, amount, purpose})));
    this.holdsOf = groupBy(this.holds.flat().sort((a, b) => a.start - b.start), hold => hold.op);
    /** @type {Handover[]} */
    const handovers = chunks(data.handovers ?? [], 4).map(([op, at, from, to]) => ({op, at, from, to}));
    this.handoversOf = groupBy(handovers, handover => handover.op);
    /** @type {StockChange[][]} */
    this.stocks = (data.stocks ?? []).map(({changes = []}) => chunks(changes, 4)
      .map(([at, op, amount, level]) => ({at, op, amount, level})));
    const flows = this.stocks.flatMap((changes, material) => changes.map(change => ({...change, material})));
    this.flowsOf = groupBy(flows, flow => flow.op);

    /** @type {Move[]} */
    this.moves = chunks(data.moved ?? [], 4)
      .map(([op, machine, start, length]) => ({op, machine, start, end: start + length}))
      .sort((a, b) => a.start - b.start);
    this.moveOf = new Map(this.moves.map(move => [move.op, move]));
    /** The earlier plan's end of the operations that kept their start, and end later. */
    this.slipped = new Map(chunks(data.slipped ?? [], 2).map(([op, end]) => [op, end]));
    /** What a replanning did with each operation, unless it left it as it was. */
    this.stateOf = new Map(data.states?.flatMap(state => state.operations.map(op => [op, state])));

    this.critical = new Uint8Array(this.size);
    for (const op of data.critical) this.critical[op] = 1;
    this.begin = this.steps.map(ops => Array.from(ops).reduce((t, op) => Math.min(t, this.start[op]), Infinity));
    this.completion = this.steps.map(ops => Array.from(ops).reduce((t, op) => Math.max(t, this.end[op]), 0));
    this.tardiness = shop.jobs.map((job, index) => Math.max(0, this.completion[index] - (job.due ?? Infinity)));
    this.makespan = this.completion.reduce((a, b) => Math.max(a, b), 0);
    /** When the last machine is free. */
    this.finish = [...this.occupations.values()].reduce((latest, {free}) => Math.max(latest, free), this.makespan);
    /** The end of this plan or of the earlier one. */
    this.horizon = this.moves.reduce((latest, move) => Math.max(latest, move.end), this.finish);
    /** @type {Map<string, Row[]>} */
    this.views = new Map();
  }

  /**
   * @param {QueueData} queue
   * @param {number} machine
   */
  unpack({turns = [], pauses = [], changeovers = [], setups = [], held = []}, machine) {
    const ops = new Int32Array(turns.length / 3);
    for (let i = 0, free = 0; i < turns.length; i += 3) {
      const op = ops[i / 3] = turns[i];
      this.machine[op] = machine;
      this.start[op] = free + turns[i + 1];
      free = this.end[op] = this.start[op] + turns[i + 2];
    }
    for (const [op, pause] of chunks(pauses, 2)) this.pause[op] = pause;
    for (const [op, start, length, work] of chunks(changeovers, 4)) {
      this.changeoverStart[op] = start;
      this.changeoverEnd[op] = start + length;
      this.changeoverWork[op] = work;
    }
    for (const [op, length, work] of chunks(setups, 3)) {
      this.setupEnd[op] = this.start[op] + length;
      this.setupWork[op] = work;
    }
    for (const [op, from, until, free] of chunks(held, 4)) this.occupations.set(op, {from, until, free});
    return ops;
  }

  /** @param {number} op */
  kind(op) {
    return this.work.kinds[this.work.operations[op]];
  }

  /** @param {number} op */
  family(op) {
    return this.familyOfKind[this.work.operations[op]];
  }

  /** @param {number} op */
  job(op) {
    return this.shop.jobs[this.jobOf[op]];
  }

  /** @param {number} op */
  title(op) {
    return `${this.job(op).name} · ${this.kind(op).name}`;
  }

  /** @param {number} op */
  isLate(op) {
    return this.tardiness[this.jobOf[op]] > 0;
  }

  /**
   * @param {string} view
   * @returns {Row[]}
   */
  rows(view) {
    const rows = this.views.get(view) ?? rowsOf(this, view);
    this.views.set(view, rows);
    return rows;
  }

  /**
   * Returns the operations of an operation's batch, or just itself.
   * @param {number} op
   */
  batch(op) {
    if (!this.shop.machines[this.machine[op]]?.batches) return [op];
    const queue = this.queues[this.machine[op]];
    const first = firstIndex(queue.length, k => this.start[queue[k]] >= this.start[op]);
    const members = [];
    for (let i = first; this.start[queue[i]] === this.start[op]; i++) {
      if (this.end[queue[i]] === this.end[op]) members.push(queue[i]);
    }
    return members;
  }

  /**
   * Returns a job, its parts, and theirs.
   * @param {number} job
   */
  withParts(job) {
    const jobs = new Set([job]);
    for (const member of jobs) for (const [, part] of this.partsOf.get(member) ?? []) jobs.add(part);
    return jobs;
  }

  /**
   * Names who works on an operation, or on the changeover before it.
   * @param {number} op
   * @param {boolean} changeover
   */
  attendants(op, changeover) {
    const holds = (this.holdsOf.get(op) ?? []).filter(hold => (hold.purpose === FOR_CHANGEOVER) === changeover);
    return [...new Set(holds.map(hold => this.shop.resources[hold.resource].name))];
  }

  /** @param {Iterable<number>} ops */
  byStart(ops) {
    return [...ops].sort((a, b) => this.start[a] - this.start[b] || a - b);
  }
}
