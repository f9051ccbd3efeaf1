import type { Loader, OnLoadArgs, OnLoadResult, PluginBuild } from 'esbuild'
import type { Session } from '../shared/session.ts'
import type { RelativeImports } from './relative-imports.ts'
import { withoutMark } from '../../core/disk/text.ts'
import { extname } from '../../core/paths.ts'
import { withMap } from './inline-map.ts'
import { LaterPlugins } from './later-plugins.ts'
import { jobFor } from './transpile.ts'

const fs = process.getBuiltinModule('node:fs')

const SCRIPT_LOADERS: Loader[] = ['js', 'jsx', 'ts', 'tsx']
const DEFAULT_LOADERS: Record<string, Loader> = { '.mjs': 'js', '.cjs': 'js', '.mts': 'ts', '.cts': 'ts' }

/** `a.js`, `a.mts`, `a.tsx` */
const SCRIPT = /\.[cm]?[jt]sx?$/

const SLASHES = String.raw`/\\`

/** Any name of a folder but this one. esbuild's filters are Go's, which cannot look ahead. */
function anyNameBut(name: string): string {
  if (!name) return `[^${SLASHES}]+`
  const [first, rest] = [name[0], name.slice(1)]
  return `(?:|[^${SLASHES}${first}][^${SLASHES}]*|${first}${anyNameBut(rest)})`
}

/** `/app/src/a.js`, but not `/app/node_modules/a/index.js`. */
const uninstalledScript = (): RegExp =>
  new RegExp(`^(?:${anyNameBut('node_modules')}[${SLASHES}])*[^${SLASHES}]*${SCRIPT.source}`)

/** `complete` adds the warnings and the paths to watch, or turns an error into a result. */
export function registerScriptLoader(
  build: PluginBuild,
  session: Session,
  relativeImports: RelativeImports,
  complete: (result: Promise<OnLoadResult>) => Promise<OnLoadResult>,
): void {
  const loader = new ScriptLoader(build, session, relativeImports)
  const { untaken } = session.transpiler.outlook(session.preservesSymlinks)
  const filter = untaken ? uninstalledScript() : SCRIPT
  build.onLoad({ filter, namespace: 'file' }, args => complete(loader.load(args)))
}

class ScriptLoader {
  private readonly laterPlugins: LaterPlugins

  constructor(
    private readonly build: PluginBuild,
    private readonly session: Session,
    private readonly relativeImports: RelativeImports,
  ) {
    this.laterPlugins = new LaterPlugins(build)
  }

  /** A result without `contents` leaves the loading to esbuild. */
  async load(args: OnLoadArgs): Promise<OnLoadResult> {
    const { transpiler, engine } = this.session
    const file = args.path
    const theirs = await this.laterPlugins.load(args)
    const loader = !theirs || theirs.loader === 'default' ? this.loaderOf(file) : (theirs.loader ?? 'js')
    if (theirs?.errors?.length || args.with?.type || !SCRIPT_LOADERS.includes(loader)) return theirs ?? {}
    // esbuild knows no encoding but UTF-8.
    const contents = theirs?.contents ?? fs.readFileSync(file, 'utf8')
    const source = withoutMark(typeof contents === 'string' ? contents : Buffer.from(contents).toString())

    const isTaken = transpiler.takes(file)
    const mayHoldAliases = !engine.importer(file).scope.installed
    const needsMap = isTaken && !transpiler.setup.notApplied
    let code = mayHoldAliases ? await this.relativeImports.write(source, file, loader, needsMap) : source
    let finalLoader = loader
    if (isTaken) {
      const job = jobFor(this.build, this.session, code, file, loader)
      const output = theirs
        ? await transpiler.strip({ ...job, types: 'unknown' }, `the plugin "${theirs.pluginName}" loads it`)
        : await transpiler.compile(job)
      if (output) {
        code = withMap(output.code, output.map)
        // A second pass for TypeScript would drop imports and class fields.
        if (output.isJavaScript) finalLoader = job.hostParses.jsx ? 'jsx' : 'js'
      }
    }
    if (code === source) return theirs ?? {}
    const warnings = [...(theirs?.warnings ?? []), ...this.laterPlugins.takeWarnings()]
    return { ...theirs, contents: code, loader: finalLoader, warnings }
  }

  private loaderOf(file: string): Loader {
    const extension = extname(`/${file}`)
    return this.build.initialOptions.loader?.[extension] ?? DEFAULT_LOADERS[extension] ?? (extension.slice(1) as Loader)
  }
}
