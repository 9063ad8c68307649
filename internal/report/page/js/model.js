/** The problem, indexed by operation. */
class Shop {
  /** @param {ShopData} data */
  constructor(data) {
    this.data = data;
    this.clock = new Clock(data);
    this.jobs = data.jobs;
    this.machines = data.machines;
    this.resources = data.resources;
    this.labels = data.labels ?? [];
    this.size = data.operations.length;
    this.hasDueDates = data.jobs.some(job => job.due !== undefined);
    this.hasDeadlines = data.jobs.some(job => job.deadline !== undefined);
    this.families = [...new Set(data.kinds.map(kind => kind.family))].filter(Boolean).sort();
    const familyIndex = new Map(this.families.map((family, index) => [family, index]));
    this.familyOfKind = data.kinds.map(kind => familyIndex.get(kind.family) ?? -1);
    /** What a replanning took each started operation for. */
    this.progress = new Map(data.started?.flatMap(({label, operations}) => operations.map(op => [op, label])));
    this.jobOf = new Int32Array(this.size);
    const all = Int32Array.from(this.jobOf.keys());
    let next = 0;
    /** Each job's operations. */
    this.routes = data.jobs.map(({size}, job) => {
      this.jobOf.fill(job, next, next + size);
      next += size;
      return all.subarray(next - size, next);
    });
  }

  /** @param {number} op */
  kind(op) {
    return this.data.kinds[this.data.operations[op]];
  }

  /** @param {number} op */
  family(op) {
    return this.familyOfKind[this.data.operations[op]];
  }

  /** @param {number} op */
  title(op) {
    return `${this.jobs[this.jobOf[op]].name} · ${this.kind(op).name}`;
  }

  /** @param {number} queue Those past the machines hold the operations that need none. */
  machineName(queue) {
    return this.machines[queue]?.name ?? 'no machine';
  }

  /**
   * Returns a due date as the user wrote it, or nothing.
   * @param {number} job
   */
  due(job) {
    const {due, dueDay} = this.jobs[job];
    return dueDay ?? (due === undefined ? '' : this.clock.instant(due));
  }

  /**
   * Reports whether a job's name or one of its labels holds a text.
   * @param {number} job
   * @param {string} text In lower case.
   */
  mentions(job, text) {
    const {name, labels = []} = this.jobs[job];
    return [name, ...labels].some(value => value.toLowerCase().includes(text));
  }
}

/** @typedef {{op: number, start: number, end: number, amount: number}} Hold */
/** @typedef {{op: number, machine: number, start: number, end: number}} Move Where the earlier plan had an operation. */

/** One schedule, unpacked into arrays by operation. */
class Schedule {
  /**
   * @param {Shop} shop
   * @param {ScheduleData} data
   */
  constructor(shop, data) {
    this.shop = shop;
    this.data = data;
    const times = () => new Float64Array(shop.size);
    this.start = times();
    this.end = times();
    this.pause = times();
    this.changeoverStart = times();
    this.changeoverEnd = times();
    this.changeoverWork = times();
    this.setupEnd = times();
    this.setupWork = times();
    /** The queue of each operation. */
    this.machine = new Int32Array(shop.size);
    this.queues = data.queues.map((queue, machine) => this.unpack(queue, machine));
    /** @type {Hold[][]} */
    this.holds = data.workLists.map(({holds = []}) => chunks(holds, 4).map(([op, start, length, amount]) => ({op, start, end: start + length, amount})));
    /** @type {Map<number, Set<number>>} */
    this.resourcesOf = new Map();
    this.holds.forEach((holds, resource) => {
      for (const {op} of holds) this.resourcesOf.set(op, (this.resourcesOf.get(op) ?? new Set()).add(resource));
    });
    /** @type {Move[]} */
    this.moves = chunks(data.moved ?? [], 4).map(([op, machine, start, length]) => ({op, machine, start, end: start + length}));
    this.moves.sort((a, b) => a.start - b.start);
    this.moveOf = new Map(this.moves.map(move => [move.op, move]));
    this.critical = new Uint8Array(shop.size);
    for (const op of data.critical) this.critical[op] = 1;
    this.completion = shop.routes.map(route => this.end[route[route.length - 1]]);
    this.tardiness = shop.jobs.map((job, index) => Math.max(0, this.completion[index] - (job.due ?? Infinity)));
    this.makespan = this.completion.reduce((a, b) => Math.max(a, b), 0);
    /** The end of this plan or of the earlier one. */
    this.horizon = this.moves.reduce((latest, move) => Math.max(latest, move.end), this.makespan);
    /** @type {Map<string, Row[]>} */
    this.views = new Map();
  }

  /**
   * @param {QueueData} queue
   * @param {number} machine
   */
  unpack({turns = [], pauses = [], changeovers = [], setups = []}, machine) {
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
    return ops;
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
    const members = [];
    for (let i = firstIndex(queue.length, k => this.start[queue[k]] >= this.start[op]); this.start[queue[i]] === this.start[op]; i++) {
      if (this.end[queue[i]] === this.end[op]) members.push(queue[i]);
    }
    return members;
  }

  /**
   * Marks the operations whose order, label, name, machine, resource or family holds the text.
   * An order's whole name finds only that order.
   * @param {string} query
   */
  find(query) {
    const {shop} = this;
    const text = query.trim().toLowerCase();
    if (!text) return null;
    const named = shop.jobs.map(job => job.name.trim().toLowerCase() === text);
    if (named.includes(true)) return Uint8Array.from(shop.jobOf, job => Number(named[job]));
    const holds = (/** @type {string} */ name) => name.toLowerCase().includes(text);
    const jobs = shop.jobs.map((_, job) => shop.mentions(job, text));
    const machines = shop.machines.map(machine => holds(machine.name));
    const kinds = shop.data.kinds.map(kind => holds(kind.name) || holds(kind.family));
    const found = Uint8Array.from(shop.jobOf, (job, op) => Number(jobs[job] || machines[this.machine[op]] || kinds[shop.data.operations[op]]));
    shop.resources.forEach(({name}, resource) => {
      if (holds(name)) for (const {op} of this.holds[resource]) found[op] = 1;
    });
    return found;
  }
}
