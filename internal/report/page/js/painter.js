/** Bars narrower than this many pixels share a column, so a frame costs no more than the canvas has columns. */
const COLUMN = 3;

/** Draws one frame of a Gantt chart: only the rows and the time in view. */
class Painter {
  /**
   * @param {HTMLCanvasElement} canvas
   * @param {Scene} scene
   * @param {Frame} frame
   * @param {number} density Device pixels for one of CSS.
   */
  constructor(canvas, scene, frame, density) {
    const [width, height] = [Math.round(frame.width * density), Math.round(frame.height * density)];
    if (canvas.width !== width || canvas.height !== height) Object.assign(canvas, {width, height});
    this.context = /** @type {CanvasRenderingContext2D} */ (canvas.getContext('2d'));
    this.context.setTransform(density, 0, 0, density, 0, 0);
    this.scene = scene;
    this.frame = frame;
    this.schedule = scene.schedule;
    this.shop = scene.schedule.shop;
    this.left = labelWidth(frame);
    this.pixelsPerTick = plotWidth(frame) / (scene.to - scene.from);
    /** The first and the last instant in view. */
    this.from = scene.axis.instant(scene.from);
    this.to = scene.axis.instant(scene.to + RIGHT_MARGIN / this.pixelsPerTick);
    this.showsEarlier = scene.earlier && scene.schedule.moves.length > 0;
    this.barHeight = Math.round(frame.rowHeight * (this.showsEarlier ? 0.6 : 0.72));
    this.hatch = hatchPattern(this.context);
    this.fill = '';
  }

  paint() {
    const {context, scene, frame} = this;
    const rows = this.schedule.rows(scene.view);
    const first = Math.floor(frame.scroll / frame.rowHeight);
    const last = Math.min(rows.length, Math.ceil((frame.scroll + frame.height - AXIS_HEIGHT) / frame.rowHeight));
    const ticks = this.shop.clock.ticks(scene.axis, scene.from, scene.to, plotWidth(frame));
    context.font = FONT;
    context.textBaseline = 'middle';
    this.box('#fff', 0, 0, frame.width, frame.height);
    for (const tick of ticks) this.box('#edf0f3', Math.round(this.x(tick.at)), 0, 1, frame.height);
    for (let row = first; row < last; row++) this.row(rows[row], this.middle(row));
    const {machines, resources, materials} = this.shop;
    const groups = [machines.length, machines.length + resources.length, rows.length - materials.length];
    for (const row of scene.view === 'all' ? groups : []) {
      this.box(MUTED, 0, this.middle(row) - Math.floor(frame.rowHeight / 2) - 1, frame.width, 1);
    }
    if (scene.critical && !scene.matches && ['all', 'machine'].includes(scene.view)) this.criticalLinks(first, last);
    this.folds();
    if (this.shop.data.now > 0) this.box(ACCENT, this.x(this.shop.data.now) - 1, 0, 2, frame.height);
    if (scene.selected >= 0) this.selection(scene.selected);
    this.box('#fff', 0, 0, this.left - 1, frame.height);
    for (let row = first; row < last; row++) this.rowLabel(rows[row], this.middle(row));
    this.axis(ticks);
  }

  /**
   * Returns an instant's place, kept near the canvas: a huge rectangle is slow to draw.
   * @param {number} t
   */
  x(t) {
    return clamp(this.left + (this.scene.axis.place(t) - this.scene.from) * this.pixelsPerTick, this.left - 8, this.frame.width + 8);
  }

  /** @param {number} row */
  middle(row) {
    return Math.round(AXIS_HEIGHT + (row + 0.5) * this.frame.rowHeight - this.frame.scroll);
  }

  /** @param {string | CanvasPattern} fill */
  setFill(fill) {
    if (fill !== this.fill) this.context.fillStyle = fill;
    this.fill = typeof fill === 'string' ? fill : '';
  }

