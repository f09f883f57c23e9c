// The answer at the top of the page, and the sections below it.

/** @param {string} id */
const sectionOf = id => /** @type {HTMLElement} */ (byId(id));

function drawAnswer() {
  document.title = `${sizing.trace} · pagegrind size`;
  fill(
    sectionOf('top'),
    element('div', {class: 'brand'}, 'pagegrind size'),
    element('h1', {}, shortened(sizing.trace, 200)),
    sizing.warnings.map(text => element('p', {class: 'warning'}, text)),
    words.answers.map(text => element('p', {class: 'answer'}, text)),
    [words.assumptions, words.trust, ...sizing.notes].map(text => note(text)),
  );
  const lines = words.toPaste.map(([where, what]) => [
    element('dt', {}, where),
    element('dd', {}, element('code', {}, what)),
  ]);
  fill(
    sectionOf('limits'),
    heading('A limit to paste'),
    element('p', {}, words.suggestion),
    element('dl', {}, lines),
  );
}

function drawSizeCharts() {
  drawCurve(sectionOf('curve'));
  drawOverTime(sectionOf('over-time'));
}

drawAnswer();
drawTrials(sectionOf('trials'));
drawSizeCharts();

let drawnWidth = document.body.clientWidth;
addEventListener('resize', () => {
  if (drawnWidth === document.body.clientWidth) return;
  drawnWidth = document.body.clientWidth;
  drawSizeCharts();
});
