import { expect, test } from 'vitest'
import { validateOptions } from '../../../src/core/options/validate.ts'

function messageFor(options) {
  try {
    validateOptions(options)
  } catch (error) {
    return error.message
  }
}

// Every option in each tool's manual that is not one of ours too.
const OPTIONS_OF = {
  'vite-tsconfig-paths':
    'projects projectDiscovery configNames skip loose importerFilter parseNative ignoreConfigErrors logFile',
  'tsconfig-paths': 'baseUrl paths mainFields addMatchAll cwd',
  'tsconfig-paths-webpack-plugin': 'configFile context references silent logLevel logInfoToStdOut colors',
  'babel-plugin-module-resolver': 'stripExtensions cwd transformFunctions resolvePath loglevel',
  '@rollup/plugin-alias': 'entries customResolver',
  'eslint-import-resolver-typescript':
    'project alwaysTryTypes bun noWarnOnMultipleProjects conditionNames extensionAlias',
  'ts-jest': 'prefix useESM',
  'module-alias': '_moduleAliases _moduleDirectories',
  'tsc-alias': 'outDir declarationDir resolveFullPaths fileExtensions replacers watch verbose debug',
}

test.for(Object.entries(OPTIONS_OF))('no option of %s is taken for a typo', ([, names]) => {
  for (const name of names.split(' ')) {
    const message = messageFor({ [name]: true })
    expect(message).toContain(`Unknown option "${name}". `)
    expect(message).not.toMatch(/Did you mean|The options are/)
  }
})

test.for([
  [{ projects: ['./tsconfig.app.json'] }, 'Use "tsconfig"', { tsconfig: ['./tsconfig.app.json'] }],
  [{ entries: [{ find: 'a', replacement: './a' }] }, 'Use "alias"', { alias: [{ find: 'a', replacement: './a' }] }],
  [{ conditionNames: ['browser'] }, 'Use "conditions"', { conditions: ['browser'] }],
  [{ context: './app' }, 'Use "root"', { root: './app' }],
  [{ root: ['./src'] }, '"alias": { "*": "./src/*" }', { alias: { '*': './src/*' } }],
  [{ tsconfig: { configFile: './a.json' } }, 'the path of "configFile"', { tsconfig: './a.json' }],
  [{ alias: [{ a: './a' }, { b: './b' }] }, 'into one object', { alias: { a: './a', b: './b' } }],
  [{ alias: { '^@(.+)': () => '' } }, 'a key and a target with a "*"', { alias: { '@*': './src/*' } }],
  [{ alias: { fs: false } }, "the bundler's own alias setting", {}],
  [{ alias: [{ find: 'a', replacement: 'b', customResolver() {} }] }, 'Remove it', {}],
  [{ include: ['../lib'] }, 'under "transpile"', { transpile: { include: ['../lib'] } }],
])('the hint for %j leads to options that are taken', ([theirs, hint, ours]) => {
  expect(messageFor(theirs)).toContain(hint)
  expect(messageFor(ours)).toBeUndefined()
})

test('a name that is like none of ours gets the list, and no guess', () => {
  expect(messageFor({ sourcemap: true })).toMatch(/^Unknown option "sourcemap"\. The options are root, /)
})
