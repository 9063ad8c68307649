/** How well an operation matches a search. The order that is followed outranks its parts. */
const MATCH = 1;
const FOLLOWED = 2;

/**
 * Marks the operations whose order, label, name, machine, resource, material or family holds the text.
 * A whole name finds only that order with its parts, or that machine, resource or material.
 * @param {Schedule} schedule
 * @param {string} query
 */
function findOperations(schedule, query) {
  const {shop, work, jobOf} = schedule;
  const text = query.trim().toLowerCase();
  if (!text) return null;
  const order = namedIndex(shop.jobs, query);
  if (order >= 0) {
    const jobs = schedule.withParts(order);
    return Uint8Array.from(jobOf, job => job === order ? FOLLOWED : jobs.has(job) ? MATCH : 0);
  }
  const whole = [shop.machines, shop.resources, shop.materials].some(owners => namedIndex(owners, query) >= 0);
  const fits = (/** @type {string} */ name) =>
    whole ? name.trim().toLowerCase() === text : name.toLowerCase().includes(text);
  const jobs = shop.jobs.map((_, job) => !whole && shop.mentions(job, text));
  const kinds = work.kinds.map(({name, family, labels = []}) => !whole && [name, family, ...labels].some(fits));
  const machines = shop.machines.map(machine => fits(machine.name));
  const found = Uint8Array.from(jobOf, (job, op) =>
    jobs[job] || machines[schedule.machine[op]] || kinds[work.operations[op]] ? MATCH : 0);
  const uses = [
    ...schedule.holds.filter((_, resource) => fits(shop.resources[resource].name)),
    ...schedule.stocks.filter((_, material) => fits(shop.materials[material].name)),
  ];
  for (const {op} of uses.flat()) if (op >= 0) found[op] = MATCH;
  return found;
}

/**
 * Returns the index of what has a name, or -1. Case counts only between names that differ in nothing else.
 * @param {{name: string}[]} named
 * @param {string} query
 */
function namedIndex(named, query) {
  const exact = named.findIndex(({name}) => name === query);
  const text = query.trim().toLowerCase();
  return exact >= 0 ? exact : named.findIndex(({name}) => name.trim().toLowerCase() === text);
}

/**
 * Returns the operations that a search found, by start.
 * @param {Scene} scene
 */
function foundOperations({schedule, matches}) {
  return schedule.byStart(indexes(schedule.size).filter(op => matches?.[op]));
}

/**
 * Ranks the operations that share a bar: the one that matters most answers for it.
 * @param {Scene} scene
 * @param {number} op
 */
function importance({schedule, matches, critical}, op) {
  return 4 * (matches?.[op] ?? 0) + 2 * Number(critical && schedule.critical[op]) + Number(schedule.isLate(op));
}
