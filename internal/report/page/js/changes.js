/** What a replanning left where it was, and what it moved or saw end later. */
class Changes {
  /**
   * @param {Shop} shop
   * @param {() => Schedule} shown
   * @param {(op: number) => void} follow
   */
  constructor(shop, shown, follow) {
    this.shop = shop;
    this.shown = shown;
    const {clock} = shop;
    const operation = linkColumn('Operation', op => shown().title(op), follow);
    const was = (/** @type {number} */ op) => shown().moveOf.get(op) ??
      {machine: shown().machine[op], start: shown().start[op], end: shown().slipped.get(op) ?? 0};
    /** @type {(machine: number, start: number) => string} */
    const place = (machine, start) => `${shop.machineName(machine)}, ${clock.instant(start)}`;
    this.moved = new Table(part('moved'), [
      operation,
      {title: 'From', className: '', key: op => was(op).start, cell: op => place(was(op).machine, was(op).start)},
      {title: 'To', className: '', key: op => shown().start[op], cell: op => place(shown().machine[op], shown().start[op])},
      numberColumn('Starts', op => shown().start[op] - was(op).start, t => clock.shift(t)),
      numberColumn('Ends', op => shown().end[op] - was(op).end, t => clock.shift(t)),
    ], 10);
    this.fixed = new Table(part('started'), [
      operation,
      textColumn('Machine', op => shop.machineName(shown().machine[op])),
      numberColumn('End', op => shown().end[op], t => clock.instant(t)),
      textColumn('Taken as', op => shown().stateOf.get(op)?.label ?? ''),
    ], 10);
    this.fixed.sort(2, true);
  }

  show() {
    const {moves, slipped, stateOf} = this.shown();
    const changed = [...slipped.keys(), ...moves.map(move => move.op)];
    const fixed = [...stateOf].filter(([, {kind}]) => ['done', 'running', 'frozen'].includes(kind)).map(([op]) => op);
    part('moved-list').hidden = changed.length === 0;
    part('started-list').hidden = fixed.length === 0;
    part('started-title').textContent = `Done, running or frozen at ${this.shop.clock.instant(this.shop.data.now)}`;
    this.moved.show(changed);
    this.fixed.show(fixed);
  }
}