  /**
   * @param {string | CanvasPattern} fill
   * @param {number} x
   * @param {number} y
   * @param {number} width
   * @param {number} height
   */
  box(fill, x, y, width, height) {
    this.setFill(fill);
    this.context.fillRect(x, y, width, height);
  }

  /**
   * @param {Row} row
   * @param {number} middle
   */
  row(row, middle) {
    const {scene, schedule, shop, frame} = this;
    const {kind, index, bars} = row;
    const top = middle - Math.floor(frame.rowHeight / 2);
    this.box('#edf0f3', 0, top + frame.rowHeight - 1, frame.width, 1);
    const first = bars.indexAt(this.from);
    const last = Math.min(bars.ops.length, firstIndex(bars.ops.length, i => bars.start[i] > this.to) + 1);
    if (this.showsEarlier) this.earlierPlan(row.moves, middle);
    if (kind === 'crew') paintCrew(this, index, middle);
    if (kind === 'material') paintStock(this, index, middle);
    if (kind === 'machine') this.betweenOperations(bars.ops.subarray(Math.max(0, first - 1), last), middle);
    const drawn = this.bars(row, first, last, middle);
    // Stops go over the bars, so that a pause shows within its operation.
    if (kind === 'job') {
      for (const op of drawn.map(bar => bars.ops[bar]).filter(op => schedule.pause[op] > 0)) {
        this.machineStops(schedule.machine[op], schedule.start[op], schedule.end[op], middle - this.barHeight / 2, this.barHeight);
      }
      this.dueDate(index, middle);
    } else if (kind === 'machine') {
      this.machineStops(index, this.from, this.to, top, frame.rowHeight);
    } else if (kind !== 'material') {
      this.stops(shop.resources[index], this.from, this.to, top, frame.rowHeight);
    }
    for (const bar of drawn) {
      const op = bars.ops[bar];
      if (scene.matches && !scene.matches[op]) continue;
      if (scene.critical && schedule.critical[op]) this.outline(bars.start[bar], bars.end[bar], middle, INK, 1.5);
      this.handovers(row, bar, middle);
      this.label(row, bar, middle);
    }
  }

  /**
   * Draws some bars of a row, and returns their indexes. Of those in one column or one batch, it keeps the one that matters most.
   * @param {Row} row
   * @param {number} first
   * @param {number} last
   * @param {number} middle
   */
  bars({kind, holds, bars: {ops, start, end}}, first, last, middle) {
    const {scene, schedule} = this;
    const top = Math.round(middle - this.barHeight / 2);
    const crowded = last - first > plotWidth(this.frame) / (2 * COLUMN);
    const drawn = [];
    for (let i = first; i < last;) {
      let bar = i;
      const x = Math.round(this.x(start[i]));
      const limit = Math.max(end[i], scene.axis.instant(scene.axis.place(start[i]) + COLUMN / this.pixelsPerTick));
      while (++i < last && end[i] <= limit && start[i] < limit) {
        if (importance(scene, ops[i]) > importance(scene, ops[bar])) bar = i;
      }
      const op = ops[bar];
      const full = Math.round(this.x(end[i - 1])) - x;
      const width = Math.max(1, full > 2 * COLUMN ? full - 1 : full);
      if (scene.matches && !scene.matches[op]) {
        this.box(DIMMED, x, top, width, this.barHeight);
      } else if (holds?.[bar].purpose === FOR_CHANGEOVER) {
        this.thinBar(ATTENDED, start[bar], end[bar], middle);
        continue;
      } else {
        this.box(scene.matches && width < COLUMN ? ACCENT : colourOf(scene, op, crowded),
          x, top, width, this.barHeight);
        this.marks(op, kind === 'machine', x, top, width);
      }
      if (width >= COLUMN || schedule.critical[op]) drawn.push(bar);
    }
    return drawn;
  }

