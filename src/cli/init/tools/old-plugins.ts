// The bundler plugins that ours replaces.
import type { Path } from '../../../common/paths.ts'
import type { Package } from '../package.ts'
import type { Quirks } from '../rows.ts'
import type { OldPlugin } from '../setup.ts'
import type { Value } from '../syntax/value.ts'
import { join, resolveFrom, withoutSlash } from '../../../common/paths.ts'
import { absoluteOnly, opaqueRow, tsconfigRow } from '../rows.ts'
import { rollupRows } from './alias-tables.ts'
import { moduleOf } from './common.ts'

interface TsconfigReader extends Quirks {
  /** The options that change no answer, or that our plugin does not need. */
  harmless: string[]
  /** The option that names one config for all importers. */
  configOption?: string
  /** For options that list paths, the ones that only repeat the default. */
  defaults?: Record<string, string[] | undefined>
}

const TSCONFIG_READERS: Record<string, TsconfigReader | undefined> = {
  'vite-tsconfig-paths': {
    harmless: ['loose', 'ignoreConfigErrors', 'parseNative', 'logFile', 'projectDiscovery'],
    defaults: { root: ['.'], projects: ['.', 'tsconfig.json'], configNames: ['tsconfig.json', 'jsconfig.json'] },
    ranksExactKeysLast: true,
  },
  'tsconfig-paths-webpack-plugin': {
    harmless: ['extensions', 'mainFields', 'silent', 'logLevel', 'logInfoToStdOut'],
    configOption: 'configFile',
    ranksExactKeysLast: true,
    assumesBaseUrl: true,
  },
  'rollup-plugin-tsconfig-paths': { harmless: ['logLevel', 'colors'], configOption: 'tsConfigPath' },
  '@nx/vite/plugins/nx-tsconfig-paths.plugin': { harmless: ['debug'] },
}

export const ALIAS_PLUGIN = '@rollup/plugin-alias'

export const OLD_PLUGINS = [ALIAS_PLUGIN, ...Object.keys(TSCONFIG_READERS)]

export function readOldPlugin(owner: Package, plugin: Value): OldPlugin | undefined {
  const name = moduleOf(plugin)
  if (name === undefined || !plugin.callee) return undefined
  const [options = plugin.part(undefined)] = plugin.arguments
  const remove = (): void => plugin.remove()
  if (name === ALIAS_PLUGIN) {
    const hasOnlyEntries = options.entries().every(({ key }) => key === 'entries')
    const rows = hasOnlyEntries ? rollupRows(options.get('entries'), absoluteOnly) : [opaqueRow(plugin)]
    return { package: name, rows, remove }
  }
  const reader = TSCONFIG_READERS[name]
  if (!reader) return undefined
  const { harmless, configOption } = reader
  const named = configOption === undefined ? undefined : options.get(configOption)
  const configPath = named && configNamedBy(owner, named)
  const pathOf = (text: string): Path => withoutSlash(resolveFrom(owner.folder, text))
  const isDefault = (key: string, { texts }: Value): boolean =>
    Boolean(texts?.every(text => reader.defaults?.[key]?.map(pathOf).includes(pathOf(text))))
  const isUnderstood =
    options
      .entries()
      .every(({ key = '', value }) => key === configOption || harmless.includes(key) || isDefault(key, value)) &&
    (!named || configPath)
  const row = tsconfigRow(name, plugin.place, configPath, reader)
  const cause = plugin.isShared ? 'shared' : isUnderstood ? undefined : 'options'
  return { package: name, rows: [{ ...row, cause }], competes: true, remove }
}

function configNamedBy({ folder }: Package, option: Value): Path | undefined {
  if (option.isAbsent) return join(folder, 'tsconfig.json')
  return option.text === undefined ? undefined : resolveFrom(folder, option.text)
}

/** Vite's `resolve.tsconfigPaths` and Rspack's `resolve.tsConfig`. */
export function readOwnOption(owner: Package, resolve: Value): OldPlugin | undefined {
  const { key, value } = resolve.entries().find(({ key }) => key === 'tsconfigPaths' || key === 'tsConfig') ?? {}
  if (!key || !value || value.literal === false) return undefined
  const configPath =
    key === 'tsConfig' ? configNamedBy(owner, value.isObject ? value.get('configFile') : value) : undefined
  const isUnderstood = (configPath || value.literal === true) && !value.isShared
  const row = tsconfigRow(`resolve.${key}`, value.place, configPath)
  return {
    rows: [{ ...row, cause: isUnderstood ? undefined : 'options' }],
    competes: true,
    remove: () => value.remove(),
  }
}
