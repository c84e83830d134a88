export * from './design/structure.js';
