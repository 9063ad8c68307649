const AXIS_HEIGHT = 36;
const RIGHT_MARGIN = 10;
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
    this.barHeight = Math.round(frame.rowHeight * 0.72);
    this.hatch = hatchPattern(this.context);
    this.fill = '';
  }

  paint() {
    const {context, scene, frame} = this;
    const rows = this.schedule.rows(scene.byJob);
    const first = Math.floor(frame.scroll / frame.rowHeight);
    const last = Math.min(rows.length, Math.ceil((frame.scroll + frame.height - AXIS_HEIGHT) / frame.rowHeight));
    const ticks = this.shop.clock.ticks(scene.from, scene.to, plotWidth(frame));
    context.font = FONT;
    context.textBaseline = 'middle';
    this.box('#fff', 0, 0, frame.width, frame.height);
    for (const tick of ticks) this.box('#edf0f3', Math.round(this.x(tick.at)), 0, 1, frame.height);
    for (let row = first; row < last; row++) this.row(row, rows[row]);
    if (scene.critical && !scene.matches && !scene.byJob) this.criticalLinks(first, last);
    if (this.shop.data.now > 0) this.box(ACCENT, this.x(this.shop.data.now) - 1, 0, 2, frame.height);
    if (scene.selected >= 0) this.outline(scene.selected, ACCENT, 3);
    this.box('#fff', 0, 0, this.left - 1, frame.height);
    for (let row = first; row < last; row++) this.rowLabel(row);
    this.axis(ticks);
  }

  /**
   * Returns an instant's place, kept near the canvas: a huge rectangle is slow to draw.
   * @param {number} t
   */
  x(t) {
    return clamp(this.left + (t - this.scene.from) * this.pixelsPerTick, this.left - 8, this.frame.width + 8);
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
   * @param {number} row
   * @param {Int32Array} ops
   */
  row(row, ops) {
    const {scene, schedule, frame} = this;
    const middle = this.middle(row);
    const top = middle - Math.floor(frame.rowHeight / 2);
    const visible = ops.subarray(schedule.indexAt(ops, scene.from), schedule.indexAt(ops, scene.to) + 2);
    this.box('#edf0f3', 0, top + frame.rowHeight - 1, frame.width, 1);
    if (!scene.byJob) this.setups(visible, middle);
    const drawn = this.bars(visible, middle);
    // Stops go over the bars, so that a pause shows within its operation.
    if (scene.byJob) {
      for (const op of drawn.filter(op => schedule.pause[op] > 0)) {
        this.stops(schedule.machine[op], schedule.start[op], schedule.end[op], middle - this.barHeight / 2, this.barHeight);
      }
      this.dueDate(row, middle);
    } else {
      this.stops(row, scene.from, scene.to + RIGHT_MARGIN / this.pixelsPerTick, top, frame.rowHeight);
    }
    for (const op of drawn) {
      if (scene.matches && !scene.matches[op]) continue;
      if (scene.critical && schedule.critical[op]) this.outline(op, INK, 1.5);
      this.label(op, middle);
    }
  }

  /**
   * Draws the bars, and returns their operations. Of those in one column, it keeps the one that matters most.
   * @param {Int32Array} ops
   * @param {number} middle
   */
  bars(ops, middle) {
    const {scene, schedule} = this;
    const top = Math.round(middle - this.barHeight / 2);
    const crowded = ops.length > plotWidth(this.frame) / (2 * COLUMN);
    const drawn = [];
    for (let i = 0; i < ops.length;) {
      let op = ops[i];
      const start = schedule.start[op];
      let end = schedule.end[op];
      for (const limit = start + COLUMN / this.pixelsPerTick; ++i < ops.length && schedule.end[ops[i]] < limit;) {
        if (this.importance(ops[i]) > this.importance(op)) op = ops[i];
        end = schedule.end[ops[i]];
      }
      const x = Math.round(this.x(start));
      const full = Math.round(this.x(end)) - x;
      const width = Math.max(1, full > 2 * COLUMN ? full - 1 : full);
      const dimmed = scene.matches && !scene.matches[op];
      this.box(dimmed ? DIMMED : scene.matches && width < COLUMN ? ACCENT : colourOf(scene, op, crowded), x, top, width, this.barHeight);
      if (!dimmed && schedule.tardiness[this.shop.jobOf[op]] > 0) this.box(LATE_MARK, x, top + this.barHeight - 3, width, 3);
      if (width >= COLUMN || schedule.critical[op]) drawn.push(op);
    }
    return drawn;
  }

  /** @param {number} op */
  importance(op) {
    const {scene, schedule} = this;
    return 4 * (scene.matches?.[op] ?? 0) + 2 * Number(scene.critical && schedule.critical[op]) + Number(schedule.tardiness[this.shop.jobOf[op]] > 0);
  }

  /**
   * @param {Int32Array} ops
   * @param {number} middle
   */
  setups(ops, middle) {
    const {setupStart, setupEnd} = this.schedule;
    const height = Math.round(this.barHeight / 2.5);
    for (const op of ops) {
      if ((setupEnd[op] - setupStart[op]) * this.pixelsPerTick < 0.5) continue;
      const x = this.x(setupStart[op]);
      this.box(this.scene.matches && !this.scene.matches[op] ? DIMMED : SETUP, x, middle - height / 2, this.x(setupEnd[op]) - x, height);
    }
  }

  /**
   * @param {number} machine
   * @param {number} from
   * @param {number} to
   * @param {number} top
   * @param {number} height
   */
  stops(machine, from, to, top, height) {
    const {stops = [], downtime = []} = this.shop.machines[machine];
    for (const [spans, fill] of /** @type {const} */ ([[stops, OFF_SHIFT], [downtime, this.hatch]])) {
      for (let i = 2 * firstIndex(spans.length / 2, k => spans[2 * k + 1] > from); spans[i] < to; i += 2) {
        const x = this.x(Math.max(from, spans[i]));
        const width = this.x(Math.min(to, spans[i + 1])) - x;
        if (width >= 0.5) this.box(fill, x, top, width, height);
      }
    }
  }

  /**
   * @param {number} job
   * @param {number} middle
   */
  dueDate(job, middle) {
    const {due} = this.shop.jobs[job];
    if (due === undefined) return;
    const {context} = this;
    const x = this.x(due);
    const y = middle + this.barHeight / 2;
    if (this.schedule.tardiness[job] > 0) this.box(LATE_MARK, x, y - 1, this.x(this.schedule.completion[job]) - x, 1);
    this.setFill(INK);
    context.fill(new Path2D(`M${x} ${y - 6}l4.5 4.5l-4.5 4.5l-4.5 -4.5z`));
  }

  /**
   * @param {number} op
   * @param {string} colour
   * @param {number} thickness
   */
  outline(op, colour, thickness) {
    const {context, schedule} = this;
    const x = this.x(schedule.start[op]);
    const middle = this.middle(schedule.rowOf(op, this.scene.byJob));
    context.strokeStyle = colour;
    context.lineWidth = thickness;
    context.strokeRect(x, middle - this.barHeight / 2, Math.max(0.5, this.x(schedule.end[op]) - x), this.barHeight);
  }

  /**
   * Joins the critical path from machine to machine, unless the lines would hide the bars.
   * @param {number} firstRow
   * @param {number} lastRow
   */
  criticalLinks(firstRow, lastRow) {
    const {context, schedule, scene} = this;
    const path = schedule.data.critical;
    const first = Math.max(1, firstIndex(path.length, i => schedule.start[path[i]] >= scene.from));
    const last = Math.min(path.length, firstIndex(path.length, i => schedule.end[path[i]] > scene.to) + 1);
    if (last - first > plotWidth(this.frame) / 12) return;
    context.beginPath();
    for (let i = first; i < last; i++) {
      const [from, to] = [path[i - 1], path[i]].map(op => clamp(schedule.machine[op], firstRow - 1, lastRow));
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
   * @param {number} op
   * @param {number} middle
   */
  label(op, middle) {
    const {context, schedule, shop} = this;
    const x = Math.max(this.left, this.x(schedule.start[op]));
    const room = this.x(schedule.end[op]) - x - 5;
    if (room < 12 || this.barHeight < 11) return;
    const {name} = this.scene.byJob ? shop.machines[schedule.machine[op]] : shop.jobs[shop.jobOf[op]];
    const choices = [`${name} · ${shop.kind(op).name}`, name, this.scene.byJob ? '' : name.slice(-12).match(/\d+$/)?.[0]];
    const text = choices.find(choice => choice && context.measureText(choice).width <= room);
    this.setFill(INK);
    if (text) context.fillText(text, x + 3, middle);
  }

  /** @param {number} row */
  rowLabel(row) {
    const {context, scene} = this;
    const late = scene.byJob && this.schedule.tardiness[row] > 0;
    const name = (scene.byJob ? this.shop.jobs : this.shop.machines)[row].name;
    const letters = [...name.slice(0, 60)];
    let text = name;
    while (letters.length > 0 && context.measureText(text).width > this.left - 20) {
      letters.pop();
      text = `${letters.join('')}…`;
    }
    this.setFill(late ? LATE_MARK : INK);
    context.fillText(late ? `${text} !` : text, 8, this.middle(row));
  }

  /** @param {Tick[]} ticks */
  axis(ticks) {
    const {context, frame} = this;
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

/** @param {Frame} frame */
function labelWidth(frame) {
  return Math.round(clamp(frame.width * 0.1, 84, 160));
}

/** @param {Frame} frame */
function plotWidth(frame) {
  return Math.max(1, frame.width - labelWidth(frame) - RIGHT_MARGIN);
}

/** @param {CanvasRenderingContext2D} context */
function hatchPattern(context) {
  const tile = Object.assign(document.createElement('canvas'), {width: 6, height: 6});
  const pen = /** @type {CanvasRenderingContext2D} */ (tile.getContext('2d'));
  pen.strokeStyle = '#8792a2';
  pen.stroke(new Path2D('M-1 1l2 -2M0 6l6 -6M5 7l2 -2'));
  return context.createPattern(tile, 'repeat') ?? MUTED;
}
