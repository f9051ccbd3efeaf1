// The entry for register.cjs, which knows the file that required it.
export { register } from './register.ts'
