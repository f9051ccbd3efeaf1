// Finds the files that run with no plugin to resolve aliases: tools' configs, the files that scripts give to Node, and
// all that they import.
import type { Place } from '../../common/errors.ts'
import type { Manifest } from '../../common/manifest.ts'
import type { Path } from '../../common/paths.ts'
import type { Config } from '../../core/index.ts'
import type { ProjectIndex } from '../../project/project-index.ts'
import type { Command } from '../../project/scripts.ts'
import type { Source } from '../../project/sources.ts'
import type { Workspace } from '../../project/workspace.ts'
import picomatch from 'picomatch'
import { unlessBroken } from '../../common/errors.ts'
import { stringsIn } from '../../common/manifest.ts'
import { childOf, contains, dirname, isRelative, resolveFrom, withSlash } from '../../common/paths.ts'
import { hasScriptExtension } from '../../common/scripts.ts'
import { isBare } from '../../common/specifier.ts'
import { writesJavaScript } from '../../emit/specifiers/file-names.ts'
import { findPackageCode } from '../../host/package-files.ts'
import { fileAt } from '../../project/reach.ts'
import { commandsOf, configsNamedBy, loadsOurHook, OUR_HOOK, readsPaths, runs } from '../../project/scripts.ts'
import { readSource } from '../../project/sources.ts'
import { isOwnConfigFile } from '../../project/tool-configs.ts'
import { reachOf } from './proof.ts'

/** Why a file runs in plain Node. */
export interface Start {
  /** The tool's config, or the script in package.json. */
  place: Place
  /** Set when Node runs this config's output, and not the source. */
  builder?: Config
}

type Entry = [file: Path, start: Start]
/** A path that package.json names. It may lack its extension, or not exist yet. */
type Named = [path: Path, place: Place]

const RUNNERS = [
  'node',
  'nodemon',
  'node-dev',
  'ts-node',
  'ts-node-esm',
  'ts-node-dev',
  'pm2',
  'jiti',
  'zx',
  'tsx',
  'bun',
]
/** Programs that leave no alias in their output. */
const BUILDERS = ['nest', 'tsup', 'tsdown', 'esbuild', 'webpack', 'rspack', 'rollup', 'rolldown', 'vite', 'babel']
/** What `node --test` runs when it is given no file. */
const NODE_TESTS = ['**/test/**', '**/test.*', '**/test-*', '**/*[._-]test.*']

export function findPlainNodeFiles(project: ProjectIndex): Map<Path, Start> {
  const { workspace } = project
  const configs = project.configs()
  const own = new Set(project.files.filter(hasScriptExtension))
  const entries = [
    ...project.toolConfigs.filter(isOwnConfigFile).map(({ file }): Entry => [file, { place: { file } }]),
    ...project.manifests.flatMap(manifest => entriesOf(workspace, manifest, configs, own)),
  ]
  const found = new Map<Path, Start>()
  // The loop also visits the entries that it adds.
  for (const [file, start] of entries) {
    if (found.has(file) || !own.has(file)) continue
    found.set(file, start)
    // A broken config is reported when the file itself is migrated.
    const loaded = unlessBroken(() => {
      const source = readSource(workspace, file, [])
      return source && loadedBy(source, own)
    })
    for (const next of loaded ?? []) entries.push([next, start])
  }
  return found
}

function entriesOf(workspace: Workspace, manifest: Manifest, configs: Config[], own: Set<Path>): Entry[] {
  const { engine } = workspace
  const commands = commandsOf(manifest)
  const builders = keepsAliasesInOutput(commands) ? configs.filter(writesJavaScript) : []
  const inField = (name: string): Named[] =>
    stringsIn(manifest.data[name]).map(path => [resolveFrom(manifest.folder, path), manifest.locate([name])])
  const inScripts = commands.flatMap(command =>
    pathsRunBy(workspace, command, own).map((path): Named => [path, command.place]),
  )
  const run = [...inScripts, ...inField('bin')]
  const sources = run.flatMap(([path, place]): Entry[] => {
    const file = fileAt(engine, path)
    const isOutput = configs.some(config => writesJavaScript(config) && contains(config.outDir, file ?? path))
    // On a disk that ignores case, a script may name its file in any case.
    return file && !isOutput ? [[engine.disk.realFile(file), { place }]] : []
  })
  // `main` and `exports` count only if they name compiled output. A source there may be meant for a bundler.
  const outputs = [...run, ...inField('main'), ...inField('exports')]
  return [...sources, ...builders.flatMap(builder => outputs.flatMap(output => sourcesOf(workspace, output, builder)))]
}

