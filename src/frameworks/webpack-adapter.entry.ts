export { applyToWebpack } from '../bundlers/webpack/index.ts'
