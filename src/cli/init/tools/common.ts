// What the readers of all tools share: finding a config, and finding the list that our plugin goes into.
import type { Path } from '../../../common/paths.ts'
import type { Host } from '../../../common/versions.ts'
import type { Package } from '../package.ts'
import type { Cause, Setup } from '../setup.ts'
import type { Exported } from '../syntax/exported.ts'
import type { Document, Value } from '../syntax/value.ts'
import { NAME } from '../../../common/errors.ts'
import { isTypeScript } from '../../../common/scripts.ts'
import { moduleResolutionOf } from '../../../emit/specifiers/file-names.ts'
import { configsNamedBy } from '../../../project/scripts.ts'
import { opaqueRow } from '../rows.ts'
import { configsIn, exportOf } from '../syntax/exported.ts'
import { neededVersion } from './versions.ts'

export interface Tool {
  name: string
  line: string
  /** The package whose version must be one that we support. */
  needs?: [dependency: string, host: Host]
  /** Whether our plugin is added as a name in quotes, with no import. */
  isNamed?: boolean
}

/** What a reader finds in one config object. Without `wire`, the user must add our plugin. */
export type Reading = Omit<Setup, 'tool' | 'line' | 'place'> & { line?: string }

export const SCRIPT_ENDING = String.raw`\.[cm]?[jt]s$`

/** The key of the row that stands for whatever an unknown function adds to a config. */
export const WHOLE_CONFIG = 'the config'

/** The files of that name, and those that a script passes to one of the programs. */
export function findConfigs(owner: Package, name: RegExp, programs: readonly string[] = []): Path[] {
  const paths = owner
    .commandsOf(...programs)
    .flatMap(configsNamedBy)
    .filter(path => owner.files.includes(path))
  return [...new Set([...owner.filesNamed(name), ...paths])]
}

export const byHand = (tool: Tool, file: Path, cause: Cause = 'unreadable'): Setup => ({
  tool: tool.name,
  line: tool.line,
  place: { file },
  rows: [],
  isWired: false,
  cause,
})

export function readFile(owner: Package, tool: Tool, path: Path, read: (config: Value) => Reading): Setup[] {
  const document = owner.open(path)
  const configs = document ? configsIn(exportOf(document)) : []
  return configs.length ? configs.map(config => readConfig(owner, tool, config, read)) : [byHand(tool, path)]
}

export function readConfig(owner: Package, tool: Tool, exported: Exported, read: (config: Value) => Reading): Setup {
  const { config, bases, isWrapped } = exported
  const reading = read(config)
  const needed = tool.needs && neededVersion(owner, ...tool.needs)
  const obstacle = needed ? 'old-version' : lacksInterop(owner, tool, config.document) ? 'old-resolution' : undefined
  const cause = reading.cause ?? obstacle ?? (isWrapped ? 'wrapped' : undefined)
  return {
    ...reading,
    tool: tool.name,
    line: reading.line ?? tool.line,
    neededVersion: needed,
    place: { file: config.document.script.path },
    rows: isWrapped ? [...reading.rows, { ...opaqueRow(config), key: WHOLE_CONFIG }] : reading.rows,
    bases,
    cause: reading.isWired ? undefined : (cause ?? (reading.wire ? undefined : 'unreadable')),
  }
}

/** Whether our default import may be undefined. ts-node compiles a config to CommonJS, by the user's settings. */
function lacksInterop(owner: Package, { needs, isNamed }: Tool, { script }: Document): boolean {
  const config = isTypeScript(script.path) && !isNamed ? owner.engine.configs.nearestTo(owner.folder) : undefined
  if (!config) return false
  const checker = owner.engine.importer(script.path).scope.owner?.config ?? config
  // Vite compiles its config by itself, so only a type check could object.
  const isForVite = needs?.[0] === 'vite'
  if (isForVite && (!checker.includes(script.path) || checker.option('allowSyntheticDefaultImports'))) return false
  const implied = String(checker.option('module')).toLowerCase() === 'commonjs' ? 'node10' : undefined
  const resolution = moduleResolutionOf(checker) ?? implied
  return (resolution === 'node' || resolution === 'node10') && !checker.option('esModuleInterop')
}

/** Whether the file has a string that names one of these modules. */
export const names = ({ script }: Document, modules: readonly string[]): boolean =>
  script.nodes.some(node => node.type === 'Literal' && modules.includes(node.value as string))

export const isOurs = (module: string | undefined): boolean => module?.split('/')[0] === NAME

/** The items of a list, and of the lists in it. */
export const flatItems = (list: Value): Value[] => list.items().flatMap(item => (item.isArray ? flatItems(item) : item))

/** The module that a plugin comes from. */
export const moduleOf = (plugin: Value): string | undefined => (plugin.callee ?? plugin).imported?.module

/** Returns a function that adds to the list under `key`, if that is safe. A missing list is created. */
export function appenderFor(
  config: Value,
  key: string,
  position: 'first' | 'last',
): ((item: string) => void) | undefined {
  const list = config.get(key)
  if (list.isArray && list.canGrow) return item => list.add(item, position)
  if (list.isAbsent && config.isObject) return item => config.add(config.document.editor.property(key, `[${item}]`))
}
