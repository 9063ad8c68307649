/** Ties the page's parts to the schedule on show. */
class Page {
  constructor() {
    this.shop = new Shop(JSON.parse(part('shop').textContent ?? ''));
    const {shop} = this;
    const {search, clock} = shop.data;
    this.schedule = this.load(0);
    this.query = byId('search', HTMLInputElement);
    this.filter = byId('order-filter', HTMLInputElement);
    this.gantt = new Gantt(this.schedule);
    this.input = new GanttInput(this.gantt, query => this.search(query));
    this.orders = orderTable(shop, () => this.schedule, job => this.follow(shop.routes[job][0]));
    this.machines = machineTable(shop, () => this.schedule);
    this.resources = resourceTable(shop, () => this.schedule);
    this.changes = new Changes(shop, () => this.schedule, op => this.follow(op));
    this.pareto = search.points.length > 1 ? new Pareto(search, shop.clock, index => this.choose(index)) : null;
    if (clock) part('zone').textContent = ` · times in ${clock.zone}`;
    part('gantt-note').hidden = ![...shop.machines, ...shop.resources].some(owner => owner.tooManyStops);
    part('machine-list').hidden = shop.machines.length === 0;
    part('resource-list').hidden = shop.resources.length === 0;
    showFacts('search-facts', search.facts ?? []);
    showProgress(search, shop.clock);
    showSpread(search, shop.clock);
  }

  /**
   * Parses a schedule only when it is shown.
   * @param {number} index
   */
  load(index) {
    return new Schedule(this.shop, JSON.parse(part(`schedule-${index}`).textContent ?? ''));
  }

  connectControls() {
    const {gantt, shop, query} = this;
    const [rows, colour, critical] = [byId('rows', HTMLSelectElement), byId('colour', HTMLSelectElement), byId('critical', HTMLInputElement)];
    const [earlier, fold] = [byId('earlier', HTMLInputElement), byId('fold', HTMLInputElement)];
    if (shop.resources.length === 0) rows.querySelectorAll('[value=all], [value=resource]').forEach(option => option.remove());
    critical.checked = shop.data.search.objective.label === 'Makespan';
    part('fold-control').hidden = !shop.data.folds;
    fold.addEventListener('change', () => gantt.fold(fold.checked));
    if (!shop.hasDueDates) colour.querySelector('[value=lateness]')?.remove();
    if (shop.families.length === 0) colour.querySelector('[value=family]')?.remove();
    const apply = () => gantt.update({view: rows.value, colour: colour.value, critical: critical.checked, earlier: earlier.checked, selectedRow: -1});
    rows.addEventListener('change', () => {
      // Colouring by what the rows already show would say nothing.
      if (colour.value === rows.value) colour.value = rows.value === 'job' ? 'machine' : 'job';
    });
    for (const control of [rows, colour, critical, earlier]) control.addEventListener('change', apply);
    earlier.addEventListener('change', () => gantt.pan(0));
    apply();

    query.addEventListener('input', () => {
      this.search(query.value);
      gantt.update({selected: -1});
    });
    query.addEventListener('keydown', event => { if (event.key === 'Enter') this.input.nextMatch(); });
    query.addEventListener('blur', hideDetails);
    this.filter.addEventListener('input', () => this.listOrders());
    part('show-first').addEventListener('click', () => this.choose(0));
    addEventListener('wheel', hideDetails);
    addEventListener('beforeprint', () => this.setPrinting(true));
    addEventListener('afterprint', () => this.setPrinting(false));
  }

  /** @param {number} index */
  choose(index) {
    this.schedule = this.load(index);
    this.show(index);
    part('facts').scrollIntoView({block: 'start'});
  }

  /** @param {number} index */
  show(index) {
    const {schedule, shop, gantt} = this;
    const {search} = shop.data;
    const point = search.points.findIndex(({schedule}) => schedule === index);
    part('shown').textContent = point >= 0 && search.points.length > 1 ? `· point ${point + 1} of ${search.points.length}` : '';
    part('show-first').hidden = index === 0;
    part('earlier-control').hidden = schedule.moves.length === 0;
    showFacts('facts', schedule.data.facts);
    part('notes').replaceChildren(...(schedule.data.notes ?? []).map(note => element('li', '', note)));
    part('verdict').textContent = schedule.data.verdict.join(' ');
    showCauses(schedule);
    gantt.update({schedule, selected: -1});
    gantt.fit();
    this.search(this.query.value);
    this.listOrders();
    this.machines.show(indexes(shop.machines.length));
    this.resources.show(indexes(shop.resources.length));
    showLegend('use-legend', USES.filter((_, i) => schedule.data.queues.some(({use}) => use[i] > 0)));
    showLegend('resource-legend', USES.filter((_, i) => schedule.data.workLists.some(({use}) => use[i] > 0)));
    this.changes.show();
    this.pareto?.mark(index);
  }

  /** @param {string} query */
  search(query) {
    if (this.query.value !== query) this.query.value = query;
    const matches = this.schedule.find(query);
    const count = matches?.reduce((sum, match) => sum + match, 0);
    part('matches').textContent = count === undefined ? '' : count === 1 ? '1 operation found' : `${count} operations found`;
    this.gantt.update({matches});
  }

  /**
   * Finds an operation in the chart, and picks out its order.
   * @param {number} op
   */
  follow(op) {
    this.search(this.shop.jobs[this.shop.jobOf[op]].name);
    part('schedule').scrollIntoView({block: 'start'});
    this.gantt.viewport.focus({preventScroll: true});
    this.gantt.reveal(op);
  }

  listOrders() {
    const {shop} = this;
    const text = this.filter.value.trim().toLowerCase();
    this.orders.show(indexes(shop.jobs.length).filter(job => shop.mentions(job, text)));
  }

  /** @param {boolean} printing */
  setPrinting(printing) {
    const tables = [this.orders, this.machines, this.resources, this.changes.moved, this.changes.started, this.pareto?.table];
    for (const table of tables) table?.setPrinting(printing);
    if (printing) this.gantt.print();
    else part('gantt-print').replaceChildren();
  }
}

function main() {
  const page = new Page();
  page.connectControls();
  page.show(0);
  // The canvas has no elements, so tests ask the page where its bars are.
  Object.assign(window, {page});
}
