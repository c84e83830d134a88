export * from './charts/key.js';
