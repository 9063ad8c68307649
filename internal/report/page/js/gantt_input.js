/** How far, in pixels, the pointer may be from a bar, or move during a click. */
const POINTER_SLACK = 3;
const ZOOM_STEP = 2;

/** Turns the pointer and the keys into changes of a Gantt chart. */
class GanttInput {
  /**
   * @param {Gantt} gantt
   * @param {(query: string) => void} search
   * @param {(owner: Owner) => void} openList
   */
  constructor(gantt, search, openList) {
    this.openList = openList;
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

  /**
   * Returns the operation under the pointer or -1, and the hold that its bar stands for.
   * @param {PointerEvent} event
   * @returns {{op: number, hold?: Hold}}
   */
  barAt(event) {
    const {gantt} = this;
    const {scene} = gantt;
    const {place, t, row, onName} = gantt.locate(event);
    if (row < 0 || onName) return {op: -1};
    const {kind, bars, holds} = gantt.rows[row];
    const {bar, op, at} = bars.nearest(t);
    if (Math.abs(scene.axis.place(at) - place) > POINTER_SLACK * gantt.length / plotWidth(gantt.frame)) return {op: -1};
    const members = kind === 'machine' ? scene.schedule.batch(op) : [op];
    return {op: members.reduce((a, b) => importance(scene, b) > importance(scene, a) ? b : a), hold: holds?.[bar]};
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
    const {gantt} = this;
    const {schedule} = gantt.scene;
    const {op, hold} = this.barAt(event);
    const {t, row, onName} = gantt.locate(event);
    const opensList = onName && ownerOf(schedule.shop, gantt.rows[row]);
    /** @type {Details | null} */
    let details = null;
    if (op >= 0) details = operationDetails(schedule, op, hold);
    else if (row >= 0 && !onName) details = gapDetails(schedule, gantt.rows[row], t);
    else if (row >= 0) details = {title: gantt.rows[row].name, rows: opensList ? [['Click', 'for its work list']] : []};
    gantt.canvas.style.cursor = op >= 0 || opensList ? 'pointer' : '';
    if (details) showDetails(details.title, details.rows, event.clientX, event.clientY);
    else hideDetails();
  }

  /** @param {PointerEvent} event */
  release(event) {
    const clicked = this.drag && !this.drag.moved;
    this.drag = null;
    if (!clicked) return;
    const {row, onName} = this.gantt.locate(event);
    if (onName) {
      this.openRow(row);
      return;
    }
    this.gantt.scene.selectedRow = row;
    this.follow(this.barAt(event).op);
    this.hover(event);
  }

  /**
   * Opens the work list of a row's machine or person, or follows its order.
   * @param {number} index
   */
  openRow(index) {
    const row = this.gantt.rows[index];
    const owner = ownerOf(this.gantt.scene.schedule.shop, row);
    if (owner) this.openList(owner);
    else if (row?.kind === 'job') this.follow(row.bars.ops[0]);
  }

  /**
   * Picks out the order of an operation, or none for -1.
   * @param {number} op
   */
  follow(op) {
    this.search(op < 0 ? '' : this.gantt.scene.schedule.job(op).name);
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
      case 'n': case 'N': this.stepAlongOrder(1); break;
      case 'p': case 'P': this.stepAlongOrder(-1); break;
      case 'l': case 'L': this.openRow(rowOf(this.gantt.scene, this.gantt.scene.selected)); break;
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

  /**
   * Selects the next or the previous operation of the order that is followed, with its parts,
   * or else of the selected one's.
   * @param {number} along
   */
  stepAlongOrder(along) {
    const {scene} = this.gantt;
    const {schedule, matches, selected} = scene;
    const following = matches?.includes(FOLLOWED) && (selected < 0 || matches[selected]);
    if (!following && selected < 0) {
      this.step(0, 0);
      return;
    }
    const ops = following ? foundOperations(scene) : schedule.byStart(schedule.steps[schedule.jobOf[selected]]);
    this.select(ops[clamp(ops.indexOf(selected) + along, 0, ops.length - 1)]);
  }

  /** @param {number} op */
  select(op) {
    const {scene, rows} = this.gantt;
    scene.selected = op;
    const {x, y} = this.gantt.reveal(op);
    const details = operationDetails(scene.schedule, op, rows[rowOf(scene, op)]?.holds?.find(hold => hold.op === op));
    showDetails(details.title, details.rows, x, y);
  }

  /**
   * Moves the search's first match into view, in the row of that name if there is one.
   * @param {string} query
   */
  goToFirstMatch(query) {
    const {gantt} = this;
    const [first] = foundOperations(gantt.scene);
    const named = gantt.rows.findIndex(({kind, index, name}) =>
      namedIndex([kind === 'crew' ? gantt.scene.schedule.shop.resources[index] : {name}], query) === 0);
    gantt.update({selected: -1, selectedRow: named});
    if (first !== undefined) gantt.reveal(first, named < 0 ? undefined : named);
  }

  /** Selects the search's next match. */
  nextMatch() {
    const ops = foundOperations(this.gantt.scene);
    if (ops.length > 0) this.select(ops[(ops.indexOf(this.gantt.scene.selected) + 1) % ops.length]);
  }
}
