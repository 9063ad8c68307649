/** What a replanning took as done, and what it moved. */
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
    /** @type {Column} */
    const operation = {title: 'Operation', className: 'name', key: op => shop.title(op), cell: op => button(shop.title(op), () => follow(op))};
    const move = (/** @type {number} */ op) => /** @type {Move} */ (shown().moveOf.get(op));
    const place = (/** @type {number} */ machine, /** @type {number} */ start) => `${shop.machineName(machine)}, ${clock.instant(start)}`;
    this.moved = new Table('moved', [
      operation,
      {title: 'From', className: '', key: op => move(op).start, cell: op => place(move(op).machine, move(op).start)},
      {title: 'To', className: '', key: op => shown().start[op], cell: op => place(shown().machine[op], shown().start[op])},
      numberColumn('Starts', op => shown().start[op] - move(op).start, t => clock.shift(t)),
    ], 10);
    this.started = new Table('started', [
      operation,
      textColumn('Machine', op => shop.machineName(shown().machine[op])),
      numberColumn('End', op => shown().end[op], t => clock.instant(t)),
      textColumn('Taken as', op => shop.progress.get(op) ?? ''),
    ], 10);
    this.started.sort(2, true);
  }

  show() {
    const {moves} = this.shown();
    part('moved-list').hidden = moves.length === 0;
    part('started-list').hidden = this.shop.progress.size === 0;
    part('started-title').textContent = `Done or running at ${this.shop.clock.instant(this.shop.data.now)}`;
    this.moved.show(moves.map(move => move.op));
    this.started.show([...this.shop.progress.keys()]);
  }
}
