/** The problem, indexed by operation. */
class Shop {
  /** @param {ShopData} data */
  constructor(data) {
    this.data = data;
    this.clock = new Clock(data);
    this.jobs = data.jobs;
    this.machines = data.machines;
    this.size = data.operations.length;
    this.hasDueDates = data.jobs.some(job => job.due !== undefined);
    this.families = [...new Set(data.kinds.map(kind => kind.family))].filter(Boolean).sort();
    const familyIndex = new Map(this.families.map((family, index) => [family, index]));
    this.familyOfKind = data.kinds.map(kind => familyIndex.get(kind.family) ?? -1);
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
}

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
    this.setupStart = times();
    this.setupEnd = times();
    this.setupWork = times();
    this.machine = new Int32Array(shop.size);
    this.queues = data.queues.map((queue, machine) => this.unpack(queue, machine));
    this.critical = new Uint8Array(shop.size);
    for (const op of data.critical) this.critical[op] = 1;
    this.completion = shop.routes.map(route => this.end[route[route.length - 1]]);
    this.tardiness = shop.jobs.map((job, index) => Math.max(0, this.completion[index] - (job.due ?? Infinity)));
    this.makespan = this.completion.reduce((a, b) => Math.max(a, b), 0);
  }

  /**
   * @param {QueueData} queue
   * @param {number} machine
   */
  unpack({turns = [], pauses = [], setups = []}, machine) {
    const ops = new Int32Array(turns.length / 3);
    for (let i = 0, free = 0; i < turns.length; i += 3) {
      const op = ops[i / 3] = turns[i];
      this.machine[op] = machine;
      this.start[op] = free + turns[i + 1];
      free = this.end[op] = this.start[op] + turns[i + 2];
    }
    for (let i = 0; i < pauses.length; i += 2) this.pause[pauses[i]] = pauses[i + 1];
    for (let i = 0; i < setups.length; i += 4) {
      const op = setups[i];
      this.setupStart[op] = setups[i + 1];
      this.setupEnd[op] = setups[i + 1] + setups[i + 2];
      this.setupWork[op] = setups[i + 3];
    }
    return ops;
  }

  /**
   * Returns the operations of each row of a chart, in order of time.
   * @param {boolean} byJob
   * @returns {Int32Array[]}
   */
  rows(byJob) {
    return byJob ? this.shop.routes : this.queues;
  }

  /**
   * @param {number} op
   * @param {boolean} byJob
   */
  rowOf(op, byJob) {
    return byJob ? this.shop.jobOf[op] : this.machine[op];
  }

  /**
   * Returns the index in a row of the first operation that has not ended before t.
   * @param {Int32Array} row
   * @param {number} t
   */
  indexAt(row, t) {
    return firstIndex(row.length, i => this.end[row[i]] >= t);
  }

  /**
   * Returns a row's operation that is nearest to t, and how far from it; or -1 for an empty row.
   * @param {Int32Array} row
   * @param {number} t
   */
  nearest(row, t) {
    const index = this.indexAt(row, t);
    const ahead = index < row.length ? Math.max(0, this.start[row[index]] - t) : Infinity;
    const behind = index > 0 ? t - this.end[row[index - 1]] : Infinity;
    return behind < ahead ? {op: row[index - 1], distance: behind} : {op: row[index] ?? -1, distance: ahead};
  }

  /**
   * Marks the operations whose order, name, machine or family holds the text. An order's whole name finds only that order.
   * @param {string} query
   */
  find(query) {
    const {shop} = this;
    const text = query.trim().toLowerCase();
    if (!text) return null;
    const named = shop.jobs.map(job => job.name.trim().toLowerCase() === text);
    if (named.includes(true)) return Uint8Array.from(shop.jobOf, job => Number(named[job]));
    const holds = (/** @type {string} */ name) => name.toLowerCase().includes(text);
    const jobs = shop.jobs.map(job => holds(job.name));
    const machines = shop.machines.map(machine => holds(machine.name));
    const kinds = shop.data.kinds.map(kind => holds(kind.name) || holds(kind.family));
    return Uint8Array.from(shop.jobOf, (job, op) => Number(jobs[job] || machines[this.machine[op]] || kinds[shop.data.operations[op]]));
  }
}
