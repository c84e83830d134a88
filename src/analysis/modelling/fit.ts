export { scoredAfresh as pcaOfType } from './afresh.js';
