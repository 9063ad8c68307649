/** What all schedules of the page share. */
class Shop {
  /** @param {ShopData} data */
  constructor(data) {
    this.data = data;
    this.clock = new Clock(data);
    this.jobs = data.jobs;
    this.machines = data.machines;
    this.resources = data.resources;
    this.materials = data.materials ?? [];
    this.families = data.families ?? [];
    this.labels = data.labels ?? [];
    this.operationLabels = data.operationLabels ?? [];
    this.hasDueDates = data.jobs.some(job => job.due !== undefined);
    this.hasDeadlines = data.jobs.some(job => job.deadline !== undefined);
    this.hasQuantities = data.jobs.some(job => job.quantity);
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

  /** @param {number} job */
  deadline(job) {
    const {deadline, deadlineDay} = this.jobs[job];
    return deadlineDay ?? (deadline === undefined ? '' : this.clock.instant(deadline));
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
