export { neighboursTask } from './neighbours.js';
