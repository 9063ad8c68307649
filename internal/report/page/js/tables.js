/** The parts of a machine's or a resource's time, in the order of QueueData.use. */
const USES = [
  {label: 'Work', css: 'background: #5b9bd5'},
  {label: 'Setup', css: `background: ${SETUP}`},
  {label: 'Idle', css: 'background: #fff; box-shadow: inset 0 0 0 1px #b9c1cc'},
  {label: 'Downtime', css: HATCH_CSS},
  {label: 'Off shift', css: `background: ${DIMMED}`},
];

/**
 * @param {Shop} shop
 * @param {() => Schedule} shown
 * @param {(job: number) => void} follow
 */
function orderTable(shop, shown, follow) {
  const {jobs, clock, routes} = shop;
  const instant = (/** @type {number} */ t) => clock.instant(t);
  /** @type {Column[]} */
  const columns = [{title: 'Order', className: 'name', key: job => jobs[job].name, cell: job => button(jobs[job].name, () => follow(job))}];
  columns.push(...shop.labels.map((title, label) => textColumn(title, job => jobs[job].labels?.[label] ?? '')));
  if (jobs.some(job => job.weight !== 1)) columns.push(numberColumn('Weight', job => jobs[job].weight, formatNumber));
  if (jobs.some(job => job.release)) columns.push(numberColumn('Release', job => jobs[job].release ?? 0, instant));
  columns.push(numberColumn('Start', job => shown().start[routes[job][0]], instant), numberColumn('End', job => shown().completion[job], instant));
  if (shop.hasDeadlines) columns.push(numberColumn('Deadline', job => jobs[job].deadline ?? Infinity, instant));
  if (!shop.hasDueDates) {
    columns.push(numberColumn('Flow time', job => shown().completion[job] - (jobs[job].release ?? 0), t => clock.elapsed(t)));
    return new Table('orders', columns, 20);
  }
  columns.push(
    {title: 'Due', className: 'number', key: job => jobs[job].due ?? Infinity, cell: job => shop.due(job)},
    numberColumn('Late by', job => shown().tardiness[job], t => t > 0 ? element('span', 'late', clock.elapsed(t)) : ''),
    {title: 'Why it is late', className: 'reasons', cell: job => shown().data.reasons[job]});
  const table = new Table('orders', columns, 10);
  table.sort(columns.length - 2, true);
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
  return new Table(id, [
    ...names,
    numberColumn('Busy', item => useOf(item).busy, formatPercent),
    {title: 'Time until the plan ends', className: 'wide', cell: bar},
    numberColumn('Operations', item => useOf(item).operations, String),
  ], 12);
}

/**
 * @param {Shop} shop
 * @param {() => Schedule} shown
 */
function machineTable({machines, clock}, shown) {
  return useTable('machines', [textColumn('Machine', machine => machines[machine].name)], clock,
    machine => ({...shown().data.queues[machine], operations: shown().queues[machine].length}));
}

/**
 * @param {Shop} shop
 * @param {() => Schedule} shown
 */
function resourceTable({resources, clock}, shown) {
  const names = [textColumn('Name', resource => resources[resource].name)];
  if (resources.some(({skills}) => skills)) names.push(textColumn('Skills', resource => resources[resource].skills ?? ''));
  if (resources.some(({capacity}) => capacity > 1)) names.push(numberColumn('How many', resource => resources[resource].capacity, String));
  return useTable('resources', names, clock,
    resource => ({...shown().data.workLists[resource], operations: new Set(shown().holds[resource].map(hold => hold.op)).size}));
}

/** @param {Schedule} schedule */
function showCauses({data: {causes = []}, shop, makespan}) {
  const longest = Math.max(...causes.map(cause => cause.time));
  const share = (/** @type {number} */ i) => formatPercent(causes[i].time / makespan);
  new Table('causes', [
    {title: 'The critical path goes to', className: 'prose', cell: i => causes[i].label},
    {title: 'Time', className: 'number', cell: i => shop.clock.duration(causes[i].time)},
    {title: 'Share', className: 'number', cell: share},
    {title: '', className: 'gauge', cell: i => stackedBar([{label: share(i), css: USES[0].css, share: causes[i].time / longest}])},
  ], causes.length).show(indexes(causes.length));
}
