import type { LoaderContext } from 'webpack'
import type { Options } from '../../core/index.ts'
import { toNative, toPath } from '../../common/paths.ts'
import { sharedEngine } from '../../host/live-engine.ts'
import { withRelativeImports } from './docgen.ts'

export default async function docgenLoader(
  this: LoaderContext<{ options: Options; root: string | undefined }>,
  code: string,
): Promise<string> {
  const { options, root } = this.getOptions()
  const engine = sharedEngine(options, { root })
  const file = toPath(this.resourcePath)
  const resolve = this.getResolve({ dependencyType: 'esm' })
  const edited = await withRelativeImports(engine, code, file, async (specifier, answer) => {
    const ofHost = await resolve(this.context, specifier).catch(() => undefined)
    return ofHost === undefined ? !answer.isOpen : typeof ofHost === 'string' && toPath(ofHost) === answer.path
  })
  if (!edited) return code
  for (const [path, text] of engine.configsFor(file)) {
    if (text !== undefined) this.addDependency(toNative(path))
  }
  // No map is needed: no line moves, and docgen's loader maps the file onto itself.
  return edited.code
}
