// Each cost against the size of memory.

// In the unit that the sizes were given in.
function memoryAxis(cases) {
  let unit = {label: 'Memory', kind: 'bytes', of: each => each.bytes};
  if (cases.every(each => each.percent !== null)) {
    const whole = faultsIn(cases[0]) === kFaults ? 'footprint' : 'peak';
    unit = {label: `Memory (% of the ${whole})`, of: each => each.percent};
  } else if (cases.every(each => each.memory === String(each.frames))) {
    unit = {label: 'Memory (frames)', of: each => each.frames};
  }
  // The scale on which the closest two sizes are further apart.
  const sizes = cases.map(unit.of);
  const closest = values =>
    least(values.slice(1).map((value, i) => value - values[i])) / (values.at(-1) - values[0]);
  return {...unit, marked: true, log: closest(sizes.map(Math.log)) > closest(sizes) * 1.5};
}

const kScales = ['totals', 'totals, log scale', 'relative to the baseline'];

function memoryChart(choices, measure, base = choices.baseline) {
  const {run, scale} = choices;
  const x = memoryAxis(run.curve);
  const isRelative =
    scale === kScales[2] && run.curve.some(each => valueIn(each, base, measure) > 0);
  const pointsFor = name =>
    run.curve
      .map(each => ({
        x: x.of(each),
        y: isRelative ? ratioIn(each, name, base, measure) : valueIn(each, name, measure),
        tip: () => measureTip(each, name, measure, base),
      }))
      .filter(point => point.y !== null)
      .sort((a, b) => a.x - b.x);
  const y = isRelative
    ? {label: `${measure.label}, relative to ${base}`, baseline: 1}
    : {...measure, zero: true, whole: !measure.kind, log: scale === kScales[1]};
  return {
    id: chartId('memory', measure.column),
    title: `${measure.label} against memory`,
    subtitle: run.name,
    ...policyLines(choices, pointsFor, x, y),
  };
}

function drawMemorySection(node, choices) {
  fill(node);
  if (choices.run.curve.length < 2) return;
  fill(node, heading('Against memory size', choice('scale', 'Show', kScales)), faintNote(choices));
  const grid = addChartGrid(node);
  for (const measure of measuresIn(choices.run)) addChart(grid, memoryChart(choices, measure));
}
