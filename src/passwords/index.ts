export { setPassword } from './hashing.ts';
