// The policies on each trace, relative to the baseline.

function drawTracesSection(node, choices) {
  const kMostTraces = 16;
  const {run, size, baseline, measure} = choices;
  const columns = runs
    .map(({name, cases}) => ({name, size: cases.find(each => each.memory === size.memory)}))
    .filter(column => column.size?.rows.has(baseline) && column.size.rows.size > 1);
  fill(node);
  if (columns.length < 2 || columns.length > kMostTraces || results.findings) return;

  const faint = faintAmong(shownIn(choices), choices);
  const series = shownIn(choices)
    .filter(name => !faint.has(name))
    .map(name => ({
      name,
      points: columns
        .map((column, x) => ({
          x,
          y: ratioIn(column.size, name, baseline, measure),
          tip: () => [...measureTip(column.size, name, measure, baseline), column.name],
        }))
        .filter(point => point.y !== null),
    }))
    .filter(each => each.points.length > 0);
  const x = {categories: columns.map(column => column.name)};
  const y = {label: `Relative to ${baseline}`, baseline: 1};
  const key = series.map(each => legendEntry(each.name, {bar: true}));
  const chart = {
    id: chartId('traces', measure.column),
    title: `${measure.label}, with memory of ${size.percent === null ? size.name : size.memory}`,
    wide: true,
    empty: excuse(series.flatMap(each => each.points.map(point => point.y))),
    panels: [{plot: barPlot, series, x, y}],
    key,
  };
  const measures = choice('measure', 'Show', measuresIn(run), each => each.label);
  fill(node, heading('Across traces', measures));
  const only = `Only the baseline, the yardsticks and the five of least time on ${run.name}.`;
  addChart(addChartGrid(node), chart, {
    above: plainLegend(key),
    below: faint.size > 0 && note(only),
  });
}
