/**
 * @typedef {{kind: 'machine' | 'resource', index: number}} Owner
 * @typedef {{op: number, start: number, end: number, what: string, partners: string, notes: string[]}} Task
 */

/** A machine's or a person's work on one day, or on all. While it is open, it is all that the page shows and prints. */
class WorkList {
  /**
   * @param {Shop} shop
   * @param {() => Schedule} shown
   */
  constructor(shop, shown) {
    this.shop = shop;
    this.shown = shown;
    this.ownerSelect = byId('list-owner', HTMLSelectElement);
    this.daySelect = byId('list-day', HTMLSelectElement);
    /** @type {Owner[]} */
    this.owners = [
      ...shop.machines.map((_, index) => ({kind: /** @type {const} */ ('machine'), index})),
      ...shop.resources.map((_, index) => ({kind: /** @type {const} */ ('resource'), index})),
    ];
    /** @type {Table | null} */
    this.table = null;
    this.daySelect.labels[0].hidden = !shop.clock.dates;
    part('list-print').addEventListener('click', () => print());
  }

  /**
   * Returns an owner's index among all, as show takes it.
   * @param {Owner} owner
   */
  indexOf({kind, index}) {
    return kind === 'machine' ? index : this.shop.machines.length + index;
  }

  /** @param {Owner} owner */
  name({kind, index}) {
    return (kind === 'machine' ? this.shop.machines : this.shop.resources)[index].name;
  }

  /**
   * @param {number} index Of the owner, or -1 to close the list.
   * @param {string} day As an ISO date, or nothing for all.
   */
  show(index, day) {
    const owner = this.owners[index];
    const {clock} = this.shop;
    document.body.classList.toggle('listing', Boolean(owner));
    this.table = null;
    if (!owner) return;
    if (this.ownerSelect.length === 0) {
      for (const each of this.owners) this.ownerSelect.add(new Option(this.name(each)));
    }
    this.ownerSelect.selectedIndex = index;
    const all = (owner.kind === 'machine' ? machineTasks : resourceTasks)(this.shown(), owner.index);
    const daysOf = all.map(({start, end}) => clock.days(start, end));
    const days = [...new Set([...daysOf.flat(), day])].filter(Boolean).sort();
    this.daySelect.replaceChildren(new Option('All days', ''), ...days.map(each => new Option(dayName(each), each)));
    this.daySelect.value = day;
    const tasks = all.filter((_, i) => !day || daysOf[i].includes(day));
    part('list-title').textContent = day ? `${this.name(owner)} · ${dayName(day)}` : this.name(owner);
    part('list-empty').hidden = tasks.length > 0;
    this.table = new Table(part('list'), this.columns(owner, tasks, day), 100);
    this.table.show(indexes(tasks.length));
  }

  /**
   * Makes the columns, of which those are left out that no task fills.
   * @param {Owner} owner
   * @param {Task[]} tasks
   * @param {string} day
   * @returns {Column[]}
   */
  columns(owner, tasks, day) {
    const {shop} = this;
    const schedule = this.shown();
    const when = (/** @type {number} */ t) => day ? shop.clock.timeOn(day, t) : shop.clock.instant(t);
    const labelled = (/** @type {Task} */ {op}) => schedule.job(op).labels?.filter(Boolean).join(' · ') ?? '';
    /** @type {[string, string, (task: Task) => string][]} */
    const columns = [
      ['From', 'time', task => when(task.start)],
      ['Until', 'time', task => when(task.end)],
      ['Order', 'order', task => schedule.job(task.op).name],
      ['Quantity', 'number', task => formatNumber(schedule.job(task.op).quantity ?? 0).replace(/^0$/, '')],
      ['Operation', 'text', task => task.what],
      ...shop.operationLabels.map((title, label) => /** @type {[string, string, (task: Task) => string]} */ (
        [title, 'text', task => schedule.kind(task.op).labels?.[label] ?? ''])),
      [owner.kind === 'machine' ? 'Who' : 'Where', 'text', task => task.partners],
      [shop.labels.join(' · '), 'text', labelled],
      ['Note', 'text', task => task.notes.filter(Boolean).join('; ')],
    ];
    return columns.filter(([, , text]) => tasks.some(text))
      .map(([title, className, text]) => ({title, className, cell: task => text(tasks[task])}));
  }
}

/**
 * Lists a machine's changeovers and operations.
 * @param {Schedule} schedule
 * @param {number} machine
 * @returns {Task[]}
 */
function machineTasks(schedule, machine) {
  const {clock} = schedule.shop;
  return [...schedule.queues[machine]].flatMap(op => {
    const {name, family, transfer} = schedule.kind(op);
    const [start, end, batch] = [schedule.start[op], schedule.end[op], schedule.batch(op)];
    const {from, until, free} = schedule.occupations.get(op) ?? {from: start, until: end, free: end};
    const notes = [
      schedule.stateOf.get(op)?.label ?? '',
      schedule.setupWork[op] > 0 ? `with ${clock.duration(schedule.setupWork[op])} setup` : '',
      batch.length > 1 ? `batch of ${batch.length}` : '',
      transfer ? `move on every ${formatNumber(transfer)} pieces` : '',
      from < start ? `taken from ${clock.instant(from)}` : '',
      until > end ? `held until ${clock.instant(until)}` : '',
      ...handoverNotes(schedule, op),
    ];
    const changeover = {
      op, start: schedule.changeoverStart[op], end: schedule.changeoverEnd[op], what: `Changeover to ${family}`,
      partners: schedule.attendants(op, true).join(', '), notes: [],
    };
    return [
      ...schedule.changeoverWork[op] > 0 ? [changeover] : [],
      {op, start, end, what: name, partners: schedule.attendants(op, false).join(', '), notes},
      ...free > until ? [{op, start: until, end: free, what: `Teardown after ${name}`, partners: '', notes: []}] : [],
    ];
  });
}

/**
 * Lists when a person, a crew or a tool is needed.
 * @param {Schedule} schedule
 * @param {number} resource
 * @returns {Task[]}
 */
function resourceTasks(schedule, resource) {
  const {shop} = schedule;
  return schedule.holds[resource].map(({op, start, end, amount, purpose}) => {
    const {name, family} = schedule.kind(op);
    const changeover = purpose === FOR_CHANGEOVER;
    const others = schedule.attendants(op, changeover).filter(other => other !== shop.resources[resource].name);
    const handovers = changeover ? [] : handoverNotes(schedule, op);
    const notes = [
      schedule.stateOf.get(op)?.label ?? '',
      changeover ? '' : PURPOSES[purpose],
      amount > 1 ? `${amount} of them` : '',
      others.length > 0 && handovers.length === 0 ? `with ${others.join(', ')}` : '',
      ...handovers,
    ];
    const what = changeover ? `Changeover to ${family}` : name;
    return {op, start, end, what, partners: shop.machineName(schedule.machine[op]), notes};
  });
}
