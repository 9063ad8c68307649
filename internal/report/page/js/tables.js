/** The parts of a machine's time, in the order of QueueData.use. */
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
  if (jobs.some(job => job.weight !== 1)) columns.push(numberColumn('Weight', job => jobs[job].weight, formatNumber));
  if (jobs.some(job => job.release)) columns.push(numberColumn('Release', job => jobs[job].release ?? 0, instant));
  columns.push(numberColumn('Start', job => shown().start[routes[job][0]], instant), numberColumn('End', job => shown().completion[job], instant));
  if (!shop.hasDueDates) {
    columns.push(numberColumn('Flow time', job => shown().completion[job] - (jobs[job].release ?? 0), t => clock.duration(t)));
    return new Table('orders', columns, 20);
  }
  columns.push(
    numberColumn('Due', job => jobs[job].due ?? Infinity, instant),
    numberColumn('Late by', job => shown().tardiness[job], t => t > 0 ? element('span', 'late', clock.duration(t)) : ''),
    {title: 'Why it is late', className: 'reasons', cell: job => shown().data.reasons[job]});
  const table = new Table('orders', columns, 20);
  table.sort(columns.length - 2, true);
  return table;
}

/**
 * @param {Shop} shop
 * @param {() => Schedule} shown
 */
function machineTable(shop, shown) {
  const queue = (/** @type {number} */ machine) => shown().data.queues[machine];
  const bar = (/** @type {number} */ machine) => stackedBar(queue(machine).use.map((time, i) =>
    ({label: `${USES[i].label} ${shop.clock.duration(time)}`, css: USES[i].css, share: time / shown().makespan})));
  const table = new Table('machines', [
    {title: 'Machine', className: 'name', key: machine => shop.machines[machine].name, cell: machine => element('span', '', shop.machines[machine].name)},
    numberColumn('Busy', machine => queue(machine).busy, formatPercent),
    {title: 'Its time until the makespan', className: 'wide', cell: bar},
    numberColumn('Operations', machine => shown().queues[machine].length, String),
  ], 12);
  table.sort(1, true);
  return table;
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
