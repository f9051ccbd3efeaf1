import { moduleNameMapper } from './emit/tables/jest-mapper.ts'
import { resolver } from './tools/jest/resolver.ts'

/**
 * The resolver as `require` returns it.
 *
 * @example
 * const { moduleNameMapper } = require('unplugin-aliases/jest')
 */
const required = Object.assign(resolver, { moduleNameMapper })

export default resolver
export { required as 'module.exports', moduleNameMapper }
