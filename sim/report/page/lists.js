// Small functions of lists, which every page uses.

/** @type {<T>(values: T[]) => T[]} */
const distinct = values => [...new Set(values)];
/** @type {(values: number[]) => number} */
const sum = values => values.reduce((total, value) => total + value, 0);
/** @type {(values: number[]) => number} */
const least = values => values.reduce((a, b) => Math.min(a, b), Infinity);
/** @type {(values: number[]) => number} */
const greatest = values => values.reduce((a, b) => Math.max(a, b), -Infinity);
/** @type {<T>(items: T[], key: (item: T) => number) => T[]} */
const sortedBy = (items, key) => [...items].sort((a, b) => key(a) - key(b));
