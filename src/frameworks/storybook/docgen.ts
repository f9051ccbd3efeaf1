// react-docgen follows imports with a resolver that takes no plugin and finds no `.ts` file through `paths`
// (@storybook/react-vite 10.6, src/plugins/react-docgen.ts). So we make a component's imports relative first.
import type { Plugin } from 'vite'
import type { Path } from '../../common/paths.ts'
import type { FileAnswer, Options } from '../../core/index.ts'
import type { EditedText } from '../../edit/splice.ts'
import type { LiveEngine } from '../../host/live-engine.ts'
import { tsconfigOf } from '../../bundlers/vite/tsconfig.ts'
import { NAME, unlessBroken } from '../../common/errors.ts'
import { dirname, relative, toPath } from '../../common/paths.ts'
import { hasScriptExtension, isDeclaration } from '../../common/scripts.ts'
import { isBare } from '../../common/specifier.ts'
import { IMPORT } from '../../core/index.ts'
import { rewriteImportsAsync } from '../../edit/rewrite.ts'
import { sharedEngine } from '../../host/live-engine.ts'

/**
 * The file that the host loads for an alias, which may be a mock. `false` if it loads something that is no file, and
 * undefined if it finds nothing.
 */
type HostResolve = (specifier: string) => Promise<Path | false | undefined>

export function withRelativeImports(
  engine: LiveEngine,
  code: string,
  file: Path,
  resolveByHost: HostResolve,
): Promise<EditedText | undefined> {
  engine.catchUp()
  return rewriteImportsAsync({ code, file }, async ({ text, kind }) => {
    // A broken config is reported by the bundler's plugin.
    const answer = ['import', 'type'].includes(kind) && isBare(text) && unlessBroken(() => scriptOf(engine, text, file))
    if (!answer) return undefined
    const loaded = kind === 'type' ? answer.path : await resolveByHost(text)
    // A declaration file may only describe a package or a virtual module, which the host must still load.
    const isSafe = loaded === undefined ? isDeclaration(answer.path) || !answer.isOpen : loaded === answer.path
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
    configResolved(config) {
      engine = sharedEngine(options, { root: config.root, tsconfig: tsconfigOf(config) })
    },
    transform: {
      order: 'pre',
      async handler(code, id) {
        if (!hasScriptExtension(id) || id[0] === '\0' || id.includes('/node_modules/')) return null
        const edited = await withRelativeImports(engine, code, toPath(id), async specifier => {
          const resolved = await this.resolve(specifier, id).catch(() => null)
          return resolved ? !resolved.external && toPath(resolved.id) : undefined
        })
        return edited && { code: edited.code, map: edited.map().toString() }
      },
    },
  }
}
