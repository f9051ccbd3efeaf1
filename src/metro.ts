export { withAliases } from './frameworks/metro/config.ts'
