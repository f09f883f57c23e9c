/// <reference path="../../../report/page/format.js" />
/// <reference path="../../../report/page/dom.js" />
/// <reference path="../../../report/page/lists.js" />
// The figures, as sim/why/show/html.cpp writes them.

/**
 * @typedef {{name: string, label: string, kind: string | null}} Measure
 * @typedef {{title: string, names: string[], nodes: number[][], isPruned: boolean}} Flame
 *   A node is its parent's place, its name's place, and a value for each measure.
 * @typedef {{name: string, hot_line: string | null} & Record<string, any>} Entry
 * @typedef {{by: string, entries: Entry[]}} Table
 */

/**
 * @type {{trace: string, command: string, sentences: string[], isComparison: boolean,
 *         measures: Measure[], flames: Flame[], tables: Table[], firstTable: number}}
 */
const explanation = JSON.parse(part('explanation').textContent ?? '');

/**
 * An element that the page is known to have.
 * @param {string} id
 */
function part(id) {
  return /** @type {HTMLElement} */ (byId(id));
}

/**
 * The report's drop-down list, with the types that it cannot declare itself.
 * @template T
 * @param {{id: string, label: string, options: T[], chosen: T,
 *          nameOf: (option: T) => string, onChoose: (option: T) => void}} list
 * @returns {HTMLElement | null}
 */
function dropDown(list) {
  return chooser(/** @type {any} */ (list));
}
