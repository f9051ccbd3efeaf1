// react-docgen follows imports with a resolver that takes no plugin and finds no `.ts` file through `paths`
// (@storybook/react-vite 10.6, src/plugins/react-docgen.ts). So a component reaches it with relative imports.
import type { Plugin } from 'vite'
import type { LiveEngine } from '../../core/live-engine.ts'
import type { Options } from '../../core/options/options.ts'
import type { FileAnswer } from '../../core/types.ts'
import type { Edit } from '../../edit/splice.ts'
import type { WebpackConfig } from '../webpack-plugin.ts'
import { createRequire } from 'node:module'
import { NAME, unlessBroken } from '../../core/diagnostics/errors.ts'
import { IMPORT } from '../../core/engine.ts'
import { sharedEngine } from '../../core/live-engine.ts'
import { dirname, relative } from '../../core/paths.ts'
import { hasScriptExtension, isDeclaration } from '../../core/scripts.ts'
import { isBare } from '../../core/specifier.ts'
import { findSpecifiersIfValid } from '../../edit/find.ts'
import { rename, splice } from '../../edit/splice.ts'

/** Whether the host loads the answer's file for the alias. It may have an alias of its own, as for a mock. */
type HostAgrees = (specifier: string, answer: FileAnswer) => Promise<boolean>

export async function withRelativeImports(
  engine: LiveEngine,
  code: string,
  file: string,
  hostAgrees: HostAgrees,
): Promise<ReturnType<typeof splice> | undefined> {
  engine.catchUp()
  const edits: Edit[] = []
  for (const specifier of findSpecifiersIfValid(code, file)) {
    const { text, kind } = specifier
    // The resolver reports a broken config.
    const answer = ['import', 'type'].includes(kind) && isBare(text) && unlessBroken(() => scriptOf(engine, text, file))
    if (!answer) continue
    const isNeverLoaded = kind === 'type' || isDeclaration(answer.path)
    if (!isNeverLoaded && !(await hostAgrees(text, answer))) continue
    const folder = dirname(engine.importer(file).path)
    edits.push(rename(code, specifier, relative(folder, engine.disk.inner(answer.path))))
  }
  return edits.length ? splice(code, edits) : undefined
}

function scriptOf(engine: LiveEngine, specifier: string, importer: string): FileAnswer | undefined {
  const loaded = engine.answer(specifier, importer, IMPORT)
  const answer = loaded?.kind === 'missing' ? engine.resolve(specifier, importer, IMPORT, 'declaration') : loaded
  return answer?.kind === 'file' && !answer.query && hasScriptExtension(answer.path) ? answer : undefined
}

export function docgenPlugin(options: Options): Plugin {
  let engine: LiveEngine
  return {
    name: `${NAME}:docgen`,
    enforce: 'pre',
    configResolved({ root }) {
      engine = sharedEngine(options, { root })
    },
    transform: {
      order: 'pre',
      async handler(code, id) {
        if (!hasScriptExtension(id) || id[0] === '\0' || id.includes('/node_modules/')) return null
        const edited = await withRelativeImports(engine, code, id, async (specifier, { path }) => {
          const resolved = await this.resolve(specifier, id).catch(() => null)
          return resolved?.id === engine.disk.inner(path) && !resolved.external
        })
        return edited && { code: edited.toString(), map: edited.generateMap({ hires: 'boundary' }).toString() }
      },
    },
  }
}

/** Loaders run last to first, so a later rule for the same files comes before docgen's. */
export function withDocgenLoader<Config extends WebpackConfig>(
  config: Config,
  options: Options,
  root: string | undefined,
): Config {
  const rules = (config.module?.rules ?? []) as ({ loader?: unknown } | undefined)[]
  const docgenRule = rules.find(rule => String(rule?.loader).includes('react-docgen-loader'))
  if (!docgenRule) return config
  const loader = createRequire(import.meta.url).resolve('#internal/docgen-loader')
  const ownRule = { ...docgenRule, loader, options: { options, root } }
  return { ...config, module: { ...config.module, rules: [...rules, ownRule] } }
}
