/** How long, in milliseconds, the chart must rest before its stretch of time is saved. */
const SAVE_DELAY = 200;

/**
 * What the reader has chosen. It is kept in the browser's history, so Back and a reload bring it back.
 * @typedef {object} ViewState
 * @property {number} schedule
 * @property {Record<string, string | boolean>} controls By id.
 * @property {[number, number] | null} stretch The instants in view, unless that is the whole plan.
 * @property {number} owner Whose work list is open, or -1.
 * @property {string} day
 */

/** Ties the page's parts to the schedule on show. */
class Page {
  constructor() {
    this.shop = new Shop(JSON.parse(part('shop').textContent ?? ''));
    const {shop} = this;
    const {search, clock} = shop.data;
    const shown = () => this.schedule;
    this.index = 0;
    this.schedule = this.load(0);
    this.owner = -1;
    this.day = '';
    this.saving = 0;
    this.query = byId('search', HTMLInputElement);
    this.filter = byId('order-filter', HTMLInputElement);
    this.rows = byId('rows', HTMLSelectElement);
    this.colour = byId('colour', HTMLSelectElement);
    this.critical = byId('critical', HTMLInputElement);
    this.earlier = byId('earlier', HTMLInputElement);
    this.fold = byId('fold', HTMLInputElement);
    this.controls = [this.query, this.filter, this.rows, this.colour, this.critical, this.earlier, this.fold];
    this.gantt = new Gantt(this.schedule, () => this.saveSoon());
    this.input = new GanttInput(this.gantt, query => this.search(query), owner => this.openList(owner));
    this.workList = new WorkList(shop, shown);
    this.orders = orderTable(shop, shown, job => this.followOrder(job));
    this.machines = machineTable(shop, shown, owner => this.openList(owner));
    this.resources = resourceTable(shop, shown, owner => this.openList(owner));
    this.materials = materialTable(shop, shown);
    this.changes = new Changes(shop, shown, op => this.follow(op));
    this.pareto = search.points.length > 1 ? new Pareto(search, shop.clock, index => this.choose(index)) : null;
    if (clock) part('zone').textContent = ` · times in ${clock.zone}`;
    part('gantt-note').hidden = ![...shop.machines, ...shop.resources].some(owner => owner.tooManyStops);
    part('machine-list').hidden = shop.machines.length === 0;
    part('resource-list').hidden = shop.resources.length === 0;
    part('material-list').hidden = shop.materials.length === 0;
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

  /** Leaves the controls that mean something for this shop. */
  trimControls() {
    const {shop, rows, colour} = this;
    /** @type {[HTMLSelectElement, string, unknown][]} */
    const options = [
      [rows, 'all', shop.resources.length + shop.materials.length], [rows, 'resource', shop.resources.length],
      [rows, 'material', shop.materials.length], [colour, 'state', this.schedule.data.states],
      [colour, 'lateness', shop.hasDueDates], [colour, 'family', shop.families.length],
    ];
    for (const [select, value, useful] of options) if (!useful) select.querySelector(`[value=${value}]`)?.remove();
    this.critical.checked = shop.data.search.objective.label === 'Makespan';
    part('fold-control').hidden = !shop.data.folds;
  }

  connectControls() {
    const {query, rows, colour, workList} = this;
    rows.addEventListener('change', () => {
      // Colouring by what the rows already show would say nothing.
      if (colour.value === rows.value) colour.value = rows.value === 'job' ? 'machine' : 'job';
    });
    for (const control of [rows, colour, this.critical, this.earlier, this.fold]) {
      control.addEventListener('change', () => this.applyControls());
    }
    query.addEventListener('input', () => {
      this.search(query.value);
      this.input.goToFirstMatch(query.value);
    });
    query.addEventListener('keydown', event => { if (event.key === 'Enter') this.input.nextMatch(); });
    query.addEventListener('blur', hideDetails);
    this.filter.addEventListener('input', () => this.listOrders());
    for (const control of this.controls) control.addEventListener('change', () => this.save());
    for (const select of [workList.ownerSelect, workList.daySelect]) {
      select.addEventListener('change', () => {
        this.showList(workList.ownerSelect.selectedIndex, workList.daySelect.value);
        this.save();
      });
    }
    part('open-list').addEventListener('click', () => this.openList(workList.owners[0]));
    part('open-list').hidden = workList.owners.length === 0;
    part('list-close').addEventListener('click', () => history.back());
    part('late-more').addEventListener('click', () => part('order-list').scrollIntoView({block: 'start'}));
    part('show-first').addEventListener('click', () => this.choose(0));
    addEventListener('wheel', hideDetails);
    addEventListener('popstate', () => this.restore());
    addEventListener('beforeprint', () => this.setPrinting(true));
    addEventListener('afterprint', () => this.setPrinting(false));
  }

  applyControls() {
    this.gantt.update({
      view: this.rows.value, colour: this.colour.value, critical: this.critical.checked, earlier: this.earlier.checked,
      selectedRow: -1,
    });
    this.gantt.fold(this.fold.checked);
  }

  /** @returns {ViewState} */
  get state() {
    const controls = Object.fromEntries(this.controls.map(control =>
      [control.id, isCheckbox(control) ? control.checked : control.value]));
    return {schedule: this.index, controls, stretch: this.gantt.stretch, owner: this.owner, day: this.day};
  }

  save() {
    clearTimeout(this.saving);
    history.replaceState(this.state, '');
  }

  saveSoon() {
    clearTimeout(this.saving);
    this.saving = setTimeout(() => this.save(), SAVE_DELAY);
  }

  /** Shows what the history holds. The file may have been written anew since, so nothing of it is taken for granted. */
  restore() {
    /** @type {ViewState} */
    const {schedule, controls, stretch, owner, day} = history.state ?? {...this.state, stretch: null, owner: -1};
    for (const control of this.controls) {
      const value = controls[control.id];
      if (isCheckbox(control)) control.checked = value === true;
      else control.value = String(value ?? '');
      if (control instanceof HTMLSelectElement && control.selectedIndex < 0) control.selectedIndex = 0;
    }
    this.applyControls();
    this.show(document.getElementById(`schedule-${schedule}`) ? schedule : 0);
    this.gantt.stretch = stretch;
    this.showList(owner, day);
  }

  /** @param {Owner} owner */
  openList(owner) {
    this.save();
    hideDetails();
    history.pushState(null, '');
    this.showList(this.workList.indexOf(owner), this.day);
    this.save();
    scrollTo(0, 0);
    this.workList.ownerSelect.focus();
  }

  /**
   * @param {number} owner
   * @param {string} day
   */
  showList(owner, day) {
    Object.assign(this, {owner, day});
    this.workList.show(owner, day);
  }

  /** @param {number} index */
  choose(index) {
    const {stretch} = this.gantt;
    this.show(index);
    this.gantt.stretch = stretch;
    this.save();
    scrollTo(0, 0);
  }

  /** @param {number} index */
  show(index) {
    if (index !== this.index) Object.assign(this, {index, schedule: this.load(index)});
    const {schedule, shop, gantt} = this;
    const {points} = shop.data.search;
    const point = points.findIndex(({schedule}) => schedule === index);
    part('shown').textContent = point >= 0 && points.length > 1 ? `· point ${point + 1} of ${points.length}` : '';
    part('show-first').hidden = index === 0;
    part('earlier-control').hidden = schedule.moves.length === 0;
    showLateOrders(schedule, job => this.followOrder(job));
    showFacts('facts', schedule.data.facts);
    part('notes').replaceChildren(...(schedule.data.notes ?? []).map(note => element('li', '', note)));
    part('verdict').textContent = schedule.data.verdict.join(' ');
    showCauses(schedule);
    showLoad(schedule, false);
    gantt.update({schedule, selected: -1});
    this.search(this.query.value);
    this.listOrders();
    this.machines.show(indexes(shop.machines.length));
    this.resources.show(indexes(shop.resources.length));
    this.materials.show(indexes(shop.materials.length));
    showLegend('use-legend', USES.filter((_, i) => schedule.data.queues.some(({use}) => use[i] > 0)));
    showLegend('resource-legend', USES.filter((_, i) => schedule.data.workLists.some(({use}) => use[i] > 0)));
    this.changes.show();
    this.pareto?.mark(index);
  }

  /** @param {string} query */
  search(query) {
    if (this.query.value !== query) this.query.value = query;
    const matches = findOperations(this.schedule, query);
    const count = matches?.reduce((sum, match) => sum + Math.sign(match), 0);
    const parts = matches?.includes(FOLLOWED) && matches.includes(MATCH) ? ', with those of its parts' : '';
    part('matches').textContent = matches ? `${count} operation${count === 1 ? '' : 's'} found${parts}` : '';
    this.gantt.update({matches});
    this.saveSoon();
  }

  /** @param {number} job */
  followOrder(job) {
    this.follow(this.schedule.byStart(this.schedule.steps[job])[0]);
  }

  /**
   * Finds an operation in the chart, and picks out its order.
   * @param {number} op
   */
  follow(op) {
    this.search(this.schedule.job(op).name);
    part('schedule').scrollIntoView({block: 'start'});
    this.gantt.viewport.focus({preventScroll: true});
    this.gantt.update({selected: op});
    this.gantt.reveal(op);
  }

  listOrders() {
    const {shop} = this;
    const text = this.filter.value.trim().toLowerCase();
    this.orders.show(indexes(shop.jobs.length).filter(job => shop.mentions(job, text)));
  }

  /** @param {boolean} printing */
  setPrinting(printing) {
    if (this.workList.table) {
      this.workList.table.setPrinting(printing);
      return;
    }
    const {orders, machines, resources, materials, changes, pareto} = this;
    for (const table of [orders, machines, resources, materials, changes.moved, changes.fixed, pareto?.table]) {
      table?.setPrinting(printing);
    }
    showLoad(this.schedule, printing);
    if (printing) this.gantt.print();
    else part('gantt-print').replaceChildren();
  }
}

/**
 * @param {HTMLElement} control
 * @returns {control is HTMLInputElement & {type: 'checkbox'}}
 */
function isCheckbox(control) {
  return control instanceof HTMLInputElement && control.type === 'checkbox';
}

function main() {
  const page = new Page();
  page.trimControls();
  page.connectControls();
  page.restore();
  // The canvas has no elements, so tests ask the page where its bars are.
  Object.assign(window, {page});
}
