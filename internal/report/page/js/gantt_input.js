/** How far, in pixels, the pointer may be from a bar, or move during a click. */
const POINTER_SLACK = 3;
const ZOOM_STEP = 2;

/** Turns the pointer and the keys into changes of a Gantt chart. */
class GanttInput {
  /**
   * @param {Gantt} gantt
   * @param {(query: string) => void} search
   */
  constructor(gantt, search) {
    this.gantt = gantt;
    this.search = search;
    /** @type {{x: number, moved: boolean} | null} */
    this.drag = null;
    const {canvas, viewport} = gantt;
    canvas.addEventListener('pointerdown', event => {
      if (event.button !== 0) return;
      this.drag = {x: event.clientX, moved: false};
      canvas.setPointerCapture(event.pointerId);
    });
    canvas.addEventListener('pointermove', event => this.move(event));
    canvas.addEventListener('pointerup', event => this.release(event));
    canvas.addEventListener('pointercancel', () => { this.drag = null; });
    canvas.addEventListener('mouseleave', hideDetails);
    canvas.addEventListener('wheel', event => this.wheel(event), {passive: false});
    viewport.addEventListener('keydown', event => this.key(event));
    viewport.addEventListener('blur', hideDetails);
    part('zoom-in').addEventListener('click', () => this.zoom(ZOOM_STEP));
    part('zoom-out').addEventListener('click', () => this.zoom(1 / ZOOM_STEP));
    part('zoom-fit').addEventListener('click', () => gantt.fit());
  }

  /**
   * Zooms about the selected operation, if that is in view.
   * @param {number} factor
   */
  zoom(factor) {
    const {schedule, selected, axis, from, to} = this.gantt.scene;
    const middle = (axis.place(schedule.start[selected]) + axis.place(schedule.end[selected])) / 2;
    this.gantt.zoom(factor, middle >= from && middle <= to ? middle : undefined);
  }

  /** @param {PointerEvent} event */
  operationAt(event) {
    const {gantt} = this;
    const {place, t, row} = gantt.locate(event);
    if (row < 0) return -1;
    const {op, at} = gantt.rows[row].bars.nearest(t);
    return Math.abs(gantt.scene.axis.place(at) - place) <= POINTER_SLACK * gantt.length / plotWidth(gantt.frame) ? op : -1;
  }

  /** @param {PointerEvent} event */
  move(event) {
    const {drag, gantt} = this;
    if (drag && (drag.moved || Math.abs(event.clientX - drag.x) > POINTER_SLACK)) {
      gantt.pan(drag.x - event.clientX);
      this.drag = {x: event.clientX, moved: true};
      hideDetails();
    } else {
      this.hover(event);
    }
  }

  /** @param {PointerEvent} event */
  hover(event) {
    const {schedule} = this.gantt.scene;
    const op = this.operationAt(event);
    const {t, row} = this.gantt.locate(event);
    const details = op >= 0 ? operationDetails(schedule, op) : row >= 0 ? gapDetails(schedule, this.gantt.rows[row], t) : null;
    this.gantt.canvas.style.cursor = op >= 0 ? 'pointer' : '';
    if (details) showDetails(details.title, details.rows, event.clientX, event.clientY);
    else hideDetails();
  }

  /** @param {PointerEvent} event */
  release(event) {
    if (this.drag && !this.drag.moved) {
      this.gantt.scene.selectedRow = this.gantt.locate(event).row;
      this.follow(this.operationAt(event));
      this.hover(event);
    }
    this.drag = null;
  }

  /**
   * Picks out the order of an operation, or none for -1.
   * @param {number} op
   */
  follow(op) {
    const {shop} = this.gantt.scene.schedule;
    this.search(op < 0 ? '' : shop.jobs[shop.jobOf[op]].name);
    this.gantt.update({selected: op});
  }

  /** @param {WheelEvent} event */
  wheel(event) {
    const {gantt} = this;
    if (event.ctrlKey || event.metaKey) gantt.zoom(Math.exp(-clamp(event.deltaY, -50, 50) / 100), gantt.locate(event).place);
    else if (event.shiftKey || Math.abs(event.deltaX) > Math.abs(event.deltaY)) gantt.pan(event.deltaX || event.deltaY);
    else return;
    event.preventDefault();
    hideDetails();
  }

  /** @param {KeyboardEvent} event */
  key(event) {
    if (event.ctrlKey || event.metaKey || event.altKey) return;
    hideDetails();
    switch (event.key) {
      case 'ArrowLeft': this.step(0, -1); break;
      case 'ArrowRight': this.step(0, 1); break;
      case 'Home': this.step(0, -Infinity); break;
      case 'End': this.step(0, Infinity); break;
      case 'ArrowUp': this.step(-1, 0); break;
      case 'ArrowDown': this.step(1, 0); break;
      case 'PageUp': this.step(-20, 0); break;
      case 'PageDown': this.step(20, 0); break;
      case '+': case '=': this.zoom(ZOOM_STEP); break;
      case '-': this.zoom(1 / ZOOM_STEP); break;
      case '0': this.gantt.fit(); break;
      case 'Enter': this.follow(this.gantt.scene.selected); break;
      case 'Escape': this.follow(-1); break;
      default: return;
    }
    event.preventDefault();
  }

  /**
   * Moves the selection by rows, or along its row. The first move selects the first operation in view.
   * @param {number} down
   * @param {number} along
   */
  step(down, along) {
    const {rows, scene, frame} = this.gantt;
    const {schedule, selected} = scene;
    const row = selected < 0 ? -1 : rowOf(scene, selected);
    if (row < 0) {
      const top = Math.ceil(frame.scroll / frame.rowHeight);
      const filled = indexes(rows.length).filter(index => rows[index].bars.ops.length > 0);
      scene.selectedRow = filled.find(index => index >= top) ?? filled[0] ?? -1;
      if (scene.selectedRow >= 0) this.select(rows[scene.selectedRow].bars.nearest(scene.axis.instant(scene.from)).op);
      return;
    }
    if (down === 0) {
      // A person may come back to an operation, which then has several bars.
      const ops = [...new Set(rows[row].bars.ops)];
      scene.selectedRow = row;
      this.select(ops[clamp(ops.indexOf(selected) + along, 0, ops.length - 1)]);
      return;
    }
    let target = clamp(row + down, 0, rows.length - 1);
    while (rows[target]?.bars.ops.length === 0) target += Math.sign(down);
    if (rows[target]) scene.selectedRow = target;
    this.select(rows[target]?.bars.nearest((schedule.start[selected] + schedule.end[selected]) / 2).op ?? selected);
  }

  /** @param {number} op */
  select(op) {
    const {x, y} = this.gantt.reveal(op);
    const {title, rows} = operationDetails(this.gantt.scene.schedule, op);
    showDetails(title, rows, x, y);
  }

  /** Selects the search's next match. */
  nextMatch() {
    const {matches, selected} = this.gantt.scene;
    if (!matches?.includes(1)) return;
    const next = matches.indexOf(1, selected + 1);
    this.select(next < 0 ? matches.indexOf(1) : next);
  }
}
