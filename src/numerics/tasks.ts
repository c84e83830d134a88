export { ballsTask, neighboursTask } from './neighbours.js';
