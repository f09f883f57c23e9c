// The policies at one size of memory: in order, and faults against writes.

function rankChart(choices, measure) {
  const {size, baseline} = choices;
  const value = name => valueIn(size, name, measure);
  const names = sortedBy(
    shownIn(choices).filter(name => value(name) !== null),
    value,
  );
  const isRelative = value(baseline) > 0 && size.rows.size > 1;
  const rows = names.map(name => {
    const times = ratioIn(size, name, baseline, measure);
    const total = brief(value(name), measure.kind);
    const tip = () => measureTip(size, name, measure, baseline);
    return {
      name,
      text: isRelative ? `${readableRatio(times)}  (${total})` : total,
      parts: [{value: isRelative ? times : value(name), look: looks.get(name), tip}],
    };
  });
  const lengths = rows.map(row => row.parts[0].value);
  const most = Math.max(fence(lengths), 2 * quantile(lengths, 0.5), 1);
  const x = isRelative ? {label: `Relative to ${baseline}`, baseline: 1, most} : {...measure, most};
  return {
    id: chartId('rank', measure.column),
    title: measure.label,
    subtitle: caseTitle(choices),
    empty: excuse(names.map(value)),
    panels: [{plot: rowPlot, rows, x}],
  };
}

// Tukey's far fence. Among many policies, one beyond it would squeeze the others into a corner.
function fence(values) {
  if (values.length <= kMostLines) return Infinity;
  const [lower, upper] = [quantile(values, 0.25), quantile(values, 0.75)];
  return upper + 3 * Math.max(upper - lower, upper / 20) || Infinity;
}

function addTradeOff(grid, choices) {
  const {size} = choices;
  const faults = faultsIn(size);
  const writes = writesIn(size);
  const pointOf = name => {
    const line = measure => measureLine(size, name, measure);
    const tip = () => [name, ...[faults, writes, kTime].map(line)];
    return {name, x: valueIn(size, name, faults), y: valueIn(size, name, writes), tip};
  };
  const points = shownIn(choices)
    .filter(name => valueIn(size, name, faults) !== null && !isYardstick(name))
    .map(pointOf);
  if (points.length < 2 || points.every(point => point.y === 0)) return;

  const [right, top] = ['x', 'y'].map(axis => fence(points.map(point => point[axis])));
  const isNear = point => point.x <= right && point.y <= top;
  const far = points.filter(point => !isNear(point)).map(point => point.name);
  const leftOut = far.length > 0 ? `Off the chart: ${listed(far)}.` : '';
  const series = points.filter(isNear).map(point => ({name: point.name, points: [point]}));
  const chart = {
    id: 'trade-off',
    title: 'The trade-off of faults against writes',
    subtitle: `${caseTitle(choices)}. ${leftOut}`,
    wide: true,
    panels: [{plot: tradeOffPlot, series, x: {...faults, whole: true}, y: writes}],
  };
  const help = 'Lower left is better. A grey line joins those that no other shown beats on both. ';
  addChart(grid, chart, {below: note(help, leftOut)});
}

const killedIn = size =>
  listed([...size.rows].filter(([, row]) => row.oom_killed).map(([name]) => name));

function drawRankSection(node, choices) {
  const {run, size, baseline} = choices;
  const isOnlyCase = runs.length === 1 && runs[0].cases.length === 1 && !results.findings;
  const rows = [...size.rows.values()];
  const isMixed = rows.some(isHybrid) && rows.some(row => !isHybrid(row) && row.time_ns !== null);
  fill(
    node,
    heading(`With memory of ${size.name}`),
    !isOnlyCase && !hasKill(size) && answer([size], baseline).sentences,
    hasKill(size) && note(`The OOM killer ends the program under ${killedIn(size)}.`),
    run.cases.length === 1 &&
      !results.findings &&
      note('Several sizes, as in --memory 5%,10%,20%, would add curves.'),
    isMixed && note('Hybrid policies run in memory that is partly PCM, which adds to their time.'),
  );
  const grid = addChartGrid(node);
  for (const measure of measuresIn(run)) addChart(grid, rankChart(choices, measure));
  addTradeOff(grid, choices);
}
