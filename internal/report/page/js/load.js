const PERIODS_A_SHEET = 21;

/**
 * Shows load against capacity, a row for each work centre and skill. On paper, the periods are cut into several tables.
 * @param {Schedule} schedule
 * @param {boolean} printing
 */
function showLoad({data: {load}, shop: {clock}}, printing) {
  part('load-list').hidden = !load;
  if (!load) return;
  const {periods, pools} = load;
  part('load-title').textContent = `Load against capacity, by ${load.period}`;
  part('load-note').textContent = load.note;
  /** @type {(title: string, of: (values: number[]) => number) => Column} */
  const column = (title, of) => ({
    title, className: 'load',
    key: pool => of(pools[pool].taken) / of(pools[pool].capacity) || 0,
    cell: pool => loadCell(of(pools[pool].taken), of(pools[pool].capacity), load.full, clock),
  });
  /** @type {Column} */
  const name = {title: 'Work centre or skill', className: 'name', key: pool => pools[pool].name, cell: pool =>
    element('span', pool === load.bottleneck ? 'late' : '', pools[pool].name,
      element('small', '', pools[pool].members))};
  const total = column('In all', values => values.reduce((a, b) => a + b, 0));
  const columns = periods.map((title, period) => column(title, values => values[period]));
  const width = printing ? PERIODS_A_SHEET : columns.length;
  part('load').replaceChildren(...multiples(0, columns.length - 1, width, 0).map(first => {
    const place = element('div', '');
    const table = new Table(place, [name, total, ...columns.slice(first, first + width)], 15);
    table.show(indexes(pools.length));
    table.setPrinting(printing);
    return place;
  }));
}

/**
 * @param {number} taken
 * @param {number} capacity
 * @param {number} full The share from which it counts as full.
 * @param {Clock} clock
 */
function loadCell(taken, capacity, full, clock) {
  if (capacity === 0) return '';
  const share = taken / capacity;
  const unit = clock.dates ? 3600 / clock.secondsPerTick : clock.scale;
  const [load, room] = [taken, capacity].map(t => formatNumber(Math.round(10 * t / unit) / 10));
  const amounts = element('small', '', `${load}/${room}${clock.dates ? ' h' : ''}`);
  const cell = element('div', share >= full ? 'full' : '', `${Math.floor(100 * share)}%`, amounts);
  cell.style.setProperty('--share', `${100 * share}%`);
  return cell;
}
