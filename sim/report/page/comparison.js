// What the sections that compare policies share. `choices` are the reader's, which main.js keeps.

const staysBelowLimit = row => row.peak_pages < 0.95 * row.frames;
const measuresIn = run =>
  isLinux(run.first)
    ? [kTime, kMajorFaults, kSwapIns, kSwapOuts, kFileReads].concat(
        run.rows.some(staysBelowLimit) ? [kPeak] : [],
      )
    : [kTime, kFaults, kWritten, kSwapWrites];
const kMostLines = 10;

const shownIn = ({run, hidden}) => run.policies.filter(name => !hidden.has(name));
const caseTitle = ({run, size}) => `${run.name}; memory ${size.name}`;
const chartId = (prefix, name) => `${prefix}-${name.replace(/\W|_/g, '-')}`;

// What to say in place of a chart of these values, if there is nothing to see.
function excuse(values) {
  if (values.length === 0) return 'No policy that is shown has this figure.';
  return !values.some(Boolean) && 'It is 0 under every policy shown.';
}

// Among many policies, all but the best five, the baseline and the yardsticks.
function faintAmong(names, {run, baseline}) {
  if (names.length <= kMostLines) return new Set();
  const ranked = ranking(
    run.cases,
    names.filter(name => !isYardstick(name)),
    kTime,
  );
  return new Set(ranked.slice(5).filter(name => name !== baseline));
}

function faintNote(choices) {
  return (
    shownIn(choices).length > kMostLines &&
    note(
      'The five policies of least time, the baseline and the yardsticks stand out; others may ' +
        `run off the top. Point at a line or a name to pick it out, or show at most ${kMostLines}.`,
    )
  );
}

// A chart with a line for each policy to which pointsFor(name) gives points.
function policyLines(choices, pointsFor, x, y) {
  const lines = shownIn(choices)
    .map(name => ({name, points: pointsFor(name)}))
    .filter(line => line.points.length > 0);
  const faint = faintAmong(
    lines.map(line => line.name),
    choices,
  );
  const series = lines.map(line => ({...line, faint: faint.has(line.name)}));
  return {
    empty: excuse(series.flatMap(line => line.points.map(point => point.y))),
    panels: [{plot: linePlot, series, x, y}],
    key: series.map(({name, faint}) => legendEntry(name, {faint})),
  };
}

function measureLine(aCase, name, measure) {
  return `${measure.label}: ${readable(valueIn(aCase, name, measure), measure.kind)}`;
}

function measureTip(aCase, name, measure, base) {
  const times = name === base ? null : ratioIn(aCase, name, base, measure);
  return [
    name,
    `Memory: ${aCase.name}`,
    measureLine(aCase, name, measure),
    times !== null && `${readableRatio(times)} times that of ${base}`,
  ];
}
