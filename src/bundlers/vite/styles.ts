// Aliases in stylesheets. If another tool reads a stylesheet first, or we cannot reach Vite's internal resolvers, a
// transform replaces each alias with a relative path.
import type { Plugin, ResolvedConfig } from 'vite'
import type { Inliner, NestedAlias, Stylesheet } from '../../edit/nested-styles.ts'
import type { StyleAlias, StyleResolver } from '../../edit/style-aliases.ts'
import type { ViteState } from './state.ts'
import type { ViteStates } from './states.ts'
import { NAME } from '../../common/errors.ts'
import { memo } from '../../common/memo.ts'
import { hasTrait } from '../../common/versions.ts'
import { styleLanguageNamed } from '../../edit/blocks.ts'
import { describeMisread, misreadAliases, StyleGraph, usesTailwind } from '../../edit/nested-styles.ts'
import { EditedText } from '../../edit/splice.ts'
import { aliasesAmong, isSassFragment, isSureMiss, twinEdits } from '../../edit/style-aliases.ts'
import { inStylesheet } from '../../edit/styles.ts'
import { isInstalledName } from '../../host/import-request.ts'
import { transformResultOf } from '../rollup/computed.ts'
import { vuePlugin } from '../rollup/patches/vue.ts'
import { tildeTransform } from '../rollup/vue-assets.ts'
import { fileIn, importerFor } from '../shared/importers.ts'
import { styleResolver } from '../shared/style-resolver.ts'
import { hasPackage } from '../shared/style-tools.ts'
import { addCustomResolvers, wrapCreateResolver } from './patches/internal-resolvers.ts'
import { environmentOf } from './state.ts'

/** The tools in this project that read a stylesheet without asking us. */
interface Readers {
  tailwindPlugin: boolean
  tailwindPostcss: boolean
  /** Astro applies the app's `paths` to the stylesheets of every package. */
  astro: boolean
  /** Vite itself, from version 9: for `url()`, and in the user's own environments. */
  vite: boolean
  /**
   * Sass before Vite 7, for a partial behind a relative path (`makeScssWorker` in plugins/css.ts). We only warn about
   * it.
   */
  sass: boolean
}

