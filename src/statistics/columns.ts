export * from './design/columns.js';
