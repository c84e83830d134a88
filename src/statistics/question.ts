export * from './design/question.js';
