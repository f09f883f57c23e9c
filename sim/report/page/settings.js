// The command and the settings that made the results.

function runFacts({first: row, conditions, workload}) {
  const caches = Object.entries(workload?.caches ?? {}).map(level => level.join(' '));
  return [
    ['Trace', row.trace],
    ['Program', shellLine(workload?.command ?? [])],
    ['Made by', workload?.origin],
    ['Format', workload?.format],
    ['Hash', row.trace_hash],
    ['Caches', caches.join(';  ')],
    ['Settings', conditions.filter(Boolean).join('; ')],
    ...(workload?.notes ?? []).map(text => ['Note', text]),
  ];
}

function drawSettings(node, {run}) {
  const facts = [['Version', `pagegrind ${results.version}`], ...(run ? runFacts(run) : [])];
  fill(
    node,
    heading('Command and settings'),
    element('pre', {id: 'command'}, shellLine(results.command)),
    element(
      'dl',
      {},
      facts
        .filter(([, value]) => value)
        .map(([name, value]) => [element('dt', {}, name), element('dd', {}, value)]),
    ),
  );
}
