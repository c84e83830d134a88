export * from './charts/charts.js';
