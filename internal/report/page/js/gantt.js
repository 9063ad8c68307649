const PRINT_WIDTH = 1100;
const PRINT_ROWS_A_SHEET = 25;
const PRINT_SHEETS = 12;

/** The Gantt chart's state: what is in view and what is selected. */
class Gantt {
  /**
   * @param {Schedule} schedule
   * @param {() => void} moved Is called when another stretch of time comes into view.
   */
  constructor(schedule, moved) {
    this.moved = moved;
    this.viewport = part('gantt');
    this.canvas = byId('gantt-canvas', HTMLCanvasElement);
    this.slider = byId('pan', HTMLInputElement);
    /** @type {Scene} */
    this.scene = {
      schedule, view: 'machine', colour: 'job', critical: true, earlier: true, matches: null, selected: -1, selectedRow: -1,
      axis: new TimeAxis([], schedule.shop.clock), from: 0, to: Math.max(1, schedule.makespan),
    };
    /** @type {Frame} */
    this.frame = {width: 0, height: 0, rowHeight: 1, scroll: 0, longestName: 0};
    this.waiting = false;
    new ResizeObserver(() => this.redraw()).observe(this.viewport);
    addEventListener('resize', () => this.update({}));
    this.viewport.addEventListener('scroll', () => this.redraw());
    this.slider.addEventListener('input', () => this.setWindow(this.slider.valueAsNumber * (this.horizon - this.length), this.length));
  }

  get horizon() {
    const {axis, schedule, earlier} = this.scene;
    return Math.max(1, axis.place(earlier ? schedule.horizon : schedule.finish));
  }

  get length() {
    return this.scene.to - this.scene.from;
  }

  get rows() {
    return this.scene.schedule.rows(this.scene.view);
  }

  /** @returns {[number, number] | null} The first and the last instant in view, unless the whole plan is. */
  get stretch() {
    const {axis, from, to} = this.scene;
    return this.slider.hidden ? null : [axis.instant(from), axis.instant(to)];
  }

  set stretch(instants) {
    const [from, to] = instants?.map(t => this.scene.axis.place(t)) ?? [0, this.horizon];
    this.setWindow(from, to - from);
  }

  /** @param {Partial<Scene>} changes */
  update(changes) {
    const {frame} = this;
    Object.assign(this.scene, changes);
    const room = clamp(innerHeight - 330, 300, 900);
    frame.rowHeight = clamp(Math.floor(room / this.rows.length), 18, this.scene.view === 'material' ? 90 : 36);
    frame.longestName = this.measureNames();
    const whole = AXIS_HEIGHT + this.rows.length * frame.rowHeight;
    frame.height = Math.min(whole, AXIS_HEIGHT + room);
    part('gantt-rows').style.height = `${whole}px`;
    this.viewport.style.height = `${frame.height}px`;
    showLegend('legend', legendOf(this.scene));
    this.redraw();
  }

  /** Returns the width of the rows' longest name, with room for the mark of a late order. */
  measureNames() {
    const context = /** @type {CanvasRenderingContext2D} */ (this.canvas.getContext('2d'));
    const longest = this.rows.reduce((most, {name}) => name.length > most.length ? name : most, '');
    context.font = FONT;
    return context.measureText(`${longest} !`).width;
  }

  /** Draws once in the next frame, however many events ask for it. */
  redraw() {
    if (this.waiting) return;
    this.waiting = true;
    requestAnimationFrame(() => {
      this.waiting = false;
      this.draw();
    });
  }

  draw() {
    const {frame, canvas, viewport} = this;
    if (viewport.clientWidth === 0) return;
    frame.width = viewport.clientWidth;
    frame.scroll = Math.max(0, viewport.scrollTop);
    canvas.style.width = `${frame.width}px`;
    canvas.style.height = `${frame.height}px`;
    new Painter(canvas, this.scene, frame, devicePixelRatio).paint();
  }

