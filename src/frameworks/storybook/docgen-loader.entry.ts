import type { LoaderContext } from 'webpack'
import type { Options } from '../../core/options/options.ts'
import { sharedEngine } from '../../core/live-engine.ts'
import { withRelativeImports } from './docgen.ts'

export default async function docgenLoader(
  this: LoaderContext<{ options: Options; root: string | undefined }>,
  code: string,
): Promise<string> {
  const { options, root } = this.getOptions()
  const engine = sharedEngine(options, { root })
  const resolve = this.getResolve({ dependencyType: 'esm' })
  const edited = await withRelativeImports(engine, code, this.resourcePath, async (specifier, answer) => {
    const ofHost = await resolve(this.context, specifier).catch(() => undefined)
    return ofHost === undefined ? !answer.isOpen : ofHost === answer.path
  })
  if (!edited) return code
  for (const [path, text] of engine.configsFor(this.resourcePath)) {
    if (text !== undefined) this.addDependency(engine.disk.native(path))
  }
  // No line moves, and docgen's loader maps the file onto itself.
  return edited.toString()
}
