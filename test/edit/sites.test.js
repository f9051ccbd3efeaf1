// The one finder reads the trees of two parsers. Both must give the same sites.
import babel from '@babel/core'
import { expect, test } from 'vitest'
import { findSpecifiers } from '../../src/edit/find.ts'
import { rewriteImports } from '../../src/edit/rewrite.ts'
import { findSites } from '../../src/edit/sites.ts'

const describeSite = ({ kind, text, isOptional, takenBy }) =>
  [kind, text, isOptional && 'optional', takenBy].filter(Boolean).join(' ')

test.for([
  [`function f(require) { require('local') } require('a')`, ['require a']],
  [`require('hoisted'); function require() {}`, []],
  [`{ const require = f; require('local') } require('a')`, ['require a']],
  [`function f() { require('hoisted'); { var require } }`, []],
  [`const { require } = f(); require('local')`, []],
  [`import require from 'a'; require('local')`, ['import a']],
  [`try {} catch (require) { require('local') }`, []],
  [`const o = { f(require) { require('local') }, require: 1 }; require('a')`, ['require a']],
  [`define(function (require, exports) { require('a') })`, ['require a runtime']],
  [`const require = createRequire(import.meta.url); require('a')`, ['require a runtime']],
  [`const require = createRequire('/other/file.js'); require('elsewhere')`, []],
  [`createRequire(import.meta.url)('a'); module.require('b')`, ['require a runtime', 'require b']],
  [`require.resolve('a'); require.resolve('elsewhere', { paths })`, ['require a runtime']],
  [`const jest = f(); jest.mock('local'); vi.mock('a')`, ['mock a']],
  [`import { jest as j } from '@jest/globals'; j.mock('a')`, ['import @jest/globals', 'mock a']],
  [`try { require('a') } catch {} try { require('b') } finally {}`, ['require a optional', 'require b']],
  [`import('a').catch(f); import('b').then(f)`, ['dynamic a optional', 'dynamic b']],
  ['import(`a/${b}.js`); require("c/" + d)', ['prefix a/', 'prefix c/']],
])('%s', ([code, expected]) => {
  const { program } = babel.parseSync(code, { sourceType: 'unambiguous', babelrc: false, configFile: false })
  expect(findSpecifiers(code, 'a.js').map(describeSite)).toEqual(expected)
  expect(findSites({ program, childKeys: babel.types.VISITOR_KEYS }).map(describeSite)).toEqual(expected)
})

test('rewriteImports changes only the names that the caller decides on', () => {
  const source = { code: `import 'a'; import "b"; (require => require('a'))(f) // 'a'`, file: 'a.js' }
  const rewritten = rewriteImports(source, ({ text }) => (text === 'a' ? "./it's" : undefined))
  expect(rewritten.code).toBe(String.raw`import './it\'s'; import "b"; (require => require('a'))(f) // 'a'`)
  expect(rewriteImports(source, ({ text }) => text)).toBeUndefined()
})
