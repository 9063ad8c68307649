/**
 * Draws a material's stock over time, above a line at 0. Below it lies what has to be bought.
 * A column of pixels shows its lowest stock.
 * @param {Painter} painter
 * @param {number} material
 * @param {number} middle
 */
function paintStock(painter, material, middle) {
  const {schedule, scene} = painter;
  const changes = schedule.stocks[material];
  const {opening, lowest, highest} = stockOf(schedule, material);
  const height = painter.frame.rowHeight - 5;
  const unit = height / (highest - Math.min(0, lowest) || 1);
  const zero = Math.round(middle - height / 2 + highest * unit);
  const column = (/** @type {number} */ i) => Math.round(painter.x(changes[i]?.at ?? Infinity));
  const first = firstIndex(changes.length, i => changes[i].at > painter.from);
  let [x, level] = [painter.left, changes[first - 1]?.level ?? opening];
  for (let i = first; x < painter.frame.width;) {
    const right = column(i);
    painter.box(level < 0 ? TO_BUY : STOCK, x, zero - Math.max(0, level) * unit, right - x, Math.abs(level) * unit);
    for (x = right; i < changes.length && column(i) === x; i++) level = changes[i].level;
  }
  painter.box(MUTED, painter.left, zero, painter.frame.width, 1);
  for (let i = first; scene.matches && changes[i]?.at <= painter.to; i++) {
    if (scene.matches[changes[i].op]) painter.box(ACCENT, column(i) - 1, middle - height / 2, 2, height);
  }
}

/**
 * @param {Schedule} schedule
 * @param {number} material
 */
function stockOf(schedule, material) {
  return /** @type {StockData[]} */ (schedule.data.stocks)[material];
}

/**
 * Says how much of a material there is at an instant, and what changes that next.
 * @param {Schedule} schedule
 * @param {number} material
 * @param {number} t
 * @returns {Details}
 */
function stockDetails(schedule, material, t) {
  const {clock, materials} = schedule.shop;
  const changes = schedule.stocks[material];
  const next = firstIndex(changes.length, i => changes[i].at > t);
  const level = changes[next - 1]?.level ?? stockOf(schedule, material).opening;
  const describe = (/** @type {StockChange | undefined} */ change) => !change ? '' :
    `${clock.instant(change.at)}: ` + listed(changes.filter(({at}) => at === change.at).map(({op, amount}) =>
      `${op < 0 ? 'a receipt' : schedule.title(op)} ` +
      `${amount < 0 ? 'takes' : 'gives'} ${formatNumber(Math.abs(amount))}`));
  return {
    title: `${materials[material].name}: ${formatNumber(Math.abs(level))} ${level < 0 ? 'to be bought' : 'in stock'}`,
    rows: [['Since', describe(changes[next - 1])], ['Until', describe(changes[next])]],
  };
}

/**
 * @param {Shop} shop
 * @param {() => Schedule} shown
 */
function materialTable({materials, clock}, shown) {
  /** @type {(title: string, amount: (stock: StockData) => number) => Column} */
  const column = (title, amount) => numberColumn(title, material => amount(stockOf(shown(), material)), formatNumber);
  return new Table(part('materials'), [
    textColumn('Material', material => materials[material].name),
    column('In stock', stock => stock.opening),
    column('Received', stock => stock.received),
    column('Made', stock => stock.made),
    column('Taken', stock => stock.taken),
    column('Lowest', stock => Math.max(0, stock.lowest)),
    column('To buy', stock => stock.lowest < 0 ? -stock.lowest : Infinity),
    numberColumn('Needed from', material => stockOf(shown(), material).shortAt ?? Infinity, t => clock.instant(t)),
  ], 12);
}