  /**
   * Marks on a bar its setup, its batch, a late order, and the part by which its end has slipped.
   * @param {number} op
   * @param {boolean} onMachine
   * @param {number} x
   * @param {number} top
   * @param {number} width
   */
  marks(op, onMachine, x, top, width) {
    const {schedule, barHeight} = this;
    const upTo = (/** @type {number} */ t) => clamp(this.x(t) - x, 0, width);
    const slipped = schedule.slipped.get(op);
    if (schedule.setupWork[op] > 0) this.box(OWN_SETUP, x, top, upTo(schedule.setupEnd[op]), barHeight);
    if (slipped !== undefined) this.box(SLIPPED, x + upTo(slipped), top, width - upTo(slipped), barHeight);
    if (onMachine && width >= COLUMN && schedule.batch(op).length > 1) this.box(BATCH_MARK, x, top, width, 3);
    if (schedule.isLate(op)) this.box(LATE_MARK, x, top + barHeight - 3, width, 3);
  }

  /**
   * Marks where another person takes a bar's operation over.
   * @param {Row} row
   * @param {number} bar
   * @param {number} middle
   */
  handovers({kind, bars}, bar, middle) {
    for (const {at} of this.schedule.handoversOf.get(bars.ops[bar]) ?? []) {
      if (kind === 'resource' && at !== bars.start[bar]) continue;
      this.setFill(INK);
      this.context.fill(new Path2D(`M${this.x(at) - 4} ${middle - this.barHeight / 2 - 2}h8l-4 6z`));
    }
  }

  /**
   * Draws where moved operations were, lower than the bars that will cover them.
   * @param {Move[]} moves
   * @param {number} middle
   */
  earlierPlan(moves, middle) {
    const {matches} = this.scene;
    const bottom = middle + Math.floor(this.frame.rowHeight / 2) - 1;
    let covered = -Infinity;
    for (const {op, start, end} of moves) {
      if (start > this.to) break;
      if (end < this.from || matches && !matches[op]) continue;
      const [x, right] = [Math.round(this.x(start)), Math.round(this.x(end))];
      if (right < covered + COLUMN && x <= covered) continue;
      covered = right;
      this.box(EARLIER, x, middle, Math.max(1, right - x - 1), bottom - middle);
    }
  }

  /**
   * Draws what else takes a machine: changeovers, held time and teardowns.
   * @param {Int32Array} ops
   * @param {number} middle
   */
  betweenOperations(ops, middle) {
    const {schedule, scene} = this;
    for (const op of ops) {
      const dimmed = scene.matches && !scene.matches[op];
      const attended = schedule.holdsOf.get(op)?.some(hold => hold.purpose === FOR_CHANGEOVER);
      const changeover = dimmed ? DIMMED : attended ? ATTENDED : SETUP;
      this.thinBar(changeover, schedule.changeoverStart[op], schedule.changeoverEnd[op], middle);
      const held = schedule.occupations.get(op);
      if (!held) continue;
      const x = this.x(held.from);
      this.box(dimmed ? DIMMED_HELD : HELD,
        x, Math.round(middle - this.barHeight / 2), this.x(held.until) - x, this.barHeight);
      this.thinBar(dimmed ? DIMMED : TEARDOWN, held.until, held.free, middle);
    }
  }

  /**
   * @param {string} fill
   * @param {number} start
   * @param {number} end
   * @param {number} middle
   */
  thinBar(fill, start, end, middle) {
    if ((end - start) * this.pixelsPerTick < 0.5) return;
    const [x, height] = [this.x(start), Math.round(this.barHeight / 2.5)];
    this.box(fill, x, middle - height / 2, this.x(end) - x, height);
  }

  /**
   * Draws a machine's own stops, and the pauses in which its operation lacks a person or a tool.
   * @param {number} queue
   * @param {number} from
   * @param {number} to
   * @param {number} top
   * @param {number} height
   */
  machineStops(queue, from, to, top, height) {
    this.stops(this.shop.machines[queue] ?? {}, from, to, top, height);
    this.stops({stops: this.schedule.data.queues[queue].absences}, from, to, top + (height - this.barHeight) / 2, this.barHeight);
  }

