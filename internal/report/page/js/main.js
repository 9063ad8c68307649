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
    this.orders = orderTable(shop, () => this.schedule, job => this.follow(job));
    this.machines = machineTable(shop, () => this.schedule);
    this.pareto = search.points.length > 0 ? new Pareto(search, index => this.choose(index)) : null;
    if (clock) part('zone').textContent = ` · times in ${clock.zone}`;
    part('gantt-note').hidden = !shop.machines.some(machine => machine.tooManyStops);
    showProgress(search);
    showSpread(search);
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
    if (!shop.hasDueDates) colour.querySelector('[value=lateness]')?.remove();
    if (shop.families.length === 0) colour.querySelector('[value=family]')?.remove();
    const apply = () => gantt.update({byJob: rows.value === 'job', colour: colour.value, critical: critical.checked});
    rows.addEventListener('change', () => {
      // Colouring by what the rows already show would say nothing.
      if (colour.value === rows.value) colour.value = rows.value === 'job' ? 'machine' : 'job';
    });
    for (const control of [rows, colour, critical]) control.addEventListener('change', apply);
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
    part('facts').replaceChildren(...[...schedule.data.facts, ...search.facts ?? []].map(({label, value, note}) =>
      element('div', '', element('dt', '', label), element('dd', 'value', value), element('dd', 'note', note))));
    part('verdict').textContent = schedule.data.verdict.join(' ');
    showCauses(schedule);
    gantt.update({schedule, selected: -1});
    gantt.fit();
    this.search(this.query.value);
    this.listOrders();
    this.machines.show(indexes(shop.machines.length));
    showLegend('use-legend', USES.filter((_, i) => schedule.data.queues.some(queue => queue.use[i] > 0)));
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

  /** @param {number} job */
  follow(job) {
    this.search(this.shop.jobs[job].name);
    part('schedule').scrollIntoView({block: 'start'});
    this.gantt.viewport.focus({preventScroll: true});
    this.gantt.reveal(this.shop.routes[job][0]);
  }

  listOrders() {
    const {jobs} = this.shop;
    const text = this.filter.value.trim().toLowerCase();
    this.orders.show(indexes(jobs.length).filter(job => jobs[job].name.toLowerCase().includes(text)));
  }

  /** @param {boolean} printing */
  setPrinting(printing) {
    for (const table of [this.orders, this.machines, this.pareto?.table]) table?.setPrinting(printing);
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
