export * from '../charts/geography.js';