function sourcesOf({ engine }: Workspace, [output, place]: Named, builder: Config): Entry[] {
  const built = fileAt(engine, output)
  const paths = engine.outputs.sources(built ? engine.disk.realFile(built) : output, builder)
  const files = paths.flatMap(path => fileAt(engine, path) ?? [])
  return files.map(file => [engine.disk.realFile(file), { place, builder }])
}

function keepsAliasesInOutput(commands: Command[]): boolean {
  const rewrites = (command: Command): boolean =>
    runs(command, ['tsc-alias']) || (runs(command, ['unplugin-aliases']) && command.words.includes('rewrite'))
  const compiles = (command: Command): boolean =>
    runs(command, ['tsc']) && !command.words.some(word => word === '--noEmit' || word === '--emitDeclarationOnly')
  if (commands.some(rewrites)) return false
  return commands.some(compiles) || !commands.some(command => runs(command, BUILDERS) || loadsOurHook(command))
}

function pathsRunBy(workspace: Workspace, command: Command, own: Set<Path>): Path[] {
  const { folder, words } = command
  const { alias, importMap } = workspace.engineFor(childOf(folder, 'package.json')).options
  const knowsAliases = loadsOurHook(command) || (readsPaths(command) && !alias && !importMap)
  if (knowsAliases) return []
  if (!runs(command, RUNNERS)) return configsNamedBy(command)

  const operands = words.filter((word, index) => word[0] !== '-' && !isWatchFlag(words[index - 1], command))
  const globs = operands.filter(word => word.includes('*')).map(word => (word.startsWith('./') ? word.slice(2) : word))
  const runsAllTests = words.includes('--test') && !globs.length && !operands.some(hasScriptExtension)
  const matches = picomatch(runsAllTests ? NODE_TESTS : globs)
  const prefix = withSlash(folder)
  const matched = [...own].filter(file => file.startsWith(prefix) && matches(file.slice(prefix.length)))
  return [...operands.map(word => resolveFrom(folder, word)), ...matched]
}

/** Whether a flag takes a folder to watch, as in `nodemon --watch src a.js`. Node's own `--watch` takes no value. */
const isWatchFlag = (word: string | undefined, command: Command): boolean =>
  (word === '--watch' || word === '-w') && runs(command, ['nodemon'])

/**
 * The files that a script loads before it has loaded our hook. All static imports are linked before any of them runs.
 */
function loadedBy(source: Source, own: Set<Path>): Path[] {
  const hook = source.specifiers.find(({ text }) => text === OUR_HOOK)
  return source.specifiers.flatMap(specifier => {
    const { kind, text, start } = specifier
    const isAfterHook = hook !== undefined && start > hook.start && kind !== 'import'
    if (isAfterHook) return []
    if (kind === 'prefix' && isRelative(text)) {
      const pathStart = resolveFrom(dirname(source.path), text)
      return [...own].filter(file => file.startsWith(pathStart))
    }
    if (kind !== 'import' && kind !== 'dynamic' && kind !== 'require') return []
    const file = reachOf({ source, specifier }).code ?? workspaceEntry(source, text)
    return file ? source.engine.disk.realFile(file) : []
  })
}

/** The entry of a package that a config imports by name, which may be in the workspace. */
function workspaceEntry({ path }: Source, text: string): Path | undefined {
  return isBare(text) ? findPackageCode(text, dirname(path), ['node']) : undefined
}
