// The results, grouped. A run is one trace under one set of settings; a case is a run at one size
// of memory, with a row for each policy.

// A seed may be too large for a JavaScript number.
const embedded = id => JSON.parse(byId(id).textContent.replace(/"seed":(\d+)/g, '"seed":"$1"'));
const results = embedded('results');
// Further sizes of memory, which only the curves show.
const curveRows = embedded('curves').results;

const kFaults = {column: 'faults', label: 'Page faults', noun: 'faults'};
const kWritten = {
  column: 'written_bytes',
  label: 'Bytes written',
  noun: 'bytes written',
  kind: 'bytes',
};
const kSwapWrites = {column: 'dirty_evictions', label: 'Swap writes', noun: 'swap writes'};
const kTime = {column: 'time_ns', label: 'Time', kind: 'time'};
const kMajorFaults = {column: 'major_faults', label: 'Major faults', noun: 'major faults'};
const kSwapIns = {column: 'swap_ins', label: 'Pages swapped in'};
const kSwapOuts = {column: 'swap_outs', label: 'Pages swapped out', noun: 'swap-outs'};
const kFileReads = {column: 'file_reads', label: 'Pages read from files'};
const kPeak = {
  column: 'peak_pages',
  label: 'Peak memory',
  kind: 'bytes',
  of: row => (isLinux(row) ? row.peak_pages * row.page_size : null),
};
const kPcmWrites = {column: 'pcm_writes', label: 'PCM writes', noun: 'PCM writes'};
// A write in place is a line, and any other a whole page.
const kPcmBytes = {
  label: 'Bytes written to PCM',
  kind: 'bytes',
  of(row) {
    const [, count, unit] = row.device.match(/: *line *= *([\d.]+) *([kmg]?)/i) ?? [0, 64, ''];
    const line = count * 1024 ** ['', 'k', 'm', 'g'].indexOf(unit.toLowerCase());
    const pages = row.pcm_writes - row.pcm_writes_in_place;
    return isHybrid(row) ? row.pcm_writes_in_place * line + pages * row.page_size : null;
  },
};

// The built-in policies' names, and each row's settings in words; html.cpp writes it.
const guide = JSON.parse(byId('guide').textContent);
const conditionsOfRow = new Map(
  results.results.map((row, index) => [row, guide.conditions[guide.ofRows[index]]]),
);

const quantile = (values, share) =>
  sortedBy(values, Number)[Math.round((values.length - 1) * share)];

// In the order of their first items.
function groupsOf(items, key) {
  const groups = new Map();
  for (const item of items) {
    const name = key(item);
    if (!groups.has(name)) groups.set(name, []);
    groups.get(name).push(item);
  }
  return [...groups.values()];
}

const isHybrid = row => row.dram_frames !== null;
const isLinux = row => row.major_faults !== null;
const hasKill = aCase => [...aCase.rows.values()].some(row => row.oom_killed);
// Under Linux most faults are minor, and cost little.
const faultsIn = aCase => (isLinux([...aCase.rows.values()][0]) ? kMajorFaults : kFaults);
const writesIn = aCase => (faultsIn(aCase) === kFaults ? kWritten : kSwapOuts);
// These know the future, so they are never the answer.
const isYardstick = name => name === 'opt' || name === 'bound';

function makeCase(rows, nameOf) {
  const {memory, frames, page_size} = rows[0];
  const bytes = frames * page_size;
  const size = (isLinux(rows[0]) ? '' : `${counted(frames, 'frame')}, `) + readable(bytes, 'bytes');
  const isShare = memory.endsWith('%');
  return {
    memory,
    frames,
    bytes,
    percent: isShare ? parseFloat(memory) : null,
    name: isShare ? `${memory} (${size})` : size,
    rows: new Map(rows.map(row => [nameOf(row), row])),
  };
}

function makeRun(rows) {
  const ownOf = row => conditionsOfRow.get(row).own;
  const owns = distinct(rows.map(ownOf)).filter(Boolean);
  const nameOf = row => row.policy + (owns.length > 1 && ownOf(row) ? ` (${ownOf(row)})` : '');
  const first = rows[0];
  const {common, workload} = conditionsOfRow.get(first);
  const casesOf = some =>
    sortedBy(
      groupsOf(some, row => row.memory).map(size => makeCase(size, nameOf)),
      each => each.bytes,
    );
  const isOfRun = row => row.trace === first.trace && row.trace_hash === first.trace_hash;
  return {
    first,
    rows,
    nameOf,
    conditions: [...common, listed(owns)],
    policies: distinct(rows.map(nameOf)),
    cases: casesOf(rows),
    curve: casesOf([...rows, ...curveRows.filter(isOfRun)]),
    workload: results.traces[workload],
  };
}

// A run is named by its trace, and by whatever tells it from the trace's other runs.
function nameRuns(all) {
  const folder = run => run.first.trace.match(/^\S*\/(?=[^\s/]+$)/)?.[0] ?? '';
  const shared = distinct(all.map(folder)).length === 1 ? folder(all[0]).length : 0;
  for (const kin of groupsOf(all, run => run.first.trace)) {
    const varies = kin[0].conditions.map(
      (_, index) => distinct(kin.map(run => run.conditions[index])).length > 1,
    );
    const trace = kin[0].first.trace;
    for (const run of kin) {
      run.trace = trace === '-' ? 'standard input' : trace.slice(shared);
      const traits = run.conditions.filter((phrase, index) => phrase && varies[index]);
      run.name = [shortened(run.trace, 60), ...traits].join(', ');
    }
    for (const twins of groupsOf(kin, run => run.name).filter(group => group.length > 1)) {
      for (const run of twins) run.name += `, hash ${run.first.trace_hash.slice(0, 6)}`;
    }
  }
  return all;
}

const runs = nameRuns(
  groupsOf(results.results, row =>
    JSON.stringify([row.trace, row.trace_hash, conditionsOfRow.get(row).common]),
  ).map(makeRun),
);

// Null where either is missing, or only the base is 0.
function ratio(value, base) {
  if (value == null || base == null) return null;
  if (value === base) return 1;
  return base === 0 ? null : value / base;
}

// The counts of a run that was killed stop early, and would pass for good ones.
function valueIn(aCase, name, {column, of = row => row[column]}) {
  const row = aCase.rows.get(name);
  return row && !row.oom_killed ? of(row) ?? null : null;
}

function ratioIn(aCase, name, base, measure) {
  return ratio(valueIn(aCase, name, measure), valueIn(aCase, base, measure));
}

// The geometric mean; null if some case has no ratio, or if a 0 would hide the other cases.
function meanRatio(cases, name, base, measure) {
  const ratios = cases.map(each => ratioIn(each, name, base, measure));
  if (distinct(ratios).length === 1) return ratios[0];
  if (!ratios.every(Boolean)) return null;
  return Math.exp(sum(ratios.map(Math.log)) / ratios.length);
}

// Best first, by the geometric mean. A 0 counts as a half, which keeps its place.
function ranking(cases, names, measure) {
  const score = name =>
    sum(cases.map(each => Math.log(Math.max(valueIn(each, name, measure) ?? 1e300, 0.5))));
  const scores = new Map(names.map(name => [name, score(name)]));
  return sortedBy(names, name => scores.get(name));
}

// The first of those preferred that is there.
function baselineAmong(names, ...preferred) {
  return (
    [...preferred, 'clock', 'hybrid-lru'].find(name => names.includes(name)) ??
    names.find(name => !isYardstick(name)) ??
    names[0]
  );
}