  /**
   * @param {Partial<CalendarData>} calendar
   * @param {number} from
   * @param {number} to
   * @param {number} top
   * @param {number} height
   */
  stops({stops = [], downtime = []}, from, to, top, height) {
    for (const [spans, fill] of /** @type {const} */ ([[stops, OFF_SHIFT], [downtime, this.hatch]])) {
      for (let i = 2 * firstIndex(spans.length / 2, k => spans[2 * k + 1] > from); spans[i] < to; i += 2) {
        const x = this.x(Math.max(from, spans[i]));
        const width = this.x(Math.min(to, spans[i + 1])) - x;
        if (width >= 0.5) this.box(fill, x, top, width, height);
      }
    }
  }

  /** Marks the folds in view, unless they are so many that the marks would hide the bars. */
  folds() {
    const {folds} = this.scene.axis;
    const [first, last] = [this.from, this.to].map(t => firstIndex(folds.length / 2, k => folds[2 * k + 1] > t));
    if (last - first > plotWidth(this.frame) / 12) return;
    for (let k = first; k < last; k++) this.box(FOLD, Math.round(this.x(folds[2 * k + 1])) - 1, 0, 1, this.frame.height);
  }

  /**
   * @param {number} job
   * @param {number} middle
   */
  dueDate(job, middle) {
    const {due, deadline} = this.shop.jobs[job];
    if (deadline !== undefined) this.box(DEADLINE, this.x(deadline) - 1, middle - this.barHeight / 2 - 2, 3, this.barHeight + 4);
    if (due === undefined) return;
    const {context} = this;
    const x = this.x(due);
    const y = middle + this.barHeight / 2;
    if (this.schedule.tardiness[job] > 0) this.box(LATE_MARK, x, y - 1, this.x(this.schedule.completion[job]) - x, 1);
    this.setFill(INK);
    context.fill(new Path2D(`M${x} ${y - 6}l4.5 4.5l-4.5 4.5l-4.5 -4.5z`));
  }

  /**
   * Outlines an operation, and with dashes its place in the earlier plan.
   * @param {number} op
   */
  selection(op) {
    const {context, scene, schedule} = this;
    const rows = schedule.rows(scene.view);
    const row = rowOf(scene, op);
    if (row < 0) return;
    const {ops, start, end} = rows[row].bars;
    this.outline(start[ops.indexOf(op)], end[ops.lastIndexOf(op)], this.middle(row), ACCENT, 3);
    const move = schedule.moveOf.get(op);
    const earlierRow = move && scene.earlier ? rows.findIndex(({moves}) => moves.includes(move)) : -1;
    if (!move || earlierRow < 0) return;
    context.setLineDash([4, 3]);
    this.outline(move.start, move.end, this.middle(earlierRow), ACCENT, 2);
    context.setLineDash([]);
  }

  /**
   * @param {number} start
   * @param {number} end
   * @param {number} middle
   * @param {string} colour
   * @param {number} thickness
   */
  outline(start, end, middle, colour, thickness) {
    const {context} = this;
    const x = this.x(start);
    context.strokeStyle = colour;
    context.lineWidth = thickness;
    context.strokeRect(x, middle - this.barHeight / 2, Math.max(0.5, this.x(end) - x), this.barHeight);
  }

