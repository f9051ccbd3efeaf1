export { withAliases } from './tools/next/config.ts'
