export * from './design/variables.js';
