import type { Compiler, LoaderContext } from 'webpack'
import type { Options } from '../../core/index.ts'
import { tsconfigOf } from '../../bundlers/webpack/tsconfig.ts'
import { isObject } from '../../common/json.ts'
import { toNative, toPath } from '../../common/paths.ts'
import { sharedEngine } from '../../host/live-engine.ts'
import { withRelativeImports } from './docgen.ts'

export default async function docgenLoader(
  this: LoaderContext<{ options: Options; root: string | undefined }>,
  code: string,
): Promise<string> {
  const { options, root } = this.getOptions()
  const engine = sharedEngine(options, { root, tsconfig: this._compiler && tsconfigOf(this._compiler) })
  const file = toPath(this.resourcePath)
  const resolve = this.getResolve({ dependencyType: 'esm' })
  const edited = await withRelativeImports(engine, code, file, async specifier => {
    if (this._compiler && matchesByText(this._compiler, specifier)) return false
    const file = (await resolve(this.context, specifier).catch(() => undefined)) as string | false | undefined
    return typeof file === 'string' ? toPath(file) : file
  })
  if (!edited) return code
  for (const [path, text] of engine.configsFor(file)) {
    if (text !== undefined) this.addDependency(toNative(path))
  }
  // No map is needed: no line moves, and docgen's loader maps the file onto itself.
  return edited.code
}

/** Whether `externals`, NormalModuleReplacementPlugin or IgnorePlugin takes a specifier as it is written. */
function matchesByText({ options }: Compiler, specifier: string): boolean {
  const ofPlugins = (options.plugins as { resourceRegExp?: RegExp; options?: { resourceRegExp?: RegExp } }[]).map(
    plugin => plugin?.resourceRegExp ?? plugin?.options?.resourceRegExp,
  )
  return [options.externals, ...ofPlugins].flat().some((entry: unknown) => {
    if (entry instanceof RegExp) return specifier.search(entry) >= 0
    return isObject(entry) ? Object.hasOwn(entry, specifier) : entry === specifier
  })
}
