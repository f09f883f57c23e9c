// Draws the page.

document.title = `${explanation.trace} · pagegrind why`;
fill(
  part('top'),
  element('div', {class: 'brand'}, 'pagegrind why'),
  element('h1', {}, shortened(explanation.trace, 200)),
  explanation.sentences.map(sentence => element('p', {}, sentence)),
);
drawGraphSection();
drawTableSection();
fill(part('settings'), heading('Command'), element('pre', {}, explanation.command));
