// Each policy's colour, dashes and marker. No two built-in policies share both colour and marker.

// From the palettes of Okabe and Ito and of Paul Tol, which suit the common colour blindnesses.
const kColour = {
  blue: '#0072b2',
  vermilion: '#d55e00',
  green: '#009e73',
  orange: '#e69f00',
  pink: '#cc79a7',
  sky: '#56b4e9',
  indigo: '#332288',
  olive: '#999933',
  wine: '#882255',
};
const kColours = Object.values(kColour);

const kMarkers = [
  'M-1,0A1,1 0 1 0 1,0A1,1 0 1 0 -1,0Z',
  'M-.9,-.9H.9V.9H-.9Z',
  'M0,-1.2L1.15,.9H-1.15Z',
  'M0,-1.25L1.15,0L0,1.25L-1.15,0Z',
  'M0,1.2L1.15,-.9H-1.15Z',
  'M-.4,-1.1H.4V-.4H1.1V.4H.4V1.1H-.4V.4H-1.1V-.4H-.4Z',
  'M1.2,0L-.9,1.15V-1.15Z',
];

// Once the colours are used up, they come round again with other dashes and a paler fill.
const kRounds = [
  {dash: [], strength: 1},
  {dash: [7, 3], strength: 0.5},
  {dash: [2, 2], strength: 0.2},
  {dash: [8, 2, 2, 2], strength: 0},
];

// A line for each round, so that policies that a paper compares differ in colour. Any other built-in
// policy follows by itself.
// prettier-ignore
const kPlaces = distinct([
  'clock', 'ws-clock', 'car', 'cart', 'cfclock', 'craw', 'clock-w', 'lru', 'craw-soft',
  'hybrid-lru', 'mhr-lru', 'clock-dwf', 'lru-wpam', 'dram-cache', 'fifo', 'arc', 'lirs', 'log',
  'nfu', 'aging', 'cflru', 'lru-wsr', 'lru-k', 'ldf-clock', 'landlord', 'ccf-lru', 'ad-lru',
  'sieve', 's3-fifo', 'random', ...guide.policies.filter(name => !isYardstick(name)),
]);

// The colour, and a fill that is so much of it on white.
function paint(colour, strength) {
  const mixed = pair => Math.round(255 + (parseInt(pair, 16) - 255) * strength);
  return {colour, fill: `rgb(${colour.match(/\w\w/g).map(mixed)})`};
}

function lookAt(place) {
  const {dash, strength} = kRounds[Math.floor(place / kColours.length) % kRounds.length];
  const marker = kMarkers[place % kMarkers.length];
  return {place, dash, marker, ...paint(kColours[place % kColours.length], strength)};
}

const looks = new Map([
  ...kPlaces.map((name, place) => [name, lookAt(place)]),
  ['opt', {...paint('#222222', 0.75), marker: kMarkers[3], dash: [4, 3]}],
  ['bound', {...paint('#777777', 0.35), marker: kMarkers[1], dash: [2, 2]}],
  ['', lookAt(0)],
]);

// Gives any other name a look for the whole report. Each group is of names that are drawn together;
// no two in one get the same look, and the earlier groups have the first choice of colours. A
// policy with parameters has its plain form's look, if that is free.
function assignLooks(groups) {
  for (const group of groups) {
    const newcomers = new Set(group.filter(name => !looks.has(name)));
    if (newcomers.size === 0) continue;
    const company = groups.filter(other => other.some(name => newcomers.has(name))).flat();
    const places = new Set(company.map(name => looks.get(name)?.place));
    const unused = new Set(kColours);
    for (const name of group) unused.delete(looks.get(name)?.colour);
    const isFree = place =>
      !places.has(place) && (unused.size === 0 || unused.has(kColours[place % kColours.length]));

    for (const name of newcomers) {
      let place = kPlaces.indexOf(name.split(':')[0]);
      if (place < 0 || !isFree(place)) place = 0;
      while (!isFree(place)) ++place;
      looks.set(name, lookAt(place));
      places.add(place);
      unused.delete(looks.get(name).colour);
    }
  }
}
