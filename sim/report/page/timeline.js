// The time series: counts in each interval, and the policies' own state.

const kPaces = ['rates', 'running totals'];
// Linux's machine adds these to every policy's state.
const kKindsOfMemory = new Map([
  ['anonymous', 'Anonymous memory'],
  ['mapped_files', 'Mapped files'],
  ['page_cache', 'Other page cache'],
  ['shared', 'Shared memory'],
]);

// The row's intervals, joined into at most `most` spans: {from, to} by index, and `end` in
// references.
function spansOf(row, length, most) {
  const step = Math.ceil(length / most);
  const all = row.references;
  // A short remainder would show as a spike, so it joins the last span.
  const count = Math.min(length, Math.max(1, Math.round(all / (step * row.series.interval))));
  return Array.from({length: count}, (_, index) => {
    const to = index + 1 < count ? (index + 1) * step : length;
    return {from: index * step, to, end: Math.min(to * row.series.interval, all)};
  });
}

function countPoints(name, row, measure, isRate) {
  const {references, [measure.column]: counts} = row?.series.counts ?? {};
  if (!counts || !references) return [];
  let total = 0;
  return spansOf(row, counts.length, 100).map(({from, to, end}) => {
    const count = sum(counts.slice(from, to));
    const within = sum(references.slice(from, to));
    total += count;
    const y = isRate ? (1000 * count) / within : total;
    const tip = () => [
      name,
      `${measure.label}: ${readable(y, measure.kind)}${isRate ? ' per 1,000 references' : ''}`,
      isRate
        ? `in references ${readable(end - within + 1)} to ${readable(end)}`
        : `after ${readable(end)} references`,
    ];
    return {x: end, y, tip};
  });
}

function statePoints(name, row, state) {
  if (!row || !Object.hasOwn(row.series.state, state)) return [];
  const values = row.series.state[state];
  return spansOf(row, values.length, 400)
    .map(({to, end}) => ({
      x: end,
      y: values[to - 1],
      tip: () => [
        name,
        `${state}: ${readable(values[to - 1])}`,
        `after ${readable(end)} references`,
      ],
    }))
    .filter(point => point.y !== null);
}

function statesIn({rows}) {
  const states = distinct([...rows.values()].flatMap(row => Object.keys(row.series.state)));
  return sortedBy(states, state => (state === 'coefficient' ? 0 : 1));
}

function drawTimeSection(node, choices) {
  const {size, state} = choices;
  const isRate = choices.pace === kPaces[0];
  const candidates = isLinux(choices.run.first)
    ? [kFaults, {...kSwapWrites, label: kSwapOuts.label}]
    : [kFaults, kWritten, [...size.rows.values()].some(isHybrid) ? kPcmWrites : kSwapWrites];
  const measures = candidates.filter(measure =>
    [...size.rows.values()].some(row => row.series.counts[measure.column]?.length > 0),
  );
  fill(node);
  if (measures.length === 0) return;
  fill(
    node,
    heading(
      'Over time',
      choice('pace', 'Show', kPaces),
      choice('state', isLinux(choices.run.first) ? 'State' : 'Policy state', statesIn(size)),
    ),
    faintNote(choices),
  );

  const grid = addChartGrid(node);
  const subtitle = caseTitle(choices);
  const label = choices.run.first.warmup > 0 ? 'References after the warm-up' : 'References';
  const x = {label, zero: true, exact: true, whole: true};
  for (const measure of measures) {
    const y = {...measure, label: isRate ? 'Per 1,000 references' : 'Running total', zero: true};
    addChart(grid, {
      id: chartId('time', measure.column),
      title: `${measure.label} over time`,
      subtitle,
      ...policyLines(
        choices,
        name => countPoints(name, size.rows.get(name), measure, isRate),
        x,
        y,
      ),
    });
  }
  if (state === undefined) return;
  const owners = [...size.rows.values()].filter(row => Object.hasOwn(row.series.state, state));
  const pointsFor = name => statePoints(name, size.rows.get(name), state);
  const kind = isLinux(choices.run.first) && kKindsOfMemory.get(state);
  addChart(grid, {
    id: chartId('state', state),
    title: kind
      ? `${kind} over time`
      : `The ${state} of ${listed(distinct(owners.map(row => row.policy.split(':')[0])))}`,
    subtitle,
    ...policyLines(choices, pointsFor, x, {label: kind ? 'Pages in memory' : state, zero: true}),
  });
}
