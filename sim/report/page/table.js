// Every row, sortable and a page at a time.

const kRowsPerPage = 50;

const table = {sortedBy: null, descending: false, filter: '', page: 0, hasAllColumns: false};

const kMainColumns = {
  trace: {title: 'Trace'},
  policy: {title: 'Policy', show: (_, row) => runOfRow.get(row).nameOf(row)},
  memory: {title: 'Memory'},
  frames: {title: 'Frames'},
  faults: {title: 'Faults'},
  cold_faults: {title: 'First touch'},
  major_faults: {title: 'Major faults'},
  minor_faults: {title: 'Minor faults'},
  writeback_faults: {title: 'Late faults'},
  hit_ratio: {title: 'Hit ratio', show: share => `${(share * 100).toFixed(2)}%`},
  dirty_evictions: {title: 'Swap writes'},
  written_bytes: {title: 'Written', show: bytes => readable(bytes, 'bytes')},
  pcm_writes: {title: 'PCM writes'},
  swap_ins: {title: 'Swap-ins'},
  swap_outs: {title: 'Swap-outs'},
  file_reads: {title: 'File reads'},
  peak_pages: {title: 'Peak', show: (pages, row) => readable(pages * row.page_size, 'bytes')},
  oom_killed: {title: 'OOM kill', show: killed => (killed ? 'yes' : 'no')},
  time_ns: {title: 'Time', show: time => readable(time, 'time')},
  energy_nj: {title: 'Energy', show: energy => readable(energy, 'energy')},
};

const runOfRow = new Map(runs.flatMap(run => run.rows.map(row => [row, run])));

function tableColumns() {
  const rows = results.results;
  if (table.hasAllColumns) {
    return Object.keys(rows[0])
      .filter(name => name !== 'series')
      .map(name => ({name, title: name, show: String}));
  }
  // The kernel's own columns say these better.
  const papersOnly = [
    'frames',
    'faults',
    'cold_faults',
    'hit_ratio',
    'dirty_evictions',
    'written_bytes',
  ];
  const applies = (name, row) => row[name] !== null && !(isLinux(row) && papersOnly.includes(name));
  const isUseful = name =>
    name === 'trace' ? runs.length > 1 : rows.some(row => applies(name, row));
  return Object.keys(kMainColumns)
    .filter(isUseful)
    .map(name => ({
      name,
      show:
        name === 'trace'
          ? (_, row) => runOfRow.get(row).name
          : value => (typeof value === 'number' ? readable(value) : value),
      ...kMainColumns[name],
    }));
}

function tableRows() {
  const words = table.filter.toLowerCase().split(' ');
  const rows = results.results.filter(row => {
    const text = `${runOfRow.get(row).name} ${row.policy} ${row.memory}`.toLowerCase();
    return words.every(word => text.includes(word));
  });
  if (table.sortedBy === null) return rows;
  const collator = new Intl.Collator(kLocale, {numeric: true});
  const key = row =>
    table.sortedBy === 'memory'
      ? parseFloat(row.memory.endsWith('%') ? row.memory : row.frames * row.page_size)
      : row[table.sortedBy];
  return rows.sort((first, second) => {
    const [a, b] = [key(first), key(second)];
    // Empty cells come last either way.
    if (a === null || b === null) return (a === null) - (b === null);
    return (typeof a === 'string' ? collator.compare(a, b) : a - b) * (table.descending ? -1 : 1);
  });
}

function changeTable(changes) {
  Object.assign(table, {page: 0}, changes);
  const node = byId('rows');
  rebuild(node, () => drawRows(node));
}

function drawRows(node) {
  const columns = tableColumns();
  for (const column of columns) {
    const isNumber = results.results.some(row => typeof row[column.name] === 'number');
    column.class = isNumber || column.name === 'memory' ? 'number' : null;
  }
  const head = ({name, title, class: kind}) => {
    const isSorted = table.sortedBy === name;
    const order = table.descending ? 'descending' : 'ascending';
    const onclick = () => changeTable({sortedBy: name, descending: isSorted && !table.descending});
    return element(
      'th',
      {class: kind, 'aria-sort': isSorted ? order : null},
      element('button', {id: `sort-${name}`, onclick}, title),
    );
  };
  const cell = (row, {name, show, class: kind}) =>
    element('td', {class: kind, title: row[name]}, row[name] !== null && show(row[name], row));

  const rows = tableRows();
  const first = table.page * kRowsPerPage;
  const shown = rows.slice(first, first + kRowsPerPage);
  const turn = (text, step, isPossible) =>
    element(
      'button',
      {
        id: `page-${text.toLowerCase()}`,
        disabled: isPossible ? null : '',
        onclick: () => changeTable({page: table.page + step}),
      },
      text,
    );
  fill(
    node,
    element(
      'div',
      {class: 'scroll'},
      element(
        'table',
        {},
        element('thead', {}, element('tr', {}, columns.map(head))),
        element(
          'tbody',
          {},
          shown.map(row =>
            element(
              'tr',
              {},
              columns.map(column => cell(row, column)),
            ),
          ),
        ),
      ),
    ),
    rows.length === 0 && note('No row matches.'),
    rows.length > kRowsPerPage &&
      bar(
        turn('Previous', -1, first > 0),
        turn('Next', 1, first + shown.length < rows.length),
        note(`Rows ${first + 1} to ${first + shown.length} of ${rows.length}`),
      ),
  );
}

function drawTable(node) {
  const filter = element('input', {
    id: 'filter',
    type: 'search',
    placeholder: 'trace, policy or size',
    oninput: () => changeTable({filter: filter.value}),
  });
  const all = element('input', {
    id: 'all-columns',
    type: 'checkbox',
    onchange: () => changeTable({hasAllColumns: all.checked}),
  });
  const rows = element('div', {id: 'rows'});
  fill(
    node,
    heading(
      'All results',
      element('label', {}, 'Filter', filter),
      element('label', {}, all, 'Every column'),
    ),
    rows,
  );
  drawRows(rows);
}
