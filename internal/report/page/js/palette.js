const INK = '#1b2430';
const MUTED = '#566273';
const LINE = '#dfe3e8';
const ACCENT = '#1f64a8';
const FONT = '11px system-ui, "Segoe UI", Roboto, "Liberation Sans", sans-serif';

// Blue and orange stay apart in every common kind of colour blindness. Lateness, setups, downtime and the
// critical path each have a shape of their own as well.
const ON_TIME = '#9cc7ea';
const LATE = '#f0a04b';
const LATE_MARK = '#9a3b00';
const SETUP = '#6b5b95';
const OWN_SETUP = '#6b5b9566';
const ATTENDED = '#b0357a';
const TEARDOWN = '#8a6d3b';
const HELD = '#e9dcae';
const DIMMED_HELD = '#eceef2';
const SLIPPED = '#e8705f';
const STOCK = '#a9b8dc';
const TO_BUY = '#e8705f';
const BATCH_MARK = '#1f6f5c';
const DEADLINE = '#b3261e';
const EARLIER = '#98a2b0';
const FOLD = '#8792a2';
const CREW_FREE = '#e3f1ec';
const CREW_TAKEN = '#7cc4b0';
const CREW_FULL = '#2f8f78';
const OFF_SHIFT = '#e4e7ecd0';
const DIMMED = '#d5dae1';
const NO_FAMILY = '#c4c4c4';
/** Paul Tol's "light" scheme, which he designed for colour-blind readers and dark labels. */
const CATEGORIES = ['#77aadd', '#eedd88', '#44bb99', '#ffaabb', '#99ddff', '#bbcc33', '#ee8866', '#aaaa00'];

/** What a replanning did with an operation. Each has a sign, so that colour is not all that tells them apart. */
const STATES = {
  done: {label: 'Done', fill: '#b4bbc4', sign: '✓'},
  running: {label: 'Running', fill: '#44bb99', sign: '►'},
  frozen: {label: 'Frozen', fill: '#b9a3e3', sign: '*'},
  new: {label: 'New', fill: '#eedd66', sign: '+'},
  moved: {label: 'Moved', fill: '#ffaabb', sign: '↔'},
};

const HATCH_CSS = `background: repeating-linear-gradient(135deg, ${MUTED} 0 1px, #eef0f3 1px 4px)`;

/**
 * @param {Scene} scene
 * @param {number} op
 * @param {boolean} crowded Whether the row's bars are so thin that a colour for each would be noise.
 */
function colourOf({schedule, colour}, op, crowded) {
  if (colour === 'state') {
    const state = schedule.stateOf.get(op);
    return state ? STATES[state.kind].fill : ON_TIME;
  }
  if (colour === 'lateness' || crowded && colour === 'job') return schedule.isLate(op) ? LATE : ON_TIME;
  const category = colour === 'job' ? schedule.jobOf[op] :
    colour === 'machine' ? schedule.machine[op] : schedule.family(op);
  return category < 0 ? NO_FAMILY : CATEGORIES[category % CATEGORIES.length];
}

/**
 * Lists the marks that a scene uses.
 * @param {Scene} scene
 */
function legendOf({schedule, colour, critical, earlier, view, axis}) {
  const {shop, data} = schedule;
  const [byJob, byMachine] = [view === 'job', view === 'all' || view === 'machine'];
  const crews = (view === 'all' || view === 'resource') && shop.resources.some(resource => resource.capacity > 1);
  const names = colour === 'family' ? shop.families : colour === 'lateness' || colour === 'state' ? [] :
    (colour === 'job' ? shop.jobs : shop.machines).map(({name}) => name);
  const categories = names.length > CATEGORIES.length ? [] : names;
  const lateFill = colour === 'lateness' ? LATE : DIMMED;
  const held = byMachine ? [...schedule.occupations] : [];
  const attended = schedule.holds.some(holds => holds.some(hold => hold.purpose === FOR_CHANGEOVER));
  const stocks = view === 'all' || view === 'material' ? data.stocks ?? [] : [];
  const states = Object.entries(STATES).map(([kind, {label, fill, sign}]) => ({
    label: `${sign} ${label}`, css: `background: ${fill}`,
    used: colour === 'state' && data.states?.some(state => state.kind === kind),
  }));
  return [
    ...states,
    {label: shop.jobs.some(job => job.earlierEnd) ? 'As planned' : 'Not started',
      css: `background: ${ON_TIME}`, used: colour === 'state'},
    {label: 'Past its earlier end', css: `background: ${SLIPPED}`, used: schedule.slipped.size > 0},
    ...categories.map((label, i) => ({label, css: `background: ${CATEGORIES[i]}`, used: true})),
    {label: 'On time', css: `background: ${ON_TIME}`, used: colour === 'lateness'},
    {label: 'Late order', css: `background: ${lateFill}; border-bottom: 3px solid ${LATE_MARK}`, used: shop.hasDueDates},
    {label: 'Critical path', css: `border: 2px solid ${INK}`, used: critical},
    {label: 'Changeover', css: `background: ${SETUP}; height: 6px`,
      used: byMachine && data.queues.some(queue => queue.changeovers)},
    {label: 'Attended changeover', css: `background: ${ATTENDED}; height: 6px`, used: attended && !byJob},
    {label: 'Machine held', css: `background: ${HELD}`,
      used: held.some(([op, {from, until}]) => from < schedule.start[op] || until > schedule.end[op])},
    {label: 'Teardown', css: `background: ${TEARDOWN}; height: 6px`,
      used: held.some(([, {until, free}]) => free > until)},
    {label: 'Handover', css: `background: ${INK}; width: 9px; height: 7px; clip-path: polygon(0 0, 100% 0, 50% 100%)`,
      used: schedule.handoversOf.size > 0},
    {label: 'Stock', css: `background: ${STOCK}`, used: stocks.length > 0},
    {label: 'To be bought', css: `background: ${TO_BUY}`, used: stocks.some(stock => stock.lowest < 0)},
    {label: 'Setting up an operation', css: `background: ${OWN_SETUP}`, used: data.queues.some(queue => queue.setups)},
    {label: 'Batch', css: `background: ${ON_TIME}; border-top: 3px solid ${BATCH_MARK}`, used: byMachine && shop.machines.some(machine => machine.batches)},
    {label: 'Crew: free, taken, all taken', css: `background: linear-gradient(90deg, ${CREW_FREE} 33%, ${CREW_TAKEN} 0 67%, ${CREW_FULL} 0)`, used: crews},
    {label: 'Earlier plan', css: `background: ${EARLIER}; height: 6px`, used: earlier && view !== 'resource' && schedule.moves.length > 0},
    {label: 'Deadline', css: `background: ${DEADLINE}; width: 3px`, used: byJob && shop.hasDeadlines},
    {label: 'Folded time', css: `background: ${FOLD}; width: 1px`, used: axis.folds.length > 0},
    {label: 'Due date', css: `background: ${INK}; width: 8px; height: 8px; rotate: 45deg`, used: byJob && shop.hasDueDates},
    {label: 'Replanned at', css: `background: ${ACCENT}; width: 2px`, used: shop.data.now > 0},
    {label: 'Downtime', css: HATCH_CSS, used: [...shop.machines, ...shop.resources].some(owner => owner.downtime)},
    {label: 'Off shift', css: `background: ${OFF_SHIFT}`, used: [...data.queues, ...data.workLists].some(({use}) => use[4] > 0)},
  ].filter(entry => entry.used);
}
