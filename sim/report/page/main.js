// The top of the page, the reader's choices, and which sections each choice redraws.

const choices = {
  run: runs[0],
  hidden: new Set(),
  scale: kScales[0],
  pace: kPaces[0],
  measure: kTime,
};

const kCaseChoices = ['run', 'size', 'baseline', 'hidden'];
const kSections = [
  {id: 'memory', draw: drawMemorySection, needs: ['run', 'baseline', 'hidden', 'scale']},
  {id: 'ranking', draw: drawRankSection, needs: kCaseChoices},
  {id: 'traces', draw: drawTracesSection, needs: [...kCaseChoices, 'measure']},
  {id: 'hybrid', draw: drawHybridSection, needs: [...kCaseChoices, 'scale']},
  {id: 'timeline', draw: drawTimeSection, needs: [...kCaseChoices, 'pace', 'state']},
  {id: 'workload', draw: drawWorkloadSection, needs: ['run']},
  {id: 'settings', draw: drawSettings, needs: ['run']},
];

const baselinesIn = run => run.policies.filter(name => name !== 'bound');

// Keeps each choice that the chosen run allows, and makes the others anew.
function settleChoices() {
  const {run, size, baseline, state} = choices;
  choices.size =
    run.cases.find(each => each.memory === size?.memory) ??
    run.cases.find(each => each.memory === '10%') ??
    run.cases[(run.cases.length - 1) >> 1];
  choices.baseline = baselineAmong(baselinesIn(run), baseline);
  if (!measuresIn(run).includes(choices.measure)) choices.measure = kTime;
  const states = statesIn(choices.size);
  choices.state = states.includes(state) ? state : states[0];
}

function choose(name, value) {
  choices[name] = value;
  settleChoices();
  rebuild(byId('controls'), drawControls);
  for (const {id, draw, needs} of kSections) {
    if (!needs.includes(name)) continue;
    rebuild(byId(id), () => draw(byId(id), choices));
    // With several runs on one page, a section says which of them it shows.
    if (runs.length > 1 && id !== 'traces') {
      byId(id)
        .querySelector('h2')
        ?.append(element('span', {class: 'of-run'}, ` · ${choices.run.name}`));
    }
  }
}

// The drop-down list for one of `choices`.
function choice(name, label, options, nameOf) {
  const onChoose = value => choose(name, value);
  return chooser({id: `choose-${name}`, label, options, nameOf, chosen: choices[name], onChoose});
}

function drawControls() {
  const {run, hidden} = choices;
  fill(
    byId('controls'),
    bar(
      choice('run', 'Trace', runs, each => each.name),
      choice('size', 'Memory', run.cases, each => each.name),
      choice('baseline', 'Baseline', baselinesIn(run)),
    ),
    legendButtons({
      id: 'policy',
      entries: run.policies.map(name => legendEntry(name)),
      hidden,
      onChange: () => choose('hidden', hidden),
      scope: () => byId('runs'),
    }),
  );
}

// What the reader must know before trusting the figures.
function warnings() {
  const tracesWhere = test => listed(distinct(runs.filter(test).map(run => run.trace)));
  const cut = tracesWhere(run => !run.first.complete);
  const cached = tracesWhere(
    ({workload}) => workload?.writes === 0 && workload.cache_totals?.stores > 0,
  );
  const killed = distinct(runs.flatMap(run => run.cases.filter(hasKill).map(each => each.memory)));
  const {shard} = results;
  return [
    cut && ['Incomplete', `only a part of ${cut} could be read, and the figures cover that part.`],
    killed.length > 0 && [
      'Killed',
      `with memory of ${listed(killed)}, the OOM killer ends the program. ` +
        'The charts leave those runs out, and the table marks them.',
    ],
    shard && [
      'Partial',
      `this is shard ${shard.number} of ${shard.count}; pagegrind report joins them.`,
    ],
    cached && [
      'No writes',
      `the stores of ${cached} never left the CPU's caches. Try a smaller --LL.`,
    ],
  ]
    .filter(Boolean)
    .map(([what, why]) => element('p', {class: 'warning'}, strong(`${what}: `), why));
}

function drawTop() {
  const {findings} = results;
  const traces = distinct(runs.map(run => run.trace));
  const subject = traces.length > 5 ? counted(traces.length, 'trace') : listed(traces);
  const title = findings?.title || findings?.name || subject || 'No results';
  document.title = `${title} · pagegrind`;
  fill(
    byId('top'),
    element('div', {class: 'brand'}, 'pagegrind'),
    element('h1', {}, shortened(title, 200)),
    claimsTally(findings?.claims ?? []),
    runs.length > 0 && overallAnswer(),
    warnings(),
  );
}

function drawCharts() {
  const node = byId('findings');
  if (results.findings) rebuild(node, () => drawFindings(node, results.findings));
  if (runs.length > 0) choose('run', choices.run);
}

function start() {
  const figures = results.findings?.figures ?? [];
  assignLooks([...figures.map(seriesNames), ...runs.map(run => run.policies)]);
  drawTop();
  if (runs.length > 0) {
    byId('each-run').hidden = !results.findings?.figures.length && !results.findings?.claims.length;
    drawTable(byId('table'));
  } else {
    byId('runs').hidden = true;
    drawSettings(byId('settings'), choices);
  }
  drawCharts();

  let width = document.body.clientWidth;
  let timer;
  addEventListener('resize', () => {
    if (width === document.body.clientWidth) return;
    width = document.body.clientWidth;
    clearTimeout(timer);
    timer = setTimeout(drawCharts, 150);
  });
}

start();
