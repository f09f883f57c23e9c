// The answer in words: which policy costs least, against the baseline and against the bound.

// As in "23% less time" or "2.4 times the faults".
function against(times, noun, less = 'fewer') {
  if (times === 1) return `the same ${noun}`;
  if (times === 0) return `no ${noun}`;
  if (times >= 2) return `${kThreeFigures.format(times)} times the ${noun}`;
  return `${readableShare(Math.abs(1 - times))} ${times < 1 ? less : 'more'} ${noun}`;
}

function costsAgainst(cases, name, base, measures) {
  return listed(
    measures.flatMap(measure => {
      const times = meanRatio(cases, name, base, measure);
      const isMoot = times === 1 && !cases.some(each => valueIn(each, base, measure));
      return times === null || isMoot ? [] : [against(times, measure.noun)];
    }),
  );
}

function soleSentence(cases, name) {
  const range = measure => {
    const values = cases.map(each => valueIn(each, name, measure));
    const ends = [least(values), greatest(values)].map(value => readable(value, measure.kind));
    const text = distinct(ends).join(' to ');
    if (measure.kind) return text;
    return `${text} ${text === '1' ? measure.noun.slice(0, -1) : measure.noun}`;
  };
  if (name === 'bound') {
    return `The least possible is ${range(kFaults)} and ${range(kSwapWrites)}. `;
  }
  return [
    strong(name),
    ` takes ${range(faultsIn(cases[0]))}, writes ${range(kWritten)} `,
    `and needs ${range(kTime)}. `,
  ];
}

function winnerSentence(cases, ranked, base) {
  const best = ranked[0];
  const ties = name => meanRatio(cases, name, best, kTime) === 1;
  const tied = ranked.filter(ties);
  if (tied.length === ranked.length) {
    return [`All ${ranked.length} policies cost the same: `, soleSentence(cases, best)];
  }
  const equals = tied.length > 4 ? `${tied.length - 1} others` : listed(tied.slice(1));
  const subject = [strong(best), equals && ` (tied with ${equals})`];
  const other = ties(base) ? ranked.find(name => !ties(name)) : base;
  const time = meanRatio(cases, best, other, kTime);
  if (time === null) return [subject, ' costs least. '];
  const costs = costsAgainst(cases, best, other, [faultsIn(cases[0]), writesIn(cases[0])]);
  return [
    subject,
    ` costs least${cases.length > 1 ? ' overall' : ''}: against `,
    other === base ? `${base} it takes ` : `the next best, ${other}, it takes `,
    strong(against(time, 'time', 'less')),
    costs && `, with ${costs}`,
    '. ',
  ];
}

function boundSentence(cases, names, best) {
  if (isYardstick(best)) return null;
  if (names.includes('bound')) {
    const costs = costsAgainst(cases, best, 'bound', [kFaults, kSwapWrites]);
    return costs && `Against bound, which no policy can beat, it has ${costs}. `;
  }
  const faults = costsAgainst(cases, best, 'opt', [kFaults]);
  return faults && `Against opt, the optimum for faults, it has ${faults}. `;
}

function hybridSentence(cases, hybrids, chosenBase) {
  if (hybrids.length < 2) return null;
  const base = baselineAmong(hybrids, chosenBase);
  const [best, fewest] = [kPcmBytes, kPcmWrites].map(
    measure => ranking(cases, distinct([base, ...hybrids]), measure)[0],
  );
  const times = meanRatio(cases, best, base, kPcmBytes);
  const saving = times !== null && times < 1 && `: ${readableShare(1 - times)} less than ${base}`;
  return [
    ['In hybrid memory, ', strong(best), ' writes the fewest bytes to PCM', saving, '.'],
    fewest !== best && ` If a line and a whole page each count as one write, ${fewest} has fewest.`,
  ];
}

// The cases must have the same policies. Returns the sentences, and the policy that they name.
function answer(cases, chosenBase) {
  const names = [...cases[0].rows.keys()];
  const hybrids = names.filter(name => isHybrid(cases[0].rows.get(name)));
  const swaps = names.filter(name => !hybrids.includes(name) && !isYardstick(name));
  // Hybrid memory is another machine, so the two kinds do not race each other.
  const rivals =
    swaps.length > 1
      ? swaps
      : [hybrids, swaps, names.filter(name => name === 'opt'), names].find(kind => kind.length > 0);
  const base = chosenBase && names.includes(chosenBase) ? chosenBase : baselineAmong(rivals);
  const ranked = ranking(
    cases,
    rivals.includes(base) ? distinct([base, ...rivals]) : rivals,
    kTime,
  );
  const best = ranked[0];
  const sentences = element(
    'p',
    {class: 'answer'},
    ranked.length > 1 ? winnerSentence(cases, ranked, base) : soleSentence(cases, best),
    boundSentence(cases, names, best),
    hybridSentence(cases, hybrids, chosenBase),
  );
  return {sentences, best, rivals};
}

// Over the largest set of cases that have the same policies, with what that rests on.
function overallAnswer() {
  const all = runs.flatMap(run => run.cases);
  const whole = all.filter(each => !hasKill(each));
  if (whole.length === 0) return null;
  const alike = groupsOf(whole, each =>
    JSON.stringify([faultsIn(each).column, ...[...each.rows.keys()].sort()]),
  );
  const [cases] = sortedBy(alike, group => -group.length * group[0].rows.size);
  const {sentences, best, rivals} = answer(cases);

  const leads = each =>
    valueIn(each, best, kTime) <= least(rivals.map(name => valueIn(each, name, kTime)));
  const devices = distinct(cases.map(each => each.rows.get(best).device));
  const scope = cases.length < all.length ? `${cases.length} of the ${all.length}` : cases.length;
  const what = runs.length > 1 ? 'pairs of trace and size' : 'sizes of memory';
  const wins = cases.filter(leads).length;
  const isMean = all.length > 1 && rivals.length > 1;
  const place = wins > 0 ? `is first in ${wins}` : 'has the best mean, though it leads nowhere';
  return [
    sentences,
    note(
      isMean && [`Geometric means over ${scope} ${what}; `, `${best} ${place}. `],
      faultsIn(cases[0]) === kFaults
        ? `Time is that of memory and swapping on ${listed(devices)}, without computation. `
        : 'The model is that of Linux, and memory is the limit of its cgroup. ' +
          `Time is that of paging, with swap and files on ${listed(devices)}. `,
      cases[0].rows.has('opt') &&
        rivals.length > 1 &&
        'opt knows the future, so it is not ranked. ',
      faultsIn(cases[0]) === kFaults &&
        !all.some(each => each.rows.has('bound')) &&
        'Add bound to the policies to see the least possible writes.',
    ),
  ];
}
