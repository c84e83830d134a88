export * from './design/suggestions.js';
