/**
 * Draws how much of a crew is there, and how much of it is taken. A column of pixels shows its greatest load.
 * @param {Painter} painter
 * @param {number} resource
 * @param {number} middle
 */
function paintCrew(painter, resource, middle) {
  const {load = []} = painter.schedule.data.workLists[resource];
  const height = painter.frame.rowHeight - 4;
  const [bottom, unit] = [middle + height / 2, height / painter.shop.resources[resource].capacity];
  const steps = load.length / 3;
  const column = (/** @type {number} */ step) => Math.round(painter.x(step < steps ? load[3 * step] : painter.schedule.makespan));
  for (let i = Math.max(0, firstIndex(steps, k => load[3 * k] > painter.from) - 1); i < steps && load[3 * i] < painter.to;) {
    const x = column(i);
    let [taken, there] = [0, 0];
    do {
      [taken, there] = [Math.max(taken, load[3 * i + 1]), Math.max(there, load[3 * i + 2])];
    } while (++i < steps && column(i) === x);
    const width = column(i) - x;
    painter.box(CREW_FREE, x, bottom - there * unit, width, there * unit);
    painter.box(painter.scene.matches ? DIMMED : taken >= there ? CREW_FULL : CREW_TAKEN, x, bottom - taken * unit, width, taken * unit);
  }
  if (!painter.scene.matches) return;
  for (const {op, start, end, amount} of painter.schedule.holds[resource]) {
    if (!painter.scene.matches[op] || end < painter.from || start > painter.to) continue;
    painter.box(ACCENT, painter.x(start), bottom - amount * unit, Math.max(1, painter.x(end) - painter.x(start)), amount * unit);
  }
}

/**
 * Says who has a crew at an instant.
 * @param {Schedule} schedule
 * @param {number} resource
 * @param {number} t
 * @returns {Details | null}
 */
function crewDetails(schedule, resource, t) {
  const {shop} = schedule;
  const {load = []} = schedule.data.workLists[resource];
  const step = 3 * (firstIndex(load.length / 3, k => load[3 * k] > t) - 1);
  if (step < 0 || t > schedule.makespan || load[step + 2] === 0) return null;
  const holders = schedule.holds[resource].filter(({start, end}) => start <= t && t < end);
  return {
    title: `${shop.resources[resource].name}: ${load[step + 1]} of ${load[step + 2]} taken`,
    rows: [
      ['From', shop.clock.instant(load[step])],
      ['Until', shop.clock.instant(load[step + 3] ?? schedule.makespan)],
      ['By', listed(holders.map(({op, amount}) => schedule.title(op) + (amount > 1 ? ` (${amount})` : '')))],
    ],
  };
}
