// Memory over the run with no limit, by kind and by program.

/** @typedef {{name: string, values: number[], look: Look}} Layer */

const kMostPrograms = kPalette.length;

// Where each sample stands: in instructions if the trace counts them, else as a share of it.
const kClock = sizing.timeline.some(sample => sample.instructions > 0)
  ? {label: 'Instructions', places: sizing.timeline.map(sample => sample.instructions)}
  : {
      label: 'Share of the trace (%)',
      places: sizing.timeline.map((_, index, all) => (100 * (index + 1)) / all.length),
    };

/**
 * Layers that lie on one another, and perhaps a line in front of them.
 * @param {{layers: Layer[], line?: Layer}} data
 * @param {number} room
 */
function stackPlot({layers, line}, room) {
  const width = room - kAxisRoom;
  const height = plotHeight(width);
  /** @type {(layer: Layer, bases: number[]) => object[]} */
  const pointsOn = ({name, values, look}, bases) =>
    kClock.places.map((x, at) => ({
      name,
      look,
      x,
      base: bases[at],
      y: bases[at] + values[at],
      tip: values[at] > 0 ? () => [name, readable(values[at], 'bytes')] : null,
    }));
  /** @param {number} count */
  const topOf = count =>
    kClock.places.map((_, at) => sum(layers.slice(0, count).map(layer => layer.values[at])));
  const areas = layers.flatMap((layer, index) =>
    pointsOn(layer, topOf(index)).map(point => ({...point, index})),
  );
  const front = line ? pointsOn(line, topOf(0)) : [];

  const xAxis = numberAxis('x', width, [0, ...kClock.places], {label: kClock.label, exact: true});
  const heights = [...topOf(layers.length), ...(line?.values ?? [])];
  const yAxis = numberAxis('y', height, heights, {label: 'Memory', kind: 'bytes', zero: true});
  const place = {x: xAxis.position('x'), y: yAxis.position('y'), opacity: kFocusOpacity};
  const area = {...place, y2: yAxis.position('base'), fill: {field: 'look.fill'}};
  return plotGroup(width, height, [xAxis, yAxis], {areas, front}, [
    {
      type: 'group',
      from: {facet: {name: 'layer', data: 'areas', groupby: 'index'}},
      marks: [mark('area', 'layer', area)],
    },
    mark('line', 'front', {...place, stroke: {field: 'look.colour'}, strokeWidth: {value: 1.4}}),
  ]);
}

/** @returns {Layer[]} */
function kindLayers() {
  return words.kinds
    .map(({key, name}, index) => ({
      name,
      values: sizing.timeline.map(sample => sample[key]),
      look: lookOf(kPalette[index]),
    }))
    .filter(layer => greatest(layer.values) > 0);
}

/** @returns {Layer[]} The largest programs, and the others as one. */
function programLayers() {
  const all = sizing.processes
    .map(({program, resident_bytes: values}) => ({name: shortened(program, 60), values}))
    .filter(({values}) => greatest(values) > 0)
    .sort((a, b) => greatest(b.values) - greatest(a.values));
  if (all.length > kMostPrograms) {
    const others = all.splice(kMostPrograms - 1);
    const values = kClock.places.map((_, at) => sum(others.map(other => other.values[at])));
    all.push({name: counted(others.length, 'other program'), values});
  }
  return all.map((program, index) => ({...program, look: lookOf(kPalette[index])}));
}

/**
 * @param {HTMLElement} grid
 * @param {{id: string, title: string, remark: string, layers: Layer[], line?: Layer}} chart
 */
function addStackChart(grid, {id, title, remark, layers, line}) {
  if (layers.length === 0) return;
  const key = [...layers.map(layer => ({...layer, bar: true})), ...(line ? [line] : [])];
  addChart(
    grid,
    {id, title, wide: true, key, panels: [{plot: stackPlot, layers, line}]},
    {above: plainLegend(key), below: note(remark)},
  );
}

/** @param {HTMLElement} section */
function drawOverTime(section) {
  if (sizing.timeline.length === 0) return;
  fill(section, heading('Memory over the run, with no limit'));
  const grid = addChartGrid(section);
  addStackChart(grid, {
    id: 'by-kind',
    title: 'By kind',
    layers: kindLayers(),
    line: {
      name: 'working set',
      values: sizing.timeline.map(sample => sample.working_set_bytes),
      look: lookOf(kInk, 'M0,0'),
    },
    remark:
      `The working set is what the program used in each of ${sizing.timeline.length} stretches ` +
      'of the run. A short peak can fall between two samples.',
  });
  addStackChart(grid, {
    id: 'by-process',
    title: 'By process',
    layers: programLayers(),
    remark:
      'These are resident sets, added up for the processes that run the same program. ' +
      'A page that several processes map counts for each.',
  });
}
