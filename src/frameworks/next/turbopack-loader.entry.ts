// Replaces an importer's aliases with paths, where Turbopack's one table would give it another package's, or where
// Next.js asks no resolver.
import type { Path } from '../../common/paths.ts'
import type { Answer } from '../../core/index.ts'
import type { Specifier } from '../../edit/specifier.ts'
import type { Reader } from '../../emit/specifiers/write.ts'
import type { ImportRequest } from '../../host/import-request.ts'
import type { LiveEngine } from '../../host/live-engine.ts'
import type { LoaderOptions } from './loader-options.ts'
import { fileIn } from '../../bundlers/shared/importers.ts'
import { AliasError } from '../../common/errors.ts'
import { commonFolder, contains, dirname, relative, relativeName, toNative, toPath } from '../../common/paths.ts'
import { describeMiss, IMPORT, isCatchAll } from '../../core/index.ts'
import { findLocalFonts } from '../../edit/host-calls.ts'
import { rewriteImports } from '../../edit/rewrite.ts'
import { EditedText } from '../../edit/splice.ts'
import { aliasesAmong, canOnlyBeAlias, isSassFragment, twinEdits } from '../../edit/style-aliases.ts'
import { findStyleSpecifiers } from '../../edit/styles.ts'
import { relativePrefix } from '../../emit/specifiers/prefix.ts'
import { Rewriter } from '../../emit/specifiers/rewriter.ts'
import { conditionsOf, importRequestOf } from '../../host/import-request.ts'
import { sharedEngine } from '../../host/live-engine.ts'
import { unpack } from './loader-options.ts'

interface LoaderContext {
  resourcePath: string
  getOptions: () => LoaderOptions
  addDependency: (file: string) => void
  callback: (error: null, code: string, map?: object) => void
}

/** Declares paths as dependencies. Turbopack keeps our result, even between builds, until one of them changes. */
type DependOn = (paths: Path[]) => void

type Ask = (request: ImportRequest) => Answer | undefined
type Task = (resolver: { engine: LiveEngine; ask: Ask }, code: string, file: Path) => EditedText | undefined

const LOADED_KINDS = ['import', 'dynamic', 'require', 'prefix']
const TURBOPACK: Reader = { ending: 'whole', readsOutput: false }

const TASKS: Record<LoaderOptions['task'], Task> = {
  imports: ({ engine, ask }, code, file) =>
    rewriteImports({ code, file }, specifier => {
      if (specifier.kind === 'path') return newPath(engine, ask, file, specifier)
      if (!LOADED_KINDS.includes(specifier.kind)) return undefined
      ask(importRequestOf(specifier, file))
      return newName(engine, file, specifier)
    }),
  fonts: ({ ask }, code, file) =>
    rewriteImports({ code, specifiers: findLocalFonts(code, file) }, ({ text }) => {
      const answer = ask({ specifier: text, importer: file, conditions: IMPORT, requestType: 'url' })
      return answer?.kind === 'file' ? relative(dirname(file), answer.path) : undefined
    }),
  sass(resolver, code, file) {
    const { engine } = resolver
    // The table serves the app's other names.
    const isOfApp = engine.hasConfigOfApp(file)
    const specifiers = findStyleSpecifiers(code, file).filter(specifier => !isOfApp || isSassFragment(specifier))
    const edits = twinEdits(engine, code, aliasesAmong(resolver, specifiers, file), file)
    return edits.length ? new EditedText(code, edits) : undefined
  },
}

export default function turbopackLoader(this: LoaderContext, code: string, earlierMap?: object): void {
  const file = toPath(this.resourcePath)
  const options = this.getOptions()
  const engine = sharedEngine(unpack(options), { root: options.root })
  const dependOn = dependencyReporter(this, engine)
  engine.refreshConfigs(file)
  try {
    engine.importer(file)
  } finally {
    // This runs after an error too, so that fixing a config runs the loader again.
    dependOn(engine.configsFor(file).flatMap(([path, text]) => (text === undefined ? [] : path)))
  }
  const ask: Ask = request => askFresh(engine, request, dependOn)
  const edited = TASKS[options.task]({ engine, ask }, code, file)
  if (!edited) return this.callback(null, code, earlierMap)
  // An edit moves no line, so an earlier loader's map is still usable.
  this.callback(null, edited.code, earlierMap ?? { ...edited.map({ source: this.resourcePath, includeContent: true }) })
}

function dependencyReporter(loader: LoaderContext, engine: LiveEngine): DependOn {
  const app = toPath(loader.getOptions().root)
  const next = engine.disk.real(engine.packages.find('next', app) ?? app)
  // Turbopack refuses a dependency outside its root, and does not tell us the root. It contains at least these three.
  const top = commonFolder([app, next, dirname(toPath(loader.resourcePath))]) ?? app
  return paths => {
    for (const path of paths) {
      if (contains(top, path) && !engine.disk.isFolder(path)) loader.addDependency(toNative(path))
    }
  }
}

/** Asks by the disk as it is now, and declares the paths that the answer depends on. */
function askFresh(engine: LiveEngine, request: ImportRequest, dependOn: DependOn): Answer | undefined {
  const { specifier, importer, conditions, requestType } = request
  const answer = engine.resolveFresh(specifier, importer, conditions, requestType)
  if (answer) {
    const tried = engine.trace(specifier, importer, conditions, requestType).steps.flatMap(step => step.tried)
    dependOn(tried.filter(path => !engine.isInstalled(path)))
  }
  return answer
}

function newName(engine: LiveEngine, file: Path, specifier: Specifier): string | undefined {
  const result = new Rewriter(engine, file, conditionsOf(specifier), TURBOPACK).rewrite(specifier)
  if (!result || 'specifier' in result) return result?.specifier
  if (!specifier.isOptional) throw new AliasError(result.miss)
}

/** The twin of an alias in `new URL()`, in `require.context` or in a glob. */
function newPath(engine: LiveEngine, ask: Ask, file: Path, { text, isPrefix }: Specifier): string | undefined {
  if (isPrefix) return canOnlyBeAlias(text) ? relativePrefix(engine, text, file, IMPORT) : undefined
  const answers = (['url', 'pattern'] as const).map(requestType =>
    ask({ specifier: text, importer: file, conditions: IMPORT, requestType }),
  )
  // A name that is no alias as a URL is a file beside the importer.
  if (!answers[0]) return undefined
  const found = answers.find(answer => answer?.kind === 'file')
  if (found) {
    const path = found.isPinned && !engine.disk.isFolder(found.target) ? found.linkPath : found.target
    return relativeName(dirname(file), path) + found.query
  }
  // Left as it is, a package's miss would get the app's file.
  const app = engine.resolve(text, fileIn(engine.root), IMPORT, 'url')
  if (answers[0].kind === 'missing' && !isCatchAll(answers[0].rule) && app?.kind === 'file')
    throw new AliasError(describeMiss(engine, text, file, IMPORT, 'url'))
}
