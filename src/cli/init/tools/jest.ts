import type { Path } from '../../../common/paths.ts'
import type { Package } from '../package.ts'
import type { OldPlugin, Row, Setup } from '../setup.ts'
import type { Value } from '../syntax/value.ts'
import type { Reading, Tool } from './common.ts'
import { NAME } from '../../../common/errors.ts'
import { dirname, isRelative, join, resolveFrom, withoutSlash } from '../../../common/paths.ts'
import { namesPackage } from '../../../project/packages.ts'
import { configsNamedBy, lineOf } from '../../../project/scripts.ts'
import {
  absoluteOnly,
  expressionMatcher,
  foldersRow,
  opaqueRow,
  tableRow,
  targetsOfEntry,
  tsconfigRow,
} from '../rows.ts'
import { exportOf } from '../syntax/exported.ts'
import { findConfigs, isOurs, moduleOf, names, readConfig, readFile } from './common.ts'

const ENTRY = `${NAME}/jest`
const JEST: Tool = { name: 'Jest', line: `resolver: '${ENTRY}'`, needs: ['jest', 'Jest'], isNamed: true }

/** `jest.config.ts`, `jest.e2e.config.js`, `jest.config.unit.json` */
const CONFIG_NAME = /^jest\.(?:[\w-]+\.)?config\.(?:[\w-]+\.)?(?:[cm]?[jt]s|json)$/
/** Presets that are known to set no `resolver`. */
const PLAIN_PRESET = /^(?:ts-jest|@vue\/cli-plugin-unit-jest|jest-puppeteer|@shelf\/jest-\w+)(?:\/|$)/
/** Presets that set a `resolver` which knows no alias. */
const NATIVE_PRESET = /^(?:react-native|@react-native\/jest-preset|jest-expo)(?:\/|$)/
/** `./tsconfig`, `tsconfig.base.json` */
const TSCONFIG_NAME = /(?:^|\/)[jt]sconfig[\w.-]*$/
const GROUP_REFERENCE = /\$(\d+)/g
const ROOT_DIR = '<rootDir>'
const MAPPER_LINE = `...moduleNameMapper(), from '${ENTRY}', at the end of "moduleNameMapper". See docs/tools/jest.md`
const MAPPER_LINE_FOR_JSON = `the table that "${NAME} print jest" prints, since JSON cannot call moduleNameMapper()`

export function readJest(owner: Package): Setup[] {
  const read = (config: Value): Reading => readJestConfig(owner, config)
  const paths = findConfigs(owner, CONFIG_NAME, ['jest'])
  const setups = paths.flatMap(path => readFile(owner, JEST, path, read))
  const manifest = owner.sharesManifest ? undefined : owner.open(owner.manifestPath)
  if (!manifest) return setups
  const config = exportOf(manifest).get('jest')
  if (config.isObject) return [...setups, readConfig(owner, JEST, { config, bases: [], isWrapped: false }, read)]
  const runsWithoutConfig = owner
    .commandsOf('jest')
    .some(command => lineOf(command, 'jest') && !configsNamedBy(command).length)
  if (owner.findsConfig(CONFIG_NAME) || !config.isAbsent || !runsWithoutConfig) return setups
  const wire = (): void => exportOf(manifest).add(`"jest": { "resolver": "${ENTRY}" }`)
  return [readConfig(owner, JEST, { config, bases: [], isWrapped: false }, () => ({ rows: [], isWired: false, wire }))]
}

