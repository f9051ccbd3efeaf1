// react-docgen follows imports with a resolver that takes no plugin and finds no `.ts` file through `paths`
// (@storybook/react-vite 10.6, src/plugins/react-docgen.ts). So we make a component's imports relative first.
import type { Plugin } from 'vite'
import type { Path } from '../../common/paths.ts'
import type { FileAnswer, Options } from '../../core/index.ts'
import type { EditedText } from '../../edit/splice.ts'
import type { LiveEngine } from '../../host/live-engine.ts'
import { NAME, unlessBroken } from '../../common/errors.ts'
import { dirname, relative, toPath } from '../../common/paths.ts'
import { hasScriptExtension, isDeclaration } from '../../common/scripts.ts'
import { isBare } from '../../common/specifier.ts'
import { IMPORT } from '../../core/index.ts'
import { rewriteImportsAsync } from '../../edit/rewrite.ts'
import { sharedEngine } from '../../host/live-engine.ts'

/** Whether the host loads the answer's file for the alias. It may have its own alias, as for a mock. */
type HostAgrees = (specifier: string, answer: FileAnswer) => Promise<boolean>

export function withRelativeImports(
  engine: LiveEngine,
  code: string,
  file: Path,
  hostAgrees: HostAgrees,
): Promise<EditedText | undefined> {
  engine.catchUp()
  return rewriteImportsAsync({ code, file }, async ({ text, kind }) => {
    // A broken config is reported by the bundler's plugin.
    const answer = ['import', 'type'].includes(kind) && isBare(text) && unlessBroken(() => scriptOf(engine, text, file))
    if (!answer) return undefined
    const isNeverLoaded = kind === 'type' || isDeclaration(answer.path)
    const isSafe = isNeverLoaded || (await hostAgrees(text, answer))
    return isSafe ? relative(dirname(engine.importer(file).path), answer.path) : undefined
  })
}

function scriptOf(engine: LiveEngine, specifier: string, importer: Path): FileAnswer | undefined {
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
        const edited = await withRelativeImports(engine, code, toPath(id), async (specifier, { path }) => {
          const resolved = await this.resolve(specifier, id).catch(() => null)
          return resolved !== null && !resolved.external && toPath(resolved.id) === path
        })
        return edited && { code: edited.code, map: edited.map().toString() }
      },
    },
  }
}
