// What sim/size/files.cpp puts into the page. docs/size.md describes the members.

/// <reference path="../../report/page/lists.js" />
/// <reference path="../../report/page/dom.js" />

/**
 * @typedef {object} Trial
 * @property {number} limit_bytes
 * @property {'finished' | 'killed' | 'thrashed'} ending
 * @property {number} slowdown This and the counts are null unless it finished.
 * @property {number} major_faults
 * @property {number} swap_ins
 * @property {number} swap_outs
 * @property {number} file_refaults
 */

/**
 * @type {{
 *   trace: string, command: string[], warnings: string[], notes: string[],
 *   peak_bytes: number, enough_bytes: number, allowed_slowdown: number, instructions: number,
 *   curve: Trial[], curve_without_swap: Trial[], timeline: Record<string, number>[],
 *   processes: {program: string, resident_bytes: number[]}[],
 * }}
 */
const sizing = JSON.parse(byId('sizing')?.textContent ?? '');

/**
 * @type {{
 *   answers: string[], assumptions: string, trust: string, suggestion: string,
 *   toPaste: [string, string][], kinds: {key: string, name: string}[], hasSwap: boolean,
 * }}
 */
const words = JSON.parse(byId('words')?.textContent ?? '');

/** @typedef {{colour: string, fill: string, dash: number[], marker: string}} Look */

/** @type {Map<string, Look>} The shared charts look a series up here, unless it has its own. */
const looks = new Map();

// From the palette of Okabe and Ito, which suits the common colour blindnesses.
const kPalette = ['#0072b2', '#e69f00', '#009e73', '#cc79a7', '#56b4e9', '#d55e00', '#999999'];
const kCircle = 'M-1,0A1,1 0 1 0 1,0A1,1 0 1 0 -1,0Z';
const kSquare = 'M-.9,-.9H.9V.9H-.9Z';

/** @type {(colour: string, marker?: string) => Look} */
const lookOf = (colour, marker = kCircle) => ({colour, fill: colour, dash: [], marker});