function readJestConfig(owner: Package, config: Value): Reading {
  const { script, editor } = config.document
  const option = config.get('rootDir')
  const rootDir = resolveFrom(dirname(script.path), option.text ?? '.')
  // Jest reads `<rootDir>src` as `<rootDir>/src`.
  const expand = (text: string): string =>
    text.startsWith(ROOT_DIR) ? join(rootDir, text.slice(ROOT_DIR.length)) : text
  const oldPlugins: OldPlugin[] = []
  const rows = config
    .get('moduleNameMapper')
    .entries()
    .flatMap(({ key, value }) => {
      if (key !== undefined) return [mapperRow(key, value, expand)]
      if (isOurs(moduleOf(value))) return []
      const row = pathsRow(owner, value, expand)
      if (row) oldPlugins.push({ rows: [row], remove: () => value.remove() })
      return [row ?? opaqueRow(value)]
    })
  const [resolver, preset] = [config.get('resolver'), config.get('preset')]
  // Create React App refuses the option.
  const isTaken =
    resolver.text !== undefined ||
    (!preset.isAbsent && !PLAIN_PRESET.test(preset.text ?? '')) ||
    (script.path === owner.manifestPath && owner.fieldOf('react-scripts') !== undefined)
  const canTakeResolver = config.isObject && resolver.isAbsent && config.get('projects').isAbsent
  const readsTsconfig = preset.text?.startsWith('jest-expo') || names(config.document, ['next/jest', 'next/jest.js'])
  const isKnownPreset = preset.isAbsent || [PLAIN_PRESET, NATIVE_PRESET].some(name => name.test(preset.text ?? ''))
  return {
    line: isTaken ? (script.isJson ? MAPPER_LINE_FOR_JSON : MAPPER_LINE) : undefined,
    hasUnknownResolver: !resolver.isAbsent || !isKnownPreset || !config.get('projects').isAbsent,
    rows: option.isAbsent || option.text !== undefined ? rows : [...rows, opaqueRow(option)],
    builtIn: [
      ...(readsTsconfig ? [tsconfigRow('tsconfig', config.place)] : []),
      moduleFolders(config, rootDir, expand),
    ],
    oldPlugins,
    isWired: resolver.text === ENTRY || (resolver.text === undefined && names(config.document, [ENTRY])),
    wire: canTakeResolver ? () => config.add(editor.property('resolver', editor.quote(ENTRY))) : undefined,
    cause: isTaken ? 'resolver-taken' : undefined,
    hasOwnExtensions: config.get('moduleFileExtensions').isArray,
  }
}

function mapperRow(key: string, target: Value, expand: (text: string) => string): Row {
  const matcher = expressionMatcher(key, '', (match, text) =>
    text.replace(GROUP_REFERENCE, (_, group) => match[Number(group)] ?? ''),
  )
  const row = tableRow(matcher, target, (text, importer) => {
    // `'^(\\.{1,2}/.*)\\.js$': '$1'` gives a relative import.
    const isWrittenRelative = target.texts!.some(isRelative)
    return isRelative(text) && !isWrittenRelative
      ? resolveFrom(dirname(importer), text)
      : absoluteOnly(expand(text), importer)
  })
  const ignoresRest =
    row.patterns.some(pattern => pattern.includes('*')) && target.texts?.every(text => !text.includes('$'))
  // `'^lodash'` matches `lodash/get` too, so one file replaces many.
  return ignoresRest ? { ...row, patterns: row.patterns.slice(0, 1), cause: 'stub' } : row
}

/**
 * A row for ts-jest's `pathsToModuleNameMapper(compilerOptions.paths, { prefix })`, where the first matching key wins.
 */
function pathsRow(owner: Package, call: Value, expand: (text: string) => string): Row | undefined {
  const [paths, options] = call.arguments
  if (call.callee?.imported?.name !== 'pathsToModuleNameMapper' || !paths?.source.includes('paths') || paths.isObject)
    return
  const { script } = call.document
  const named = script.nodes.flatMap(node =>
    node.type === 'Literal' && TSCONFIG_NAME.test(String(node.value)) ? [String(node.value)] : [],
  )
  if (!named.length) return undefined
  const path = resolveFrom(dirname(script.path), named[0].endsWith('.json') ? named[0] : `${named[0]}.json`)
  const config = owner.engine.configs.get(path)
  const base = config?.paths[0]?.targets[0]?.base
  const prefix = options?.get('prefix')
  const startsAtBase =
    !prefix ||
    prefix.isAbsent ||
    (prefix.text !== undefined && withoutSlash(resolveFrom(owner.folder, expand(prefix.text))) === base)
  if (!config || !startsAtBase) return undefined
  return {
    key: 'pathsToModuleNameMapper',
    place: call.place,
    patterns: [],
    rewrite: specifier => config.paths.map(entry => targetsOfEntry(entry, specifier)).find(targets => targets.length),
    cause: call.isShared ? 'shared' : undefined,
  }
}

/** A row for `modulePaths` and `moduleDirectories`, which Jest tries after installed packages. */
function moduleFolders(config: Value, rootDir: Path, expand: (text: string) => string): Row {
  const items = ['modulePaths', 'moduleDirectories'].flatMap(key => config.get(key).items())
  const written = items.flatMap(item => item.text ?? []).filter(text => !text.endsWith('node_modules'))
  const row = foldersRow('modulePaths', config.place, () => written.map(text => resolveFrom(rootDir, expand(text))))
  return {
    ...row,
    rewrite: (specifier, importer, engine) =>
      namesPackage(engine, specifier, importer) ? undefined : row.rewrite(specifier, importer, engine),
  }
}
