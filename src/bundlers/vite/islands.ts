// Astro copies an island's specifier out of its file, and later resolves it for the browser with no importer. Only a
// relative path keeps its meaning (`resolvePath` in @astrojs/internal-helpers, as of Astro 7.5).
import type { PluginContext } from 'rollup'
import type { Plugin, ResolvedConfig } from 'vite'
import type { Session } from '../shared/session.ts'
import type { ViteStates } from './states.ts'
import { NAME, unlessBroken } from '../../common/errors.ts'
import { dirname, relative } from '../../common/paths.ts'
import { isBare } from '../../common/specifier.ts'
import { IMPORT, isSubpathRule } from '../../core/index.ts'
import { scriptBlocks } from '../../edit/blocks.ts'
import { rewriteImportsAsync } from '../../edit/rewrite.ts'
import { transformResultOf } from '../rollup/computed.ts'
import { fileOf, INSTALLED_ID } from '../rollup/ids.ts'
import { warnOfSkipping } from '../shared/computed.ts'
import { importerFor } from '../shared/importers.ts'

/** `Card.astro`, `post.mdx?query` */
const MAY_HAVE_ISLANDS = /\.(?:astro|mdx)(?:$|\?)/
/** `client:load`, `server:defer` */
const DIRECTIVE = /client:|server:defer/

const isAstro = ({ plugins }: ResolvedConfig): boolean => plugins.some(({ name }) => name === 'astro:build')

/** In a file with islands, replaces each alias that means something else without its importer. */
export function islandsPlugin(states: ViteStates): Plugin {
  return {
    name: `${NAME}:islands`,
    enforce: 'pre',
    applyToEnvironment: environment => isAstro(environment.getTopLevelConfig()),
    transform: {
      order: 'pre',
      filter: { id: { include: MAY_HAVE_ISLANDS, exclude: INSTALLED_ID }, code: DIRECTIVE },
      async handler(code, id) {
        // Vite 5 has no hook filters and no environments.
        if (!MAY_HAVE_ISLANDS.test(id) || !DIRECTIVE.test(code)) return null
        const { session, config } = states.of(this)
        const file = isAstro(config) && fileOf(id, session.engine)
        if (!file) return null
        // A `<script>` keeps its importer, and is resolved for the browser.
        const blocks = scriptBlocks(code, file).filter(({ language }) => language !== 'ts')
        const source = { code, file, onSkip: warnOfSkipping(session, file) }
        const edited = await rewriteImportsAsync(source, async ({ kind, text, start }) => {
          const mayBeIsland = kind === 'import' && blocks.some(block => block.start <= start && start < block.end)
          return mayBeIsland ? nameOfIsland(this as unknown as PluginContext, session, text, id) : undefined
        })
        return transformResultOf(edited)
      },
    },
  }
}

async function nameOfIsland(
  context: PluginContext,
  session: Session,
  specifier: string,
  id: string,
): Promise<string | undefined> {
  const importer = importerFor(session.engine, id)
  // A miss or a broken config is reported when the import itself is resolved.
  const answer = isBare(specifier) && unlessBroken(() => session.ask({ specifier, importer, conditions: IMPORT }))
  if (!answer || answer.kind === 'missing' || answer.kind === 'external' || answer.query) return undefined
  // The server's condition must not choose the browser's file.
  if (isSubpathRule(answer.rule) && answer.rule.targets.length > 1) return undefined
  const [own, withoutImporter] = await Promise.all(
    [id, undefined].map(from => context.resolve(specifier, from).catch(() => null)),
  )
  if (!own || own.id === withoutImporter?.id) return undefined
  if (answer.kind === 'package') return answer.request
  const file = own.external ? undefined : fileOf(own.id, session.engine)
  return file && relative(dirname(importer), file)
}