/** `a.css`, `a.scss?inline`, `a.vue?vue&type=style&index=0&lang.css` */
const STYLESHEET = /\.(css|pcss|postcss|scss|sass|less)(?:$|[?&])/
/** `a.css?raw` and similar ids, whose code is a script. */
const AS_SCRIPT = /[?&](?:raw|url|worker|sharedworker|commonjs-proxy)\b/
/** `a.scss`, `a.vue?vue&type=style&index=0&lang.sass` */
const SASS = /\.(scss|sass)(?:$|[?&])/
/** `@use '#ink'`, `@import 'a', "#ink"`, but not `color: #fff`. */
const MAY_HAVE_FRAGMENT = /["']#[^{]|@import #/

export function stylePlugins(states: ViteStates): Plugin[] {
  // Vite reports its version only from 7 on.
  const versions = new WeakMap<ViteState, string | undefined>()
  const readers = new WeakMap<ViteState, Readers>()
  const readersIn = (state: ViteState): Readers => memo(readers, state, () => findReaders(state, versions.get(state)))
  const needsTransform = (state: ViteState): boolean => Object.values(readersIn(state)).includes(true)
  const addToResolvers = (state: ViteState): void => {
    if (!dropsCustomResolver(versions.get(state))) addCustomResolvers(state)
  }

  const resolvers: Plugin = {
    name: `${NAME}:styles`,
    enforce: 'pre',
    configResolved: {
      order: 'pre',
      handler(config) {
        if (config.isWorker) return
        const state = states.ofConfig(config)
        versions.set(state, this?.meta?.viteVersion)
        if (hasCreateResolver(config)) wrapCreateResolver(state)
      },
    },
    configureServer: server => addToResolvers(states.ofConfig(server.config)),
    buildStart() {
      addToResolvers(states.of(this))
    },
  }

  const transform: Plugin = {
    name: `${NAME}:style-twins`,
    enforce: 'pre',
    applyToEnvironment: environment => needsTransform(states.ofConfig(environment.getTopLevelConfig())),
    transform: {
      order: 'pre',
      filter: { id: { include: STYLESHEET, exclude: AS_SCRIPT } },
      handler(code, id) {
        const state = states.of(this)
        const language = styleLanguageNamed(STYLESHEET.exec(id)?.[1] ?? '')
        // Vite 5 has no hook filters and no environments.
        if (!language || AS_SCRIPT.test(id) || !needsTransform(state)) return null
        const { session } = state
        const resolver = styleResolver(session, state.hostAliases)
        const graph = new StyleGraph(resolver)
        const entry = graph.stylesheet(importerFor(session.engine, id), code, inStylesheet(code, language))
        const found = readersIn(state)
        checkMisses(state, entry, found, message => this.warn(message))
        const servesImports =
          hasCreateResolver(state.config) && ['client', 'ssr'].includes(environmentOf(this)?.name ?? 'client')
        for (const [alias, inliner] of misreadIn(resolver, graph, entry, found, servesImports)) {
          this.warn(describeMisread(session.engine, entry.file, alias, inliner))
        }
        const edits = twinEdits(session.engine, code, aliasesToRewrite(entry, found), entry.file)
        return edits.length ? transformResultOf(new EditedText(code, edits)) : null
      },
    },
  }
  const resolverOf = (context: object): StyleResolver =>
    styleResolver(states.of(context).session, states.of(context).hostAliases)
  const vue = {
    ...vuePlugin(resolverOf, context => states.of(context).config.plugins),
    // A hook with `order: 'post'` would run after Vite has resolved the imports.
    enforce: 'post',
    transform: tildeTransform(resolverOf),
  }
  return [resolvers, fragmentsPlugin(resolverOf), transform, vue as unknown as Plugin]
}

/** Replaces the Sass imports that start with `#`. */
function fragmentsPlugin(resolverOf: (context: object) => StyleResolver): Plugin {
  return {
    name: `${NAME}:sass-fragments`,
    enforce: 'pre',
    transform: {
      order: 'pre',
      filter: { id: { include: SASS, exclude: AS_SCRIPT }, code: MAY_HAVE_FRAGMENT },
      handler(code, id) {
        const language = styleLanguageNamed(SASS.exec(id)?.[1] ?? '')
        // Vite 5 has no hook filters.
        if (!language || AS_SCRIPT.test(id)) return null
        const resolver = resolverOf(this)
        const file = importerFor(resolver.engine, id)
        const aliases = aliasesAmong(resolver, inStylesheet(code, language).filter(isSassFragment), file)
        const edits = twinEdits(resolver.engine, code, aliases, file)
        return edits.length ? transformResultOf(new EditedText(code, edits)) : null
      },
    },
  }
}

/** `createResolver` is deprecated in Vite 7. No version is named for its removal. */
const hasCreateResolver = (config: Partial<ResolvedConfig>): boolean => typeof config.createResolver === 'function'

const dropsCustomResolver = (version: string | undefined): boolean =>
  version !== undefined && hasTrait('viteDropsCustomResolver', version)

function findReaders({ config, session }: ViteState, version: string | undefined): Readers {
  const hasPlugin = (prefix: string): boolean => config.plugins.some(({ name }) => name?.startsWith(prefix))
  return {
    tailwindPlugin: hasPlugin('@tailwindcss/vite'),
    tailwindPostcss: hasPackage(session.engine, '@tailwindcss/postcss'),
    astro: hasPlugin('astro:tsconfig-alias'),
    vite: dropsCustomResolver(version),
    sass: version === undefined && (hasPackage(session.engine, 'sass') || hasPackage(session.engine, 'sass-embedded')),
  }
}

function aliasesToRewrite({ aliases }: Stylesheet, readers: Readers): StyleAlias[] {
  if (readers.vite) return aliases
  if (!readers.tailwindPlugin && !readers.tailwindPostcss && !readers.astro) return []
  // Sass imports stay: Sass asks Vite for an alias, and Vite then rebases the URLs of that file.
  return aliases.filter(({ specifier }) => specifier.requestType !== 'sass' || specifier.text.endsWith('.css'))
}

/** Reports the missing aliases that none of our resolvers will see later. */
function checkMisses(
  { session }: ViteState,
  entry: Stylesheet,
  readers: Readers,
  warn: (message: string) => void,
): void {
  for (const { specifier, request } of entry.aliases.filter(isSureMiss)) {
    if (isInstalledName(session.engine, request)) continue
    const isAppsFile =
      readers.astro && session.ask({ ...request, importer: fileIn(session.engine.root) })?.kind === 'file'
    if (isAppsFile) throw session.miss(request)
    if (specifier.kind === 'source' || readers.vite) warn(session.miss(request).message)
  }
}

function misreadIn(
  resolver: StyleResolver,
  graph: StyleGraph,
  entry: Stylesheet,
  readers: Readers,
  servesImports: boolean,
): [NestedAlias, Inliner][] {
  const hasTailwind = readers.tailwindPlugin || readers.tailwindPostcss
  const nested = hasTailwind || readers.vite ? graph.nestedIn(entry, 'css') : []
  const found = new Map<unknown, [NestedAlias, Inliner]>()
  const add = (inliner: Inliner, sheets: Stylesheet[], isMisread: (kind: string) => boolean): void => {
    for (const alias of misreadAliases(resolver, entry.file, sheets, inliner)) {
      if (isMisread(alias.specifier.kind)) found.set(alias.specifier, [alias, inliner])
    }
  }
  if (readers.vite) {
    add('Vite', nested, kind => kind === 'url' || !servesImports)
    add('Vite', graph.nestedIn(entry, 'sass'), () => !servesImports)
  }
  if (readers.sass) add('Sass', graph.nestedIn(entry, 'sass', { onlyRelative: true }), kind => kind === 'url')
  // Tailwind's Vite plugin asks Vite for imports. Under PostCSS, Vite has already inlined them, and knows where each
  // URL came from.
  if (hasTailwind && usesTailwind([entry, ...nested])) {
    add('Tailwind', nested, kind => kind === 'source' || kind === (readers.tailwindPlugin ? 'url' : 'script'))
  }
  return [...found.values()]
}
