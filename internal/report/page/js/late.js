/** How many late orders the top of the page names, and up to how many it gives each one's first reason. */
const LATE_LISTED = 24;
const LATE_EXPLAINED = 4;

/**
 * Lists the late orders, the latest first.
 * @param {Schedule} schedule
 * @param {(job: number) => void} follow
 */
function showLateOrders({shop, tardiness, data}, follow) {
  const late = indexes(shop.jobs.length).filter(job => tardiness[job] > 0).sort((a, b) => tardiness[b] - tardiness[a]);
  const explained = late.length <= LATE_EXPLAINED;
  part('late-list').hidden = late.length === 0;
  part('late-title').textContent = `Late orders: ${late.length} of ${shop.jobs.length}`;
  part('late-more').textContent = late.length > LATE_LISTED ? `All ${late.length}, and why` : 'Why';
  part('late').className = explained ? 'explained' : '';
  part('late').replaceChildren(...late.slice(0, LATE_LISTED).map(job => element('li', '',
    button(shop.jobs[job].name, () => follow(job)),
    element('span', 'late', shop.clock.elapsed(tardiness[job])),
    explained ? element('span', 'why', data.reasons[job].split('\n')[0]) : '')));
}
