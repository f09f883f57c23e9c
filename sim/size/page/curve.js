// The slowdown at each limit that was tried, as a chart and as a table.

/// <reference path="../../report/page/format.js" />
/// <reference path="../../report/page/axes.js" />
/// <reference path="../../report/page/marks.js" />
/// <reference path="../../report/page/plots.js" />
/// <reference path="../../report/page/hover.js" />
/// <reference path="../../report/page/chart.js" />
/// <reference path="../../report/page/legend.js" />

// The axis is logarithmic, so smaller slowdowns are drawn at this one.
const kLeastPercent = 0.1;
const kThrashingPercent = 1000;
const kCross = 'M-1,-1L1,1M-1,1L1,-1';

const kCurves = [
  {name: 'with swap', trials: sizing.curve, look: lookOf(kPalette[0])},
  {name: 'no swap', trials: sizing.curve_without_swap, look: lookOf(kPalette[5], kSquare)},
].slice(words.hasSwap ? 0 : 1);

/** @param {Trial} trial */
function slowdownText({ending, slowdown}) {
  if (ending === 'killed') return 'killed';
  if (ending === 'thrashed') return `over ${kThrashingPercent}%`;
  return `${Number((100 * slowdown).toFixed(slowdown < 0.1 ? 1 : 0))}%`;
}

/** @param {typeof kCurves[0]} curve */
function curveSeries({name, trials, look}) {
  const points = trials.map(trial => {
    const finished = trial.ending === 'finished';
    return {
      x: trial.limit_bytes,
      y: finished ? Math.max(kLeastPercent, 100 * trial.slowdown) : kThrashingPercent,
      look: finished ? look : {...look, marker: kCross},
      tip: () => [
        `${readable(trial.limit_bytes, 'bytes')}, ${name}`,
        finished ? `${slowdownText(trial)} slower` : slowdownText(trial),
        finished && counted(trial.major_faults, 'major fault'),
      ],
    };
  });
  return {name, points};
}

/** @param {HTMLElement} section */
function drawCurve(section) {
  fill(section, heading('What a lower limit costs'));
  const allowed = Math.max(kLeastPercent, 100 * sizing.allowed_slowdown);
  const panel = {
    plot: linePlot,
    series: kCurves.map(curveSeries),
    x: {label: 'Memory limit', kind: 'bytes', zero: true},
    y: {
      label: 'Slowdown (%)',
      log: true,
      baseline: allowed,
      include: [kLeastPercent, kThrashingPercent],
    },
  };
  const key = kCurves.map(({name, look}) => ({name, look}));
  const below = note(
    'The dashed line is the slowdown that you allow. A cross is a limit at which the program is ',
    `killed, or over ${kThrashingPercent}% slower. The bottom is ${kLeastPercent}% or less.`,
  );
  addChart(
    addChartGrid(section),
    {id: 'slowdown', title: 'Slowdown against the limit', wide: true, key, panels: [panel]},
    {above: plainLegend(key), below},
  );
}

/** @param {HTMLElement} section */
function drawTrials(section) {
  const titles = ['Limit', 'Slowdown', 'Major faults', 'Swap-ins', 'Swap-outs', 'File refaults'];
  /** @type {(tag: string, first: string, numbers: string[]) => HTMLElement} */
  const row = (tag, first, numbers) =>
    element(
      'tr',
      {},
      element(tag, {}, first),
      numbers.map(text => element(tag, {class: 'number'}, text)),
    );
  const rows = kCurves.flatMap(({name, trials}) =>
    trials.map(trial => {
      const counts = [trial.major_faults, trial.swap_ins, trial.swap_outs, trial.file_refaults];
      return row('td', name, [
        readable(trial.limit_bytes, 'bytes'),
        slowdownText(trial),
        ...counts.map(count => (count === null ? '' : readable(count))),
      ]);
    }),
  );
  const head = element('thead', {}, row('th', 'Swap', titles));
  const table = element('table', {}, head, element('tbody', {}, rows));
  fill(section, heading('Every limit that was tried'), element('div', {class: 'scroll'}, table));
}
