export { stylexAliases } from './tools/stylex.ts'
