// The tables, which sort by any column.

/**
 * @typedef {{title: string, of: (entry: Entry) => number | string | null,
 *            show: (value: any) => string, isChange?: boolean}} Column
 */

const kFirstRows = 25;
const kOrder = [
  'refaults',
  'major_faults',
  'cold_faults',
  'faults',
  'dirty_evictions',
  'written_bytes',
];

const listing = {
  table: explanation.tables[explanation.firstTable],
  sortedBy: '',
  descending: true,
  hasAllRows: false,
};

/**
 * @param {Measure} measure
 * @returns {Column[]}
 */
function columnsOfMeasure({name, label, kind}) {
  /** @type {Column} */
  const count = {title: label, of: entry => entry[name], show: value => readable(value, kind)};
  if (!explanation.isComparison) return [count];
  /** @type {Column} */
  const change = {
    title: `± ${label}`,
    of: entry => entry[name] - entry[`old_${name}`],
    show: value => ['−', '', '+'][Math.sign(value) + 1] + readable(Math.abs(value), kind),
    isChange: true,
  };
  return ['faults', 'written_bytes'].includes(name) ? [] : [count, change];
}

/** @returns {Column[]} */
function columnsOfTable() {
  const {by, entries} = listing.table;
  /** @type {Column[]} */
  const columns = [
    {title: by, of: entry => entry.name, show: String},
    ...sortedBy(explanation.measures, ({name}) => kOrder.indexOf(name)).flatMap(columnsOfMeasure),
    {title: 'size', of: entry => entry.touched_bytes, show: value => readable(value, 'bytes')},
    {title: 'idle', of: entry => entry.idle_share, show: readableShare},
    {title: 'used', of: entry => entry.used_share, show: readableShare},
  ];
  return columns.filter(column => entries.some(entry => column.of(entry) !== null));
}

/** @param {Column | undefined} column */
function sortedEntries(column) {
  if (!column) return listing.table.entries;
  return [...listing.table.entries].sort((first, second) => {
    const [a, b] = [column.of(first), column.of(second)];
    // Empty cells come last either way.
    if (a === null || b === null) return Number(a === null) - Number(b === null);
    const order = typeof a === 'string' ? a.localeCompare(String(b)) : a - Number(b);
    return listing.descending ? -order : order;
  });
}

/**
 * @param {Column} column
 * @param {number} place
 */
function headOf({title}, place) {
  const isSorted = listing.sortedBy === title;
  const order = listing.descending ? 'descending' : 'ascending';
  const onclick = () => {
    listing.descending = isSorted ? !listing.descending : place > 0;
    listing.sortedBy = title;
    drawEntries();
    part(`sort-${place}`).focus({preventScroll: true});
  };
  return element(
    'th',
    {class: place > 0 ? 'number' : null, 'aria-sort': isSorted ? order : null},
    element('button', {id: `sort-${place}`, onclick}, title),
  );
}

/**
 * @param {Entry} entry
 * @param {Column[]} columns
 */
function rowOf(entry, columns) {
  const {name, hot_line: hot} = entry;
  const hint = hot && hot !== name && element('span', {class: 'note'}, `most costly in ${hot}`);
  const cells = columns.slice(1).map(({of, show, isChange}) => {
    const value = of(entry);
    const verdict = isChange && value ? ` ${Number(value) < 0 ? 'better' : 'worse'}` : '';
    return element('td', {class: `number${verdict}`}, value !== null && show(value));
  });
  return element('tr', {}, element('td', {}, element('span', {}, name), hint), cells);
}

function drawEntries() {
  const columns = columnsOfTable();
  const all = sortedEntries(columns.find(column => column.title === listing.sortedBy));
  const shown = listing.hasAllRows ? all : all.slice(0, kFirstRows);
  const onclick = () => {
    listing.hasAllRows = true;
    drawEntries();
  };
  const head = element('thead', {}, element('tr', {}, columns.map(headOf)));
  const body = element('tbody', {}, shown.map(entry => rowOf(entry, columns)));
  fill(
    part('entries'),
    element('div', {class: 'scroll'}, element('table', {}, head, body)),
    shown.length < all.length &&
      element('button', {id: 'all-rows', onclick}, `Show all ${readable(all.length)} rows`),
    note(
      'A refault is a fault on a page that had been evicted, which more memory would spare. ',
      listing.table.by === 'allocation' &&
        'Size counts the pages that the data was first to touch, and idle is the share of them ' +
          'that was evicted and never touched again. Used is how much of a page was used, each ' +
          'time that it came back.',
    ),
  );
}

function drawTableSection() {
  const by = dropDown({
    id: 'choose-by',
    label: 'By',
    options: explanation.tables,
    chosen: listing.table,
    nameOf: table => table.by,
    onChoose: (/** @type {Table} */ table) => {
      Object.assign(listing, {table, hasAllRows: false});
      drawEntries();
    },
  });
  fill(part('tables'), heading('Table', by), element('div', {id: 'entries'}));
  drawEntries();
}
