import type { Place } from '../../common/errors.ts'
import type { JsonPath } from '../../common/json.ts'
import type { Options } from './options.ts'
import { AliasError } from '../../common/errors.ts'
import { isObject, isStringList } from '../../common/json.ts'
import { hasManyStars } from '../../common/patterns.ts'
import { hintForUnknownOption, hintForValue } from './hints.ts'

type Fail = (path: JsonPath, cause: string) => never
type Shape = Record<string, [expected: string, test: (value: unknown) => boolean]>

const isText = (value: unknown): value is string => typeof value === 'string' && value !== ''
// Avoids `instanceof`, since options may come from another realm, as under Jest.
const isRegExp = (value: unknown): boolean => Object.prototype.toString.call(value) === '[object RegExp]'
const isTextOrRegExp = (value: unknown): boolean => isText(value) || isRegExp(value)
const isBooleanOrObject = (value: unknown): boolean => typeof value === 'boolean' || isObject(value)
const oneOrMany =
  (test: (value: unknown) => boolean) =>
  (value: unknown): boolean =>
    [value].flat().every(test)

const OPTIONS: Shape = {
  root: ['a path', isText],
  tsconfig: ['a path, a list of paths, or false', value => value === false || oneOrMany(isText)(value)],
  alias: [
    'an object of key: target, or a list of { find, replacement }',
    value => isObject(value) || Array.isArray(value),
  ],
  importMap: ['an import map, or the path of a JSON or HTML file', value => isText(value) || isObject(value)],
  selfName: ['true or false', value => typeof value === 'boolean'],
  extensions: [
    'a list of extensions that start with a dot, such as [".ts"]',
    value => isStringList(value) && value.every(item => item[0] === '.'),
  ],
  conditions: ['a list of names', isStringList],
  transpile: ['true, false, or { include, exclude, babel }', isBooleanOrObject],
}

const PATTERNS: Shape[string] = ['a path, a glob, a regular expression, or a list of them', oneOrMany(isTextOrRegExp)]
const TRANSPILE: Shape = {
  include: PATTERNS,
  exclude: PATTERNS,
  babel: ['true, false, or an object of Babel options', isBooleanOrObject],
}
const ALIAS_ENTRY: Shape = {
  find: ['a string or a regular expression', isTextOrRegExp],
  replacement: ['a string', value => typeof value === 'string'],
}

function show(value: unknown): string {
  if (typeof value === 'function') return 'a function'
  const isJson = typeof value === 'string' || (typeof value === 'object' && !isRegExp(value))
  return isJson ? JSON.stringify(value) : String(value)
}

/** Checks the options, and throws for a bad one. `locate` is given for options that come from a file. */
export function validateOptions(options: unknown, locate?: (path: JsonPath) => Place): Options {
  const fail: Fail = (path, cause) => {
    throw new AliasError(cause, locate?.(path))
  }
  if (!isObject(options)) return fail([], `The options must be an object, not ${show(options)}.`)
  checkShape(options, OPTIONS, [], fail)
  if (isObject(options.transpile)) checkShape(options.transpile, TRANSPILE, ['transpile'], fail)
  if (options.alias) checkAliases(options.alias, fail)
  return Object.fromEntries(Object.entries(options).filter(([, value]) => value !== undefined))
}

function checkShape(object: Record<string, unknown>, shape: Shape, at: JsonPath, fail: Fail): void {
  const label = (key: string): string => `"${[...at, key].join('.')}"`
  for (const [key, value] of Object.entries(object)) {
    const path = [...at, key]
    if (!Object.hasOwn(shape, key))
      fail(path, `Unknown option ${label(key)}. ${hintForUnknownOption(path, Object.keys(shape))}`)
    const [expected, test] = shape[key]
    if (value !== undefined && !test(value))
      fail(path, `The option ${label(key)} must be ${expected}, not ${show(value)}.${hintForValue(path, value)}`)
  }
}

function checkAliases(aliases: object, fail: Fail): void {
  const checkStars = (at: JsonPath, texts: unknown[]): void => {
    const faulty = texts.find(text => typeof text === 'string' && hasManyStars(text))
    if (faulty) fail(at, `In the option "alias", ${show(faulty)} may have at most one "*".`)
  }
  if (Array.isArray(aliases)) {
    return aliases.forEach((entry: unknown, index) => {
      const at = ['alias', index]
      if (!isObject(entry) || entry.find === undefined || entry.replacement === undefined)
        fail(
          at,
          `The option "alias.${index}" must be { find, replacement }, not ${show(entry)}.${hintForValue(at, entry)}`,
        )
      checkShape(entry, ALIAS_ENTRY, at, fail)
      if (isText(entry.find)) checkStars(at, [entry.find, entry.replacement])
    })
  }
  for (const [key, value] of Object.entries(aliases)) {
    const targets: unknown[] = [value].flat()
    if (!key) fail(['alias', key], 'The option "alias" has an empty key.')
    if (!targets.length || !targets.every(isText))
      fail(
        ['alias', key],
        `In the option "alias", ${show(key)} must map to a path, a package, or a list of them, not ${show(value)}.${hintForValue(['alias', key], value)}`,
      )
    checkStars(['alias', key], [key, ...targets])
  }
}
