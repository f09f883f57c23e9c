// The flame graph. Callers stand above what they call, and a frame is as wide as its cost.

/** @typedef {{name: string, values: number[], parent: Frame | null, children: Frame[]}} Frame */

const kFrameHeight = 22;
const kNarrowest = 0.001; // of the graph's width

/** @param {Flame} flame */
function treeOf({names, nodes}) {
  /** @type {Frame[]} */
  const frames = [];
  for (const [parent, name, ...values] of nodes) {
    const frame = {name: names[name], values, parent: frames[parent] ?? null, children: []};
    frame.parent?.children.push(frame);
    frames.push(frame);
  }
  return frames[0];
}

/** @param {Flame} flame */
function startingMeasure(flame) {
  const refaults = explanation.measures.findIndex(measure => measure.name === 'refaults');
  return treeOf(flame).values[refaults] > 0 ? refaults : 0;
}

const graph = {
  flame: explanation.flames[0],
  root: treeOf(explanation.flames[0]),
  /** @type {Frame | null} */
  zoomed: null,
  measure: startingMeasure(explanation.flames[0]),
  search: '',
};

/** @param {Frame} frame */
const costOf = frame => frame.values[graph.measure];

/** @param {Frame} frame */
const isMatch = frame =>
  graph.search !== '' && frame.parent !== null && frame.name.toLowerCase().includes(graph.search);

/**
 * A match within a match counts once.
 * @param {Frame} frame
 * @returns {number}
 */
function matchedCost(frame) {
  if (isMatch(frame)) return costOf(frame);
  return frame.children.reduce((total, child) => total + matchedCost(child), 0);
}

/** @param {number} cost */
function costText(cost) {
  const {label, kind} = explanation.measures[graph.measure];
  return `${label}: ${readable(cost, kind)} (${readableShare(cost / costOf(graph.root))})`;
}

/**
 * A warm colour that a function keeps wherever it stands.
 * @param {string} name
 */
function colourOf(name) {
  const hash = [...name].reduce((sum, letter) => (sum * 31 + letter.charCodeAt(0)) % 9973, 7);
  return `hsl(${14 + (hash % 36)} 90% ${72 + (hash % 11)}%)`;
}

/**
 * @param {Frame} frame
 * @param {{left: number, width: number, depth: number, isCaller?: boolean}} place
 * @returns {HTMLElement}
 */
function frameButton(frame, {left, width, depth, isCaller = false}) {
  const describe = () => fill(part('pointed'), strong(frame.name), ' · ', costText(costOf(frame)));
  const onclick = () => {
    graph.zoomed = frame;
    drawFlame();
  };
  const button = element(
    'button',
    {onclick, onmouseenter: describe, onfocus: describe, title: frame.name},
    frame.name,
  );
  if (frame === graph.zoomed) button.id = 'zoomed';
  button.classList.toggle('caller', isCaller);
  button.classList.toggle('match', isMatch(frame));
  Object.assign(button.style, {
    left: `${left * 100}%`,
    width: `${width * 100}%`,
    top: `${depth * kFrameHeight}px`,
    background: colourOf(frame.name),
  });
  return button;
}

function drawFlame() {
  const node = part('flame');
  const top = graph.zoomed && costOf(graph.zoomed) > 0 ? graph.zoomed : graph.root;
  const hadFocus = node.contains(document.activeElement);
  fill(part('matched'), graph.search && costOf(top) > 0 && costText(matchedCost(graph.root)));
  if (costOf(top) === 0) {
    node.style.height = '';
    fill(node, element('p', {class: 'empty'}, 'There are none at this size of memory.'));
    return;
  }

  const callers = [];
  for (let frame = top.parent; frame; frame = frame.parent) callers.unshift(frame);
  const buttons = callers.map((frame, depth) =>
    frameButton(frame, {left: 0, width: 1, depth, isCaller: true}),
  );
  let rows = 0;
  /** @type {(frame: Frame, left: number, depth: number) => void} */
  const place = (frame, left, depth) => {
    const width = costOf(frame) / costOf(top);
    if (width < kNarrowest) return;
    buttons.push(frameButton(frame, {left, width, depth}));
    rows = Math.max(rows, depth + 1);
    for (const child of [...frame.children].sort((a, b) => costOf(b) - costOf(a))) {
      place(child, left, depth + 1);
      left += costOf(child) / costOf(top);
    }
  };
  place(top, 0, callers.length);
  node.style.height = `${rows * kFrameHeight}px`;
  fill(node, buttons);
  if (hadFocus) byId('zoomed')?.focus({preventScroll: true});
}

function drawGraphSection() {
  const {flames, measures} = explanation;
  const search = element('input', {id: 'search', type: 'search', placeholder: 'a part of a name'});
  search.addEventListener('input', () => {
    graph.search = search.value.toLowerCase();
    drawFlame();
  });
  const stacks = dropDown({
    id: 'choose-stacks',
    label: 'Stacks',
    options: flames,
    chosen: graph.flame,
    nameOf: flame => flame.title,
    onChoose: (/** @type {Flame} */ flame) => {
      Object.assign(graph, {flame, root: treeOf(flame), zoomed: null});
      drawFlame();
    },
  });
  const width = dropDown({
    id: 'choose-measure',
    label: 'Width',
    options: measures,
    chosen: measures[graph.measure],
    nameOf: measure => measure.label,
    onChoose: (/** @type {Measure} */ measure) => {
      graph.measure = measures.indexOf(measure);
      fill(part('pointed'));
      drawFlame();
    },
  });
  const label = element('label', {}, 'Search', search, element('span', {id: 'matched'}));
  fill(
    part('graph'),
    heading('Flame graph', stacks, width, label),
    note(
      'Callers stand above what they call. Click a frame to zoom in, and one above it to zoom out.',
      explanation.isComparison && ' The graph is of the new trace.',
      flames.some(flame => flame.isPruned) && ' The smallest frames are counted in their callers.',
    ),
    element('div', {id: 'flame'}),
    element('p', {id: 'pointed', class: 'note'}),
  );
  drawFlame();
}