  /**
   * Joins the critical path from machine to machine, unless the lines would hide the bars.
   * @param {number} firstRow
   * @param {number} lastRow
   */
  criticalLinks(firstRow, lastRow) {
    const {context, schedule, scene} = this;
    const path = schedule.data.critical;
    const first = Math.max(1, firstIndex(path.length, i => schedule.start[path[i]] >= this.from));
    const last = Math.min(path.length, firstIndex(path.length, i => schedule.end[path[i]] > this.to) + 1);
    if (last - first > plotWidth(this.frame) / 12) return;
    context.beginPath();
    for (let i = first; i < last; i++) {
      const [from, to] = [path[i - 1], path[i]].map(op => clamp(queueRow(schedule, scene.view, op), firstRow - 1, lastRow));
      if (from === to) continue;
      context.moveTo(this.x(schedule.end[path[i - 1]]), this.middle(from));
      context.lineTo(this.x(schedule.start[path[i]]), this.middle(to));
    }
    context.strokeStyle = INK;
    context.lineWidth = 1;
    context.setLineDash([3, 3]);
    context.stroke();
    context.setLineDash([]);
  }

  /**
   * Writes the name that the row does not give, or just its number where that alone fits.
   * @param {Row} row
   * @param {number} bar
   * @param {number} middle
   */
  label({kind, bars}, bar, middle) {
    const {context, schedule, shop} = this;
    const op = bars.ops[bar];
    const x = Math.max(this.left, this.x(bars.start[bar]));
    const room = this.x(bars.end[bar]) - x - 5;
    if (room < 6 || this.barHeight < 11) return;
    const batch = kind === 'machine' ? schedule.batch(op) : [op];
    const names = batch.map(member =>
      kind === 'job' ? shop.machineName(schedule.machine[member]) : schedule.job(member).name);
    const numbers = names.map(name => kind === 'job' ? undefined : name.slice(-12).match(/\d+$/)?.[0]);
    const choices = [
      `${names.join(' + ')} · ${schedule.kind(op).name}`, names.join(' + '),
        numbers.every(Boolean) && numbers.join('+'),
      batch.length > 1 && `batch of ${batch.length}`, batch.length > 1 && `${batch.length}×`,
    ];
    const state = this.scene.colour === 'state' ? schedule.stateOf.get(op) : undefined;
    const sign = state ? STATES[state.kind].sign : '';
    const text = [...choices.filter(Boolean), ''].map(choice => `${sign} ${choice}`.trim())
      .find(choice => context.measureText(choice).width <= room);
    this.setFill(INK);
    if (text) context.fillText(text, x + 3, middle);
  }

  /**
   * @param {Row} row
   * @param {number} middle
   */
  rowLabel(row, middle) {
    const {context} = this;
    const late = row.kind === 'job' && this.schedule.tardiness[row.index] > 0;
    this.setFill(late ? LATE_MARK : ownerOf(this.shop, row) ? ACCENT : INK);
    context.fillText(shorten(context, late ? `${row.name} !` : row.name, this.left - 1.5 * LABEL_MARGIN), 8, middle);
  }

  /** @param {Tick[]} ticks */
  axis(ticks) {
    const {frame} = this;
    this.box('#f8f9fb', 0, 0, frame.width, AXIS_HEIGHT);
    this.box(LINE, 0, AXIS_HEIGHT - 1, frame.width, 1);
    this.box(LINE, this.left - 1, 0, 1, frame.height);
    for (const {at} of ticks) this.box('#b9c1cc', Math.round(this.x(at)), AXIS_HEIGHT - 16, 1, 16);
    this.axisLabels(ticks, MUTED, AXIS_HEIGHT - 10);
    const changes = ticks.filter(({above}, i) => above !== ticks[i - 1]?.above);
    this.axisLabels(changes.map(({at, above}) => ({at, label: above})), INK, 11);
  }

  /**
   * Writes those labels that fit before the next one.
   * @param {{at: number, label: string}[]} labels
   * @param {string} colour
   * @param {number} y
   */
  axisLabels(labels, colour, y) {
    const {context} = this;
    this.setFill(colour);
    labels.forEach(({at, label}, i) => {
      const x = Math.round(this.x(at)) + 4;
      const limit = i + 1 < labels.length ? this.x(labels[i + 1].at) : this.frame.width;
      if (x + context.measureText(label).width <= limit) context.fillText(label, x, y);
    });
  }
}
