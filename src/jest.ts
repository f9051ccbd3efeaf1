import { moduleNameMapper } from './emit/tables/jest-mapper.ts'
import { resolver } from './tools/jest/resolver.ts'

const required = Object.assign(resolver, { moduleNameMapper })

export default resolver
export { required as 'module.exports', moduleNameMapper }
