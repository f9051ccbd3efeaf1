// Rollup has no conditions and no extensions of its own: they are private options of a plugin such as node-resolve.
// So the plugins are asked once about each, through a throwaway package.
import type { PluginContext, ResolvedId } from 'rollup'
import type { Session } from '../shared/session.ts'
import { NAME } from '../../core/diagnostics/errors.ts'
import { memo } from '../../core/memo.ts'
import { passOn } from './resolve.ts'

const IN_EVERY_HOST = ['import', 'require', 'default', 'types']
const NONE: string[] = []

function conditionsIn(value: unknown): string[] {
  if (typeof value !== 'object' || !value) return []
  const keys = Array.isArray(value) ? [] : Object.keys(value).filter(key => key[0] !== '.' && key[0] !== '#')
  return [...keys, ...Object.values(value).flatMap(conditionsIn)]
}

export class PluginSettings {
  private readonly verdicts = new Map<string, Promise<boolean>>()
  private readonly byManifest = new WeakMap<object, string[]>()
  private userOrder: Promise<boolean> | undefined

  /** The condition names that could decide this specifier, beyond those every host has. */
  candidateConditions(session: Session, specifier: string, importer: string): string[] {
    if (specifier[0] === '.') return NONE
    const data = session.unlessBroken(({ packages }) => {
      const { packageFolder } = session.engine.importer(importer).scope
      return packageFolder === undefined ? undefined : packages.manifest(packageFolder)?.data
    })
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

  /** The default list of @rollup/plugin-node-resolve (16.1, `DEFAULTS` in src/index.js) has `.node`, and lacks `.ts`. */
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
