/** The Pareto set as a plot and a table. Its points are buttons, so the keyboard reaches them. */
class Pareto {
  /**
   * @param {SearchData} search
   * @param {Clock} clock
   * @param {(schedule: number) => void} choose
   */
  constructor({points, axes}, clock, choose) {
    this.points = points;
    this.measures = axes.map((objective, axis) => new Measure(objective, clock, points.map(point => point.values[axis])));
    this.choose = choose;
    this.shown = 0;
    part('pareto').hidden = false;
    const absent = points.filter(point => point.schedule === null).length;
    if (absent > 0) part('pareto-note').textContent = `This page does not hold the schedules of ${absent} of them.`;

    const varies = (/** @type {number} */ axis) => Number(points.some(point => point.values[axis] !== points[0].values[axis]));
    const varyingFirst = indexes(axes.length).sort((a, b) => varies(b) - varies(a));
    this.selects = ['pareto-x', 'pareto-y'].map((id, axis) => {
      const select = byId(id, HTMLSelectElement);
      select.append(...axes.map(({label}) => new Option(label)));
      select.selectedIndex = varyingFirst[axis] ?? 0;
      select.addEventListener('change', () => this.project());
      return select;
    });
    this.dots = points.map((_, point) => this.dot(point));
    /** @type {uPlot.Axis[]} */
    const [across, up] = this.selects.map(select => ({label: () => this.measures[select.selectedIndex].axisLabel}));
    this.chart = plot('pareto-plot', [across, up], {
      scales: {x: {time: false, range: () => this.rangeAcross()}, y: {range: (_, low, high) => paddedRange(low, high)}},
      series: [{}, {paths: () => null, points: {show: false}}],
      hooks: {draw: [chart => this.placeDots(chart)]},
    }, [[], []]);
    this.chart.over.append(...this.dots);
    this.project();

    this.table = new Table(part('points'), [
      {title: 'Point', className: '', key: point => point, cell: point => this.chooser(point, `Point ${point + 1}`)},
      ...this.measures.map((measure, axis) => numberColumn(measure.label, point => points[point].values[axis], value => measure.text(value))),
      numberColumn('Seed', point => points[point].seed, String),
    ], 8);
    this.table.show(indexes(points.length));
  }

  /**
   * @param {number} point
   * @param {string} label
   */
  chooser(point, label) {
    const {schedule} = this.points[point];
    const made = button(label, () => this.choose(schedule ?? this.shown));
    made.disabled = schedule === null;
    made.value = String(schedule);
    made.ariaPressed = String(schedule === this.shown);
    return made;
  }

  /** @param {number} point */
  dot(point) {
    const dot = this.chooser(point, '');
    /** @type {[string, string][]} */
    const rows = this.measures.map((measure, axis) => [measure.label, measure.text(this.points[point].values[axis])]);
    dot.className = 'point';
    dot.ariaLabel = `Point ${point + 1}: ${rows.map(row => row.join(' ')).join(', ')}`;
    const describe = () => {
      const {right, top} = dot.getBoundingClientRect();
      showDetails(`Point ${point + 1}`, rows, right - 8, top);
    };
    for (const type of ['mouseenter', 'focus']) dot.addEventListener(type, describe);
    for (const type of ['mouseleave', 'blur', 'click']) dot.addEventListener(type, hideDetails);
    return dot;
  }

  /** @param {ParetoPoint} point */
  coordinates(point) {
    return this.selects.map(({selectedIndex}) => point.values[selectedIndex] / this.measures[selectedIndex].unit);
  }

  /** uPlot would stretch a single value of x to twice its size, so the range comes from the points. */
  rangeAcross() {
    const values = this.points.map(point => this.coordinates(point)[0]);
    return paddedRange(Math.min(...values), Math.max(...values));
  }

  /** Gives the chart the two chosen objectives, from which it takes its scales. */
  project() {
    const pairs = this.points.map(point => this.coordinates(point)).sort(([a], [b]) => a - b);
    this.chart.setData([pairs.map(([x]) => x), pairs.map(([, y]) => y)]);
  }

  /** @param {uPlot} chart */
  placeDots(chart) {
    this.dots.forEach((dot, point) => {
      const [x, y] = this.coordinates(this.points[point]);
      dot.style.left = `${chart.valToPos(x, 'x')}px`;
      dot.style.top = `${chart.valToPos(y, 'y')}px`;
    });
  }

  /** @param {number} schedule */
  mark(schedule) {
    this.shown = schedule;
    for (const chooser of part('pareto').querySelectorAll('button')) {
      if (chooser.value) chooser.ariaPressed = String(chooser.value === String(schedule));
    }
  }
}
