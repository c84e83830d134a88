export * from './design/schema.js';
