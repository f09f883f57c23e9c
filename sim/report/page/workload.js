// The trace itself, whatever the policy.

function heatChart(run, kind, colours) {
  const {
    references,
    footprint_pages: footprint,
    profile: {heat_map: map},
  } = run.workload;
  const cells = map[kind].flatMap((column, time) =>
    column.flatMap((count, band) => {
      if (count === 0) return [];
      const x = time * map.references_per_cell;
      const y = band * map.pages_per_cell;
      const x2 = Math.min(x + map.references_per_cell, references);
      const y2 = Math.min(y + map.pages_per_cell, footprint);
      const tip = () => [
        counted(count, kind.slice(0, -1)),
        `pages ${readable(y + 1)} to ${readable(y2)}`,
        `references ${readable(x + 1)} to ${readable(x2)}`,
      ];
      return [{x, x2, y, y2, count, tip}];
    }),
  );
  const x = {label: 'References', end: references};
  const y = {label: 'Pages, by first use', end: footprint};
  return {
    id: `heat-${kind}`,
    title: `Where the ${kind} go`,
    subtitle: run.name,
    empty: cells.length === 0 && `The trace has no ${kind}.`,
    panels: [{plot: heatPlot, cells, x, y, colours, label: kind}],
  };
}

function histogram(categories, shares, tipAt, x, y) {
  const points = shares.map((share, index) => ({
    x: index,
    y: 100 * share,
    tip: () => tipAt(index),
  }));
  const look = paint('#6b7785', 1);
  const series = [{name: '', points: points.map(point => ({...point, look}))}];
  return [{plot: barPlot, series, x: {label: x, categories}, y: {label: y}}];
}

function dirtinessChart(run) {
  const {
    page_numbers,
    subpage_size,
    profile: {dirtiness},
  } = run.workload;
  const {pages, written_pages: written, subpages_per_bin: step} = dirtiness;
  const bins = pages.map((_, bin) => distinct([bin * step + 1, (bin + 1) * step]).join('–'));
  const tipAt = bin => [
    `Dirty sub-pages: ${bins[bin]}`,
    `${counted(pages[bin], 'page')}, ${readableShare(pages[bin] / written)} of those written`,
  ];
  return {
    id: 'dirtiness',
    title: 'How much of a written page gets dirty',
    subtitle: run.name,
    empty:
      written === 0 ? 'No page is written.' : page_numbers && 'The trace has only page numbers.',
    panels: histogram(
      bins,
      pages.map(count => count / written),
      tipAt,
      `Dirty sub-pages of ${readable(subpage_size, 'bytes')}`,
      'Written pages (%)',
    ),
  };
}

function skewChart(run) {
  const {skew} = run.workload.profile;
  const shares = skew.map(point => readableShare(point.pages));
  const tipAt = index => [
    `The hottest ${shares[index]} of pages`,
    `take ${readableShare(skew[index].references)} of references`,
  ];
  return {
    id: 'skew',
    title: 'How much the hottest pages take',
    subtitle: run.name,
    panels: histogram(
      shares,
      skew.map(point => point.references),
      tipAt,
      'The hottest pages',
      'References (%)',
    ),
  };
}

function workloadSentence({references, writes, footprint_pages: pages, page_size, cache_totals}) {
  const [page, footprint] = [page_size, pages * page_size].map(bytes => readable(bytes, 'bytes'));
  const written = readableShare(writes / references || 0);
  return element(
    'p',
    {},
    `${counted(references, 'reference')}, ${written} of them writes, `,
    `to ${counted(pages, 'page')} of ${page} (${footprint}). `,
    cache_totals && [
      `These are what passed the CPU's caches: ${counted(cache_totals.stores, 'store')} led to `,
      `${counted(cache_totals.writebacks, 'write-back')}, and `,
      `${counted(cache_totals.still_dirty_lines, 'line')} stayed dirty to the end.`,
    ],
  );
}

/** @param {Record<string, number>} workload */
function touchSentence({references, writes, footprint_pages: pages, page_size}) {
  return element(
    'p',
    {},
    `With no limit, the peak is ${readable(pages * page_size, 'bytes')}. `,
    `The model is fed ${counted(references, 'reference')} to pages, `,
    `${readableShare(writes / references || 0)} of them writes.`,
  );
}

function drawWorkloadSection(node, {run}) {
  fill(node);
  if (!run.workload) return;
  const sentence = isLinux(run.first) ? touchSentence : workloadSentence;
  fill(node, heading('The workload'), sentence(run.workload));
  if (!run.workload.profile || run.workload.references === 0) return;
  const grid = addChartGrid(node);
  addChart(grid, heatChart(run, 'reads', ['#e3eff8', kColour.sky, kColour.blue, '#04233d']));
  addChart(
    grid,
    heatChart(run, 'writes', ['#fdf0dc', kColour.orange, kColour.vermilion, '#4a1500']),
  );
  addChart(grid, dirtinessChart(run));
  addChart(grid, skewChart(run));
}
