/** The parts of a machine's or a resource's time, in the order of QueueData.use. */
const USES = [
  {label: 'Work', css: 'background: #5b9bd5'},
  {label: 'Setup', css: `background: ${SETUP}`},
  {label: 'Idle', css: 'background: #fff; box-shadow: inset 0 0 0 1px #b9c1cc'},
  {label: 'Downtime', css: HATCH_CSS},
  {label: 'Off shift', css: `background: ${DIMMED}`},
  {label: 'Held', css: `background: ${HELD}`},
];

/**
 * @param {Shop} shop
 * @param {() => Schedule} shown
 * @param {(job: number) => void} follow
 */
function orderTable(shop, shown, follow) {
  const {jobs, clock} = shop;
  const instant = (/** @type {number} */ t) => clock.instant(t);
  const late = (/** @type {number} */ t) => t > 0 ? element('span', 'late', clock.elapsed(t)) : '';
  const reasons = (/** @type {number} */ job) =>
    element('ul', '', ...shown().data.reasons[job].split('\n').filter(Boolean)
      .map(reason => element('li', '', reason)));
  /** @type {(title: string, key: (job: number) => number | undefined, cell: (job: number) => string) => Column} */
  const dateColumn = (title, key, cell) => ({title, className: 'number', key: job => key(job) ?? Infinity, cell});
  const start = numberColumn('Start', job => shown().begin[job], instant);
  /** @type {[unknown, Column][]} */
  const columns = [
    [true, linkColumn('Order', job => jobs[job].name, follow)],
    [shop.hasDueDates, numberColumn('Late by', job => shown().tardiness[job], late)],
    [shop.hasDueDates, {title: 'Why it is late', className: 'reasons', cell: reasons}],
    [shop.hasDueDates, dateColumn('Due', job => jobs[job].due, job => shop.due(job))],
    [!shop.hasDueDates, start],
    [true, numberColumn('End', job => shown().completion[job], instant)],
    [jobs.some(job => job.earlierEnd !== undefined),
      numberColumn('Against the earlier plan',
        job => shown().completion[job] - (jobs[job].earlierEnd ?? NaN), t => clock.shift(t))],
    [shop.hasDeadlines, dateColumn('Deadline', job => jobs[job].deadline, job => shop.deadline(job))],
    [shop.hasDueDates, start],
    [jobs.some(job => job.release), numberColumn('Release', job => jobs[job].release ?? 0, instant)],
    [!shop.hasDueDates,
      numberColumn('Flow time',
        job => Math.max(0, shown().completion[job] - (jobs[job].release ?? 0)), t => clock.elapsed(t))],
    [shop.hasQuantities, numberColumn('Quantity', job => jobs[job].quantity ?? Infinity, formatNumber)],
    [shown().work.routes, textColumn('Route', job => shown().work.routes?.[job] ?? '')],
    [jobs.some(job => job.weight !== 1), numberColumn('Weight', job => jobs[job].weight, formatNumber)],
  ];
  const table = new Table(part('orders'), [
    ...columns.filter(([useful]) => useful).map(([, column]) => column),
    ...shop.labels.map((title, label) => textColumn(title, job => jobs[job].labels?.[label] ?? '')),
  ], shop.hasDueDates ? 10 : 20);
  if (shop.hasDueDates) table.sort(1, true);
  return table;
}

/**
 * Makes a table of how machines or resources spend their time.
 * @param {string} id
 * @param {Column[]} names
 * @param {Clock} clock
 * @param {(item: number) => {use: number[], busy: number, operations: number}} useOf
 */
function useTable(id, names, clock, useOf) {
  const bar = (/** @type {number} */ item) => {
    const {use} = useOf(item);
    const total = use.reduce((a, b) => a + b, 0);
    return stackedBar(use.map((time, i) => ({label: `${USES[i].label} ${clock.duration(time)}`, css: USES[i].css, share: time / total})));
  };
  return new Table(part(id), [
    ...names,
    numberColumn('Busy', item => useOf(item).busy, formatPercent),
    {title: 'Time until the plan ends', className: 'wide', cell: bar},
    numberColumn('Operations', item => useOf(item).operations, String),
  ], 12);
}

/**
 * @param {Shop} shop
 * @param {() => Schedule} shown
 * @param {(owner: Owner) => void} openList
 */
function machineTable({machines, clock}, shown, openList) {
  const name = linkColumn('Machine', machine => machines[machine].name, index => openList({kind: 'machine', index}));
  return useTable('machines', [name], clock,
    machine => ({...shown().data.queues[machine], operations: shown().queues[machine].length}));
}

/**
 * @param {Shop} shop
 * @param {() => Schedule} shown
 * @param {(owner: Owner) => void} openList
 */
function resourceTable({resources, clock}, shown, openList) {
  const names = [linkColumn('Name', resource => resources[resource].name,
    index => openList({kind: 'resource', index}))];
  if (resources.some(({skills}) => skills)) names.push(textColumn('Skills', resource => resources[resource].skills ?? ''));
  if (resources.some(({capacity}) => capacity > 1)) names.push(numberColumn('How many', resource => resources[resource].capacity, String));
  return useTable('resources', names, clock,
    resource => ({...shown().data.workLists[resource], operations: new Set(shown().holds[resource].map(hold => hold.op)).size}));
}

/** @param {Schedule} schedule */
function showCauses({data: {causes = []}, shop, makespan}) {
  const longest = Math.max(...causes.map(cause => cause.time));
  const share = (/** @type {number} */ i) => formatPercent(causes[i].time / makespan);
  new Table(part('causes'), [
    {title: 'The critical path goes to', className: 'prose', cell: i => causes[i].label},
    {title: 'Time', className: 'number', cell: i => shop.clock.duration(causes[i].time)},
    {title: 'Share', className: 'number', cell: share},
    {title: '', className: 'gauge', cell: i => stackedBar([{label: share(i), css: USES[0].css, share: causes[i].time / longest}])},
  ], causes.length).show(indexes(causes.length));
}
