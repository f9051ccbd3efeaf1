// Rollup has no conditions and no extensions of its own. They are private options of a plugin such as node-resolve. To
// learn them, we ask the plugins once to resolve imports in a temporary package.
import type { PluginContext, ResolvedId } from 'rollup'
import type { Path } from '../../common/paths.ts'
import type { Session } from '../shared/session.ts'
import { unlessBroken } from '../../common/errors.ts'
import { conditionsIn } from '../../common/manifest.ts'
import { memo } from '../../common/memo.ts'
import { Engine, manifestOf } from '../../core/index.ts'
import { createScratchFolder } from '../../host/scratch.ts'
import { passOn } from './resolve.ts'

const IN_EVERY_HOST = ['import', 'require', 'default', 'types']
const NONE: string[] = []

export class PluginSettings {
  private readonly verdicts = new Map<string, Promise<boolean | undefined>>()
  private readonly byManifest = new WeakMap<object, string[]>()
  private userOrder: Promise<boolean> | undefined

  /** The condition names that could decide this specifier, except those that every host has. */
  candidateConditions(session: Session, specifier: string, importer: Path): string[] {
    if (specifier[0] === '.') return NONE
    const data = unlessBroken(() => manifestOf(session.engine, importer)?.data)
    if (!data || !(specifier[0] === '#' || specifier.startsWith(String(data.name)))) return NONE
    return memo(this.byManifest, data, () =>
      [...new Set(conditionsIn([data.imports, data.exports]))].filter(name => !IN_EVERY_HOST.includes(name)),
    )
  }

  /** The names among these that are conditions of the build. Returns undefined if the plugins cannot be asked. */
  async activeConditions(context: PluginContext, engine: Engine, names: string[]): Promise<string[] | undefined> {
    const isActive = async (name: string): Promise<boolean | undefined> => {
      const manifest = JSON.stringify({ imports: { '#probe': { [name]: './on.js', default: './off.js' } } })
      const files = { 'package.json': manifest, 'on.js': '', 'off.js': '' }
      // There is no result if node-resolve is absent, or if its option `jail` or `resolveOnly` refuses the package.
      const [resolved] = (await resolveAmong(context, engine, files, ['#probe'])) ?? []
      return resolved && !resolved.external ? resolved.id.endsWith('on.js') : undefined
    }
    const verdicts = await Promise.all(names.map(name => memo(this.verdicts, name, () => isActive(name))))
    return verdicts.includes(undefined) ? undefined : names.filter((_, index) => verdicts[index])
  }

  /**
   * Whether the user set the extensions of @rollup/plugin-node-resolve. Its default list has `.node` and lacks `.ts`
   * (16.1, `DEFAULTS` in src/index.js). If it cannot be asked, its choice counts as the user's.
   */
  hasUserOrder(context: PluginContext, engine: Engine): Promise<boolean> {
    const files = { 'a/index.js': '', 'b/index.node': '', 'c/index.ts': '' }
    this.userOrder ??= resolveAmong(context, engine, files, ['./a', './b', './c']).then(results => {
      if (!results) return true
      // Early releases of Rollup 3 do not say who resolved an import. Rollup itself finds no index.
      const [knowsScript, knowsAddon, knowsTypeScript] = results.map(
        result => result !== null && (result.resolvedBy ?? 'node-resolve') === 'node-resolve',
      )
      return knowsTypeScript || (knowsScript && !knowsAddon)
    })
    return this.userOrder
  }
}

async function resolveAmong(
  context: PluginContext,
  engine: Engine,
  files: Record<string, string>,
  requests: string[],
): Promise<(ResolvedId | null)[] | undefined> {
  const fs = process.getBuiltinModule('node:fs/promises')
  const { join } = process.getBuiltinModule('node:path')
  const folder = createScratchFolder(engine)
  if (!folder) return undefined
  try {
    for (const [name, text] of Object.entries({ 'main.js': '', ...files })) {
      await fs.mkdir(join(folder, name, '..'), { recursive: true })
      await fs.writeFile(join(folder, name), text)
    }
    return await Promise.all(requests.map(request => passOn(context, request, join(folder, 'main.js'), {})))
  } finally {
    await fs.rm(folder, { recursive: true, force: true })
  }
}
