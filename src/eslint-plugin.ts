import { plugin } from './lint/plugin.ts'

export { plugin as default, plugin as 'module.exports' }
