import type { PluginContext } from 'rollup'
import type { Session } from '../shared/session.ts'
import { NAME } from '../../core/diagnostics/errors.ts'
import { memo } from '../../core/memo.ts'

const namesIn = (value: unknown): string[] =>
  typeof value !== 'object' || !value
    ? []
    : Object.entries(value).flatMap(([key, inner]) => [
        ...(Array.isArray(value) || /^[.#]/.test(key) ? [] : [key]),
        ...namesIn(inner),
      ])

/**
 * Rollup has no conditions of its own: they are private options of a plugin such as node-resolve.
 * So each name that a package.json uses is put to the plugins once, through a throwaway package.
 */
export class RollupConditions {
  private readonly verdicts = new Map<string, Promise<boolean>>()
  private readonly byManifest = new WeakMap<object, string[]>()

  /** The condition names that could decide this specifier, beyond those every host has. */
  candidates(session: Session, specifier: string, importer: string): string[] {
    const data =
      specifier[0] === '.'
        ? undefined
        : session.unlessBroken(({ packages }) => {
            const { packageFolder } = session.engine.importer(importer).scope
            return packageFolder === undefined ? undefined : packages.manifest(packageFolder)?.data
          })
    if (!data || !(specifier[0] === '#' || specifier.startsWith(String(data.name)))) return []
    return memo(this.byManifest, data, () =>
      [...new Set(namesIn([data.imports, data.exports]))].filter(
        name => !['import', 'require', 'default', 'types'].includes(name),
      ),
    )
  }

  async active(context: PluginContext, names: string[]): Promise<string[]> {
    const verdicts = await Promise.all(names.map(name => memo(this.verdicts, name, () => this.probe(context, name))))
    return names.filter((_, index) => verdicts[index])
  }

  private async probe(context: PluginContext, name: string): Promise<boolean> {
    const [fs, os, path] = await Promise.all([import('node:fs/promises'), import('node:os'), import('node:path')])
    const folder = await fs.mkdtemp(path.join(os.tmpdir(), `${NAME}-`))
    try {
      const files = {
        'package.json': JSON.stringify({ imports: { '#probe': { [name]: './on.js', default: './off.js' } } }),
        'on.js': '',
        'off.js': '',
      }
      await Promise.all(Object.entries(files).map(([file, text]) => fs.writeFile(path.join(folder, file), text)))
      const resolved = await context.resolve('#probe', path.join(folder, 'off.js'), {
        skipSelf: true,
        custom: { [NAME]: {} },
      })
      return resolved?.id.endsWith('on.js') ?? false
    } finally {
      await fs.rm(folder, { recursive: true, force: true })
    }
  }
}
