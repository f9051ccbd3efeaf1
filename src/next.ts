export { withAliases } from './frameworks/next/config.ts'
