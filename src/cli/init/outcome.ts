// Works out how a tool resolves a name, from its own rows and from whether it has our plugin.
import type { Path } from '../../common/paths.ts'
import type { Engine, Rule, Target } from '../../core/index.ts'
import type { Row, Setup } from './setup.ts'
import type { Use } from './uses.ts'
import { append, basename, dirname, extname, isRelative, resolveFrom, withoutSlash } from '../../common/paths.ts'
import { isTypeScript } from '../../common/scripts.ts'
import { isCatchAll } from '../../core/index.ts'
import { withoutExtension } from '../../emit/specifiers/file-names.ts'
import { namesPackage } from '../../project/packages.ts'
import { COMPONENT_EXTENSIONS } from '../../project/workspace.ts'
import { candidatesFor } from './rows.ts'
import { isPath } from './setup.ts'

export interface Outcome {
  /** Each target is a `Path` or the name of a package. */
  targets: string[]
  /** The real path of the file that is reached, if there is one. */
  file?: Path
  /** The tool's row that answered. */
  row?: Row
  /** The declaration that answered. */
  rule?: Rule
  /**
   * Whether a file exists there, or a row names the target outright. If not, this tool may never be asked for the name.
   */
  isCertain: boolean
}

/** A tool's configuration, before or after the plan. */
export interface State {
  setup: Setup
  rows: readonly Row[]
  isWired: boolean
  engine: Engine
}

/** A key that is equal for two outcomes that load the same module. */
export const identityOf = ({ file, targets }: Outcome): string => file ?? targets.map(withoutSlash).join('\n')

export function outcomeOf(state: State, use: Use): Outcome | undefined {
  const { setup, rows, isWired, engine } = state
  const byRow = firstRow(state, rows, use)
  const declared = isWired ? oursIn(setup, engine, use) : undefined
  // A bundler's alias loses against the same key in the importer's own config.
  const yields = byRow && declared?.rule?.source === 'paths' && byRow.row!.patterns.includes(declared.rule.key)
  if (byRow && !(yields && setup.yieldsToImporter && !engine.hasConfigOfApp(use.importer))) return byRow
  if (declared?.isCertain) return declared
  // Our plugin replaces a tool's own reading of a tsconfig, but not its module folders.
  const builtIn = (setup.builtIn ?? []).filter(row => !isWired || row.patterns.length > 0)
  return firstRow(state, builtIn, use) ?? asWritten(engine, use) ?? declared
}

/** Our answer in this tool. Only a bundler or Jest can be configured to complete `./Card` to `Card.vue`. */
function oursIn({ readsTypes, rewrites }: Setup, engine: Engine, use: Use): Outcome | undefined {
  const outcome = declaredOutcome(engine, use)
  const extension = extname(outcome?.file ?? '')
  const needsHost = COMPONENT_EXTENSIONS.includes(extension) && !outcome!.targets[0].endsWith(extension)
  const hasNoHost = readsTypes || rewrites === 'scripts'
  return needsHost && hasNoHost ? { ...outcome!, file: undefined, isCertain: false } : outcome
}

function firstRow({ engine, setup }: State, rows: readonly Row[], { text, importer }: Use): Outcome | undefined {
  for (const row of candidatesFor(rows, text)) {
    const targets = row.rewrite(text, importer, engine)
    if (!targets) continue
    const paths = targets.filter(isPath)
    const path = paths.find(target => fileAt(engine, target))
    const file = path && fileAt(engine, path)
    const isCompleted = row.patterns.length > 0 && !setup.hasOwnExtensions
    if (file)
      return { targets, file: (isCompleted && javaScriptTwin(engine, path, file)) || file, row, isCertain: true }
    if (!row.isFallback) return { targets, row, isCertain: true }
    const variant = row.patterns.length ? paths.find(target => hasVariant(engine, target)) : undefined
    if (variant) return { targets: [variant], row, isCertain: true }
  }
}

export function fileAt(engine: Engine, path: Path): Path | undefined {
  const found = engine.complete({ path, literal: true })
  return found && engine.disk.realFile(found)
}

/** The file that a relative import reaches. */
export function importedFile(engine: Engine, specifier: string, importer: Path): Path | undefined {
  return isRelative(specifier) ? fileAt(engine, resolveFrom(dirname(importer), specifier)) : undefined
}

/** The `a.js` beside our `a.ts`, if there is one. Hosts pick that by default, and we pick the editor's file. */
function javaScriptTwin({ disk }: Engine, target: Path, file: Path): Path | undefined {
  if (!isTypeScript(file) || basename(target) === basename(file)) return undefined
  return ['.mjs', '.js'].map(extension => append(withoutExtension(file), extension)).find(twin => disk.file(twin))
}

/** Whether there is a file such as `a.coffee` or `a@2x.png`, which the tool may be able to reach. */
function hasVariant({ disk }: Engine, path: Path): boolean {
  const stem = basename(path).split('.')[0]
  const isVariant = (name: string): boolean => name.startsWith(`${basename(path)}.`) || name.startsWith(`${stem}@`)
  return (
    stem !== '' &&
    disk.entriesStartingWith(dirname(path), stem).some(({ name }) => isVariant(name) && !name.endsWith('.d.ts'))
  )
}

const nameOf = (target: Target): string =>
  target.kind === 'path' ? target.path : target.kind === 'package' ? target.request : target.url

/** How the declared aliases resolve a name. */
export function declaredOutcome(
  engine: Engine,
  { text, importer, isRequire }: Omit<Use, 'place' | 'kind'>,
): Outcome | undefined {
  const conditions = [isRequire ? 'require' : 'import']
  const answer = engine.resolve(text, importer, conditions)
  const { rule } = answer ?? {}
  if (answer?.kind === 'file') return { targets: [answer.target], file: answer.path, rule, isCertain: true }
  if (answer?.kind === 'package') return { targets: [answer.request], rule, isCertain: true }
  if (answer?.kind === 'external') return { targets: [answer.url], rule, isCertain: true }
  const matches = answer ? engine.matches(text, importer, conditions) : []
  const match = matches.find(candidate => !isCatchAll(candidate.rule)) ?? matches[0]
  return match && { targets: match.targets.map(nameOf), rule: match.rule, isCertain: false }
}

function asWritten(engine: Engine, { text, importer, kind }: Use): Outcome | undefined {
  if (isRelative(text)) {
    const path = resolveFrom(dirname(importer), text)
    const file = fileAt(engine, path)
    return { targets: [path], file, isCertain: file !== undefined }
  }
  const isImport = kind === 'code' || kind === 'types'
  return isImport && namesPackage(engine, text, importer) ? { targets: [text], isCertain: true } : undefined
}
