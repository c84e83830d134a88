export * from './words/tables.js';
