export { InputError } from './core/errors.js';
