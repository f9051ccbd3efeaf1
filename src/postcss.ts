import { postcssPlugin } from './tools/postcss/plugin.ts'

export default postcssPlugin
export { postcssPlugin as 'module.exports' }
