// Advice for users who bring an option from another tool. Suggesting the most similar name would mislead: `projects` is
// not `root`.
import type { JsonPath } from '../../common/json.ts'
import { isObject } from '../../common/json.ts'
import { nearest } from '../../common/nearest.ts'

const USE_TSCONFIG = 'Use "tsconfig", or remove it: each file\'s config is found as in an editor.'
const USE_DEBUG = 'Remove it. DEBUG=unplugin-aliases logs each decision.'
const USE_REWRITE = 'It concerns the output of tsc. See "unplugin-aliases rewrite --help".'
const NO_CRAWL = 'Remove it: configs are found from each importer, and no folder is searched.'
const EVERY_IMPORTER = 'Remove it: every kind of importer gets aliases.'
const BARE_NAMES = 'To look for bare names in a folder, write "alias": { "*": "./src/*" }.'

const all = (advice: string, ...names: string[]): [string, string][] => names.map(name => [name, advice])

const ADVICE_BY_OPTION = new Map([
  // vite-tsconfig-paths
  ...all(USE_TSCONFIG, 'projects', 'configNames'),
  ...all(NO_CRAWL, 'projectDiscovery', 'skip'),
  ...all(EVERY_IMPORTER, 'loose', 'importerFilter'),
  ['parseNative', 'Remove it: configs are read by the rules of TypeScript, without loading it.'],
  ['ignoreConfigErrors', 'Remove it: a broken config matters only to the files under it.'],
  ['logFile', USE_DEBUG],

  // tsconfig-paths and its webpack plugin
  ['configFile', USE_TSCONFIG],
  ['references', 'Remove it: the "references" of a tsconfig are followed.'],
  ...all('Use "root".', 'context', 'cwd'),
  ['paths', 'Declare them in the tsconfig, or use "alias".'],
  ['baseUrl', `It is read from the tsconfig. ${BARE_NAMES}`],
  ['addMatchAll', `Remove it. ${BARE_NAMES}`],
  ['mainFields', 'Remove it: packages are resolved by the host.'],
  ...all(USE_DEBUG, 'silent', 'logLevel', 'logInfoToStdOut', 'colors'),

  // babel-plugin-module-resolver
  ['stripExtensions', 'Remove it: an extension stays as it is written.'],
  ['transformFunctions', 'Remove it: the module calls of require, jest and vi are rewritten, and no others.'],
  ['resolvePath', 'No function can take the place of the rules. Declare them with "alias".'],
  ['loglevel', 'Remove it: an alias that reaches no file is an error.'],

  // @rollup/plugin-alias
  ['entries', 'Use "alias", which takes the same object or list.'],
  ['customResolver', 'Remove it: extensions and folder indexes are completed.'],

  // eslint-import-resolver-typescript and eslint-import-resolver-alias
  ['project', USE_TSCONFIG],
  ['conditionNames', 'Use "conditions".'],
  ['extensionAlias', 'Remove it: a written ".js" finds ".ts", as in TypeScript.'],
  ['noWarnOnMultipleProjects', 'Remove it: there is no such warning.'],
  ...all('Remove it: there is no such setting.', 'alwaysTryTypes', 'bun'),
  ['map', 'Use "alias", with an object of key: target.'],

  // ts-jest's pathsToModuleNameMapper
  ['prefix', 'Remove it: targets are read from the tsconfig, as absolute paths.'],
  ['useESM', 'Remove it: in an alias, a written ".js" finds ".ts".'],

  // module-alias, and webpack's `resolve`
  ['_moduleAliases', 'Use "alias", and start each path with "./".'],
  ...all(BARE_NAMES, '_moduleDirectories', 'modules'),

  // tsc-alias and typescript-transform-paths
  ...all(USE_REWRITE, 'outDir', 'declarationDir', 'resolveFullPaths', 'resolveFullExtension', 'fileExtensions'),
  ...all(USE_REWRITE, 'replacers', 'watch', 'afterDeclarations', 'useRootDirs'),
  ...all(USE_DEBUG, 'verbose', 'debug'),

  // Babel's plugins for bundlers
  ...all('To choose what Babel compiles, put it under "transpile".', 'include', 'exclude', 'babel'),
])

const MAX_EDITS = 2

/** The hint for an unknown option. `names` are the options that are allowed in its place. */
export function hintForUnknownOption(path: JsonPath, names: readonly string[]): string {
  const name = String(path.at(-1))
  const parent = path.slice(0, -1)
  const advice = parent[0] === 'transpile' ? undefined : ADVICE_BY_OPTION.get(name)
  if (advice) return advice
  const similar = nearest(name, names, MAX_EDITS) ?? names.find(known => name.startsWith(known))
  const list = `The options are ${names.join(', ')}.`
  return similar ? `Did you mean "${[...parent, similar].join('.')}"? ${list}` : list
}

/** The hint for a value that we refuse and another tool accepts. It starts with a space, or is empty. */
export function hintForValue(path: JsonPath, value: unknown): string {
  const advice = adviceForValue(path, value)
  return advice ? ` ${advice}` : ''
}

function adviceForValue([option, key]: JsonPath, value: unknown): string | undefined {
  if (option === 'root' && Array.isArray(value)) return `It is the app's folder. ${BARE_NAMES}`
  if (option === 'tsconfig' && isObject(value)) return 'Give the path of "configFile" alone: references are followed.'
  if (option !== 'alias') return undefined
  if (value === false) return "Keep an empty stub in the bundler's own alias setting."
  if (typeof value === 'function') return 'In place of a function, write a key and a target with a "*".'
  const isTable = typeof key === 'number' && isObject(value) && !('find' in value || 'replacement' in value)
  return isTable ? 'Merge a list of tables into one object.' : undefined
}
