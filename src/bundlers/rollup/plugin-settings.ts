// Rollup has no conditions and no extensions of its own. They are private options of a plugin such as node-resolve. To
// learn them, we ask the plugins once to resolve imports in a temporary package.
import type { PluginContext, ResolvedId } from 'rollup'
import type { Path } from '../../common/paths.ts'
import type { Session } from '../shared/session.ts'
import { NAME, unlessBroken } from '../../common/errors.ts'
import { conditionsIn } from '../../common/manifest.ts'
import { memo } from '../../common/memo.ts'
import { manifestOf } from '../../core/index.ts'
import { passOn } from './resolve.ts'

const IN_EVERY_HOST = ['import', 'require', 'default', 'types']
const NONE: string[] = []

export class PluginSettings {
  private readonly verdicts = new Map<string, Promise<boolean>>()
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

  async activeConditions(context: PluginContext, names: string[]): Promise<string[]> {
    const isActive = async (name: string): Promise<boolean> => {
      const manifest = JSON.stringify({ imports: { '#probe': { [name]: './on.js', default: './off.js' } } })
      const [resolved] = await resolveAmong(context, { 'package.json': manifest, 'on.js': '', 'off.js': '' }, [
        '#probe',
      ])
      return resolved?.id.endsWith('on.js') ?? false
    }
    const verdicts = await Promise.all(names.map(name => memo(this.verdicts, name, () => isActive(name))))
    return names.filter((_, index) => verdicts[index])
  }

  /**
   * Whether the user set the extensions of @rollup/plugin-node-resolve. Its default list has `.node` and lacks `.ts`
   * (16.1, `DEFAULTS` in src/index.js).
   */
  hasUserOrder(context: PluginContext): Promise<boolean> {
    const files = { 'a.js': '', 'b.node': '', 'c.ts': '' }
    this.userOrder ??= resolveAmong(context, files, ['./a', './b', './c']).then(results => {
      const [knowsScript, knowsAddon, knowsTypeScript] = results.map(result => result?.resolvedBy === 'node-resolve')
      return knowsTypeScript || (knowsScript && !knowsAddon)
    })
    return this.userOrder
  }
}

async function resolveAmong(
  context: PluginContext,
  files: Record<string, string>,
  requests: string[],
): Promise<(ResolvedId | null)[]> {
  const fs = process.getBuiltinModule('node:fs/promises')
  const { join } = process.getBuiltinModule('node:path')
  const folder = await fs.mkdtemp(join(process.getBuiltinModule('node:os').tmpdir(), `${NAME}-`))
  try {
    await Promise.all(
      Object.entries({ 'main.js': '', ...files }).map(([file, text]) => fs.writeFile(join(folder, file), text)),
    )
    return await Promise.all(requests.map(request => passOn(context, request, join(folder, 'main.js'), {})))
  } finally {
    await fs.rm(folder, { recursive: true, force: true })
  }
}
