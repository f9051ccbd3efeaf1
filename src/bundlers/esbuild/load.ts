import type { Loader, OnLoadArgs, OnLoadResult, PluginBuild } from 'esbuild'
import type { Session } from '../shared/session.ts'
import { extname } from '../../core/paths.ts'
import { decode } from '../../core/disk/text.ts'
import type { RelativeImports } from './relative-imports.ts'
import { withMap } from './inline-map.ts'
import { observeLaterPlugins } from './later-plugins.ts'

/** `complete` adds the warnings and the paths to watch, or turns an error into a result. */
export function registerScriptLoader(
  build: PluginBuild,
  session: Session,
  relativeImports: RelativeImports,
  complete: (result: Promise<OnLoadResult>) => Promise<OnLoadResult>,
): void {
  const loader = new ScriptLoader(build, session, relativeImports)
  const loadsInstalled = session.untranspiledRoot() === undefined
  build.onLoad({ filter: /\.[cm]?[jt]sx?$/, namespace: 'file' }, args => {
    if (!loadsInstalled && /[/\\]node_modules[/\\]/.test(args.path)) return undefined
    return complete(loader.load(args))
  })
}

export class ScriptLoader {
  private readonly loadByLaterPlugins: (args: OnLoadArgs) => Promise<OnLoadResult | undefined>

  constructor(
    private readonly build: PluginBuild,
    private readonly session: Session,
    private readonly relativeImports: RelativeImports,
  ) {
    this.loadByLaterPlugins = observeLaterPlugins(build)
  }

  /** A result without `contents` leaves the loading to esbuild. */
  async load(args: OnLoadArgs): Promise<OnLoadResult> {
    const { transpiler, engine } = this.session
    const file = args.path
    const ownLoader = this.loaderOf(file)
    if (!/^[jt]sx?$/.test(ownLoader) || args.with?.type) return (await this.loadByLaterPlugins(args)) ?? {}
    const isTaken = transpiler.takes(file)
    const isConfigured = isTaken && transpiler.isConfigured
    // The app's Babel config runs once, so a Babel plugin listed after ours is not asked.
    const theirs = isConfigured ? undefined : await this.loadByLaterPlugins(args)
    const loader =
      theirs?.contents === undefined ? ownLoader : theirs.loader === 'default' ? ownLoader : (theirs.loader ?? 'js')
    if (theirs?.errors?.length || !/^[jt]sx?$/.test(loader)) return theirs!
    const source =
      typeof theirs?.contents === 'string'
        ? theirs.contents
        : decode(theirs?.contents ? Buffer.from(theirs.contents) : engine.disk.system.read(file))

    let code =
      !this.build.initialOptions.bundle || engine.importer(file).scope.installed
        ? source
        : await this.relativeImports.write(source, file, loader, isTaken)
    if (isTaken) {
      const input = { code, file, hostParses: { types: loader.startsWith('ts'), jsx: loader.endsWith('x') } }
      const output =
        (isConfigured ? await transpiler.withAppConfig(input) : undefined) ?? (await transpiler.strip(input, !theirs))
      if (output) code = withMap(output.code, output.map)
    }
    return code === source ? (theirs ?? {}) : { ...theirs, contents: code, loader }
  }

  private loaderOf(file: string): Loader {
    const extension = extname(`/${file}`)
    return this.build.initialOptions.loader?.[extension] ?? (extension.replace(/^\.[cm]?/, '') as Loader)
  }
}
