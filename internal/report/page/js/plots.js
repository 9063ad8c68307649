const PLOT_HEIGHT = 250;
const PRINTED_PLOT_WIDTH = 440;
const HISTOGRAM_BINS = 24;

/**
 * Makes a chart that follows the width of its place, on screen and on paper.
 * @param {string} id
 * @param {[uPlot.Axis, uPlot.Axis]} axes
 * @param {Pick<uPlot.Options, 'series' | 'scales' | 'hooks'>} options
 * @param {uPlot.AlignedData} data
 */
function plot(id, axes, options, data) {
  const place = part(id);
  const grid = {stroke: '#edf0f3', width: 1};
  /** @type {uPlot.Axis} */
  const style = {stroke: MUTED, font: FONT, labelFont: FONT, labelSize: 18, grid, ticks: grid, values: (_, splits) => splits.map(formatNumber)};
  const chart = new uPlot({
    width: place.clientWidth, height: PLOT_HEIGHT, padding: [12, 20, 0, 0], legend: {show: false}, cursor: {show: false},
    axes: [{...style, size: 30, space: 70, ...axes[0]}, {...style, size: 66, ...axes[1]}], ...options,
  }, data, place);
  const resize = (/** @type {number} */ width) => chart.setSize({width, height: PLOT_HEIGHT});
  const fit = () => { if (!matchMedia('print').matches) resize(place.clientWidth); };
  new ResizeObserver(fit).observe(place);
  addEventListener('beforeprint', () => resize(PRINTED_PLOT_WIDTH));
  addEventListener('afterprint', fit);
  return chart;
}

/**
 * Leaves room around the values, also where they are all the same.
 * @param {number} low
 * @param {number} high
 * @returns {uPlot.Range.MinMax}
 */
function paddedRange(low, high) {
  const margin = (high - low) * 0.08 || 1;
  return [low - margin, high + margin];
}

/**
 * @param {SearchData} search
 * @param {Clock} clock
 */
function showProgress({seconds, history, objective, bound}, clock) {
  const best = history[history.length - 1];
  if (best === history[0]) return;
  part('progress').hidden = false;
  const measure = new Measure(objective, clock, history);
  const line = bound ? ` The dashed line is the lower bound, ${measure.text(bound)}.` : '';
  part('progress-note').textContent =
    `${measure.label} fell from ${measure.text(history[0])} to ${measure.text(best)} after ${formatNumber(seconds[history.indexOf(best)])} s.${line}`;
  plot('progress-plot', [{label: 'Seconds'}, {label: measure.axisLabel}], {
    scales: {x: {time: false, range: (_, __, high) => [0, high || 1]}, y: {range: (_, low, high) => paddedRange(low, high)}},
    series: [
      {},
      {stroke: ACCENT, width: 2, paths: uPlot.paths.stepped?.({align: 1}), points: {show: history.length < 40, size: 5, fill: ACCENT}},
      {stroke: MUTED, dash: [5, 4], points: {show: false}},
    ],
  }, [seconds, history.map(value => value / measure.unit), history.map(() => bound ? bound / measure.unit : null)]);
}

/**
 * @param {SearchData} search
 * @param {Clock} clock
 */
function showSpread({seeds, objective}, clock) {
  if (seeds[0] === seeds[seeds.length - 1]) return;
  part('spread').hidden = false;
  const measure = new Measure(objective, clock, seeds);
  const values = seeds.map(value => value / measure.unit);
  const [best, worst] = [values[0], values[values.length - 1]];
  const width = roundStep(Math.max(values.every(Number.isInteger) ? 1 : 0, (worst - best) / HISTOGRAM_BINS));
  const bin = (/** @type {number} */ value) => Math.round((value - best) / width);
  const counts = new Array(bin(worst) + 1).fill(0);
  for (const value of values) counts[bin(value)]++;
  part('spread-note').textContent = `${values.filter(value => value === best).length} of ${seeds.length} seeds reached the best, ` +
    `${measure.text(seeds[0])}; the worst gave ${measure.text(seeds[seeds.length - 1])}.`;
  const steps = (/** @type {number} */ least) => indexes(40).map(i => least * [1, 2, 5][i % 3] * 10 ** Math.floor(i / 3));
  plot('spread-plot', [{label: measure.axisLabel, incrs: steps(10 ** Math.floor(Math.log10(width)))}, {label: 'Seeds', incrs: steps(1)}], {
    scales: {x: {time: false, range: () => [best - 1.5 * width, worst + 1.5 * width]}, y: {range: (_, __, high) => [0, high * 1.1]}},
    series: [{}, {fill: '#5b9bd5', width: 0, paths: uPlot.paths.bars?.({size: [0.85, 48]}), points: {show: false}}],
  }, [counts.map((_, i) => best + i * width), counts]);
}
