import { babelPlugin } from './tools/babel/plugin.ts'

export default babelPlugin
export { babelPlugin as 'module.exports' }