  /**
   * @param {number} from
   * @param {number} length
   */
  setWindow(from, length) {
    const shown = clamp(length, 1, this.horizon);
    this.scene.from = clamp(from, 0, this.horizon - shown);
    this.scene.to = this.scene.from + shown;
    this.slider.hidden = shown >= this.horizon;
    this.slider.valueAsNumber = this.scene.from / (this.horizon - shown || 1);
    this.moved();
    this.redraw();
  }

  fit() {
    this.setWindow(0, this.horizon);
  }

  /**
   * Folds or unfolds nights and weekends, and keeps the same time in view.
   * @param {boolean} folded
   */
  fold(folded) {
    const {stretch} = this;
    const {data, clock} = this.scene.schedule.shop;
    this.update({axis: new TimeAxis(folded ? data.folds ?? [] : [], clock)});
    this.stretch = stretch;
  }

  /**
   * @param {number} factor Above 1 to zoom in.
   * @param {number} anchor The place on the axis that stays in place.
   */
  zoom(factor, anchor = this.scene.from + this.length / 2) {
    const length = clamp(this.length / factor, 1, this.horizon);
    this.setWindow(anchor - (anchor - this.scene.from) * length / this.length, length);
  }

  /** @param {number} pixels */
  pan(pixels) {
    this.setWindow(this.scene.from + pixels * this.length / plotWidth(this.frame), this.length);
  }

  /**
   * Returns the place on the axis, the instant and the row at a point of the window,
   * and whether that is on the row's name.
   * The row is -1 where there is none.
   * @param {{clientX: number, clientY: number}} point
   */
  locate({clientX, clientY}) {
    const {frame} = this;
    const corner = this.canvas.getBoundingClientRect();
    const [x, y] = [clientX - corner.left - labelWidth(frame), clientY - corner.top - AXIS_HEIGHT];
    const row = Math.floor((y + this.viewport.scrollTop) / frame.rowHeight);
    const place = this.scene.from + x * this.length / plotWidth(frame);
    return {place, t: this.scene.axis.instant(place), row: y < 0 || row >= this.rows.length ? -1 : row, onName: x < 0};
  }

  /**
   * Moves an operation into view, and returns where in the window it then is.
   * @param {number} op
   * @param {number} row
   */
  reveal(op, row = rowOf(this.scene, op)) {
    const {scene, frame, viewport} = this;
    const [start, end] = [scene.schedule.start[op], scene.schedule.end[op]].map(t => scene.axis.place(t));
    if (start < scene.from || end > scene.to) this.setWindow((start + end - this.length) / 2, this.length);
    const top = Math.max(0, row) * frame.rowHeight;
    viewport.scrollTop = clamp(viewport.scrollTop, top + frame.rowHeight + AXIS_HEIGHT - frame.height, top);
    this.redraw();
    const corner = viewport.getBoundingClientRect();
    return {
      x: corner.left + labelWidth(frame) + ((start + end) / 2 - scene.from) / this.length * plotWidth(frame),
      y: corner.top + AXIS_HEIGHT + top + frame.rowHeight / 2 - viewport.scrollTop,
    };
  }

  /** Draws the time in view for paper, where nothing scrolls: a canvas for each sheet of rows. */
  print() {
    const rowHeight = this.rows.length > 15 ? 20 : 30;
    const printed = Math.min(this.rows.length, PRINT_ROWS_A_SHEET * PRINT_SHEETS);
    const sheets = multiples(0, printed - 1, PRINT_ROWS_A_SHEET, 0).map(first => {
      const canvas = element('canvas', '');
      const height = AXIS_HEIGHT + Math.min(PRINT_ROWS_A_SHEET, printed - first) * rowHeight;
      const frame = {...this.frame, width: PRINT_WIDTH, height, rowHeight, scroll: first * rowHeight};
      new Painter(canvas, {...this.scene, selected: -1}, frame, 2).paint();
      return canvas;
    });
    const note = printed < this.rows.length ? `These are the first ${printed} of ${this.rows.length} rows.` : '';
    part('gantt-print').replaceChildren(...sheets, element('p', 'hint', note));
  }
}
