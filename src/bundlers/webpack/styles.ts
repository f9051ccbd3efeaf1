// Tailwind, postcss-import and Vue's compiler do not use the host's resolver. If a project has one of them, a loader
// first replaces aliases with relative paths. For files that they or Sass read from the disk, we can only warn.
import type { Compiler, LoaderContext, NormalModule } from 'webpack'
import type { Path } from '../../common/paths.ts'
import type { Inliner, Stylesheet } from '../../edit/nested-styles.ts'
import type { StyleSpecifier } from '../../edit/specifier.ts'
import type { StyleResolver } from '../../edit/style-aliases.ts'
import type { ImportRequest } from '../../host/import-request.ts'
import type { Session } from '../shared/session.ts'
import { NAME, unlessBroken } from '../../common/errors.ts'
import { internalFile } from '../../common/lazy.ts'
import { isComponent } from '../../edit/blocks.ts'
import { describeMisread, misreadAliases, StyleGraph, usesTailwind } from '../../edit/nested-styles.ts'
import { applyEdits } from '../../edit/splice.ts'
import { aliasesAmong, isSassFragment, isSureMiss, twinEdits } from '../../edit/style-aliases.ts'
import { canHoldStyleSpecifiers, findStyleSpecifiers } from '../../edit/styles.ts'
import { dependenciesOf } from '../../host/dependencies.ts'
import { hostAliasesOf } from '../shared/host-alias.ts'
import { throughSassLoader } from '../shared/sass-fragments.ts'
import { styleResolver } from '../shared/style-resolver.ts'
import { declaresPackage, hasKeyWith, hasPackage, hasSass } from '../shared/style-tools.ts'
import { withTildes } from '../shared/vue-assets.ts'
import { componentForVue } from '../shared/vue-types.ts'
import { inMainThread } from './rules.ts'

type Context = LoaderContext<unknown>

interface Tools {
  hasCssInliner: boolean
  hasVue: boolean
  hasSass: boolean
  /** The tool that inlines the nested files of this stylesheet, as far as we can tell. */
  cssInlinerOf: (sheets: Stylesheet[]) => Inliner | undefined
}

const TAILWIND_PACKAGES = ['@tailwindcss/postcss', '@tailwindcss/webpack']
const STYLESHEET = /\.(?:css|pcss|postcss|scss|sass|less)$/
const SASS = /\.s[ac]ss$/
const VUE_COMPONENT = /\.vue$/
/** The `?vue&type=style&index=0` of a component's style block. */
const STYLE_BLOCK = /[?&]type=style\b/
/** The `?vue&type=template` of a block that may hold a compiled template. */
const TEMPLATE_BLOCK = /\?vue&type=(?:template|script)\b/
const CSS_TOOL_LOADERS = ['postcss-loader', 'tailwindcss']

/** Whether a module has one of these loaders. Its request lists them, each followed by `!`. */
function hasLoader(request: string, ...names: string[]): boolean {
  const loaders = request.slice(0, request.lastIndexOf('!') + 1)
  return names.some(name => loaders.includes(name))
}

export function addDependenciesOf(session: Session, importRequest: ImportRequest, context: Context): void {
  const { files, missing } = dependenciesOf(session.engine, importRequest)
  for (const file of files) context.addDependency(file)
  for (const file of missing) context.addMissingDependency(file)
}

export function addTwinRules(compiler: Compiler, session: Session): void {
  const tools = findTools(session)
  // A loader changes a module's id, so it is added only where a key needs it.
  const withKey = (sign: string) => (file: string) => hasKeyWith(session.engine, sign, session.engine.splitId(file)[0])
  const tests = [
    ...(tools.hasCssInliner ? [STYLESHEET] : []),
    ...(tools.hasVue ? [VUE_COMPONENT] : []),
    ...(tools.hasSass ? [{ and: [SASS, withKey('#')] }] : []),
  ]
  // This hook runs after VueLoaderPlugin has copied the rules, and after the defaults were derived from them.
  compiler.hooks.initialize.tap(NAME, () => {
    if (!tests.length) return
    const loader = internalFile('twin-loader')
    compiler.options.module.rules.push({
      test: tests,
      dependency: { not: ['url'] },
      enforce: 'pre',
      loader,
      ...inMainThread(compiler),
    })
    if (!tools.hasVue) return
    compiler.options.module.rules.push({
      test: { and: [VUE_COMPONENT, withKey('~')] },
      resourceQuery: TEMPLATE_BLOCK,
      enforce: 'post',
      loader,
      options: { isCompiled: true },
      ...inMainThread(compiler),
    })
  })
  compiler.hooks.compilation.tap(NAME, compilation => {
    const hostAliases = hostAliasesOf(compiler.options.resolve.alias)
    const resolver = styleResolver(session, hostAliases)
    const graph = new StyleGraph(resolver)
    // A stylesheet is built twice if a loader extracts it, so warnings are deduplicated.
    const warned = new Set<string>()
    compiler.webpack.NormalModule.getCompilationHooks(compilation).loader.tap(NAME, (loaderContext, module) => {
      const [file, query] = session.engine.splitId(module.resource)
      if (!canHoldStyleSpecifiers(file)) return
      const context = loaderContext as Context
      const warn = (message: string): void => {
        if (warned.has(message)) return
        warned.add(message)
        const warning = new compiler.webpack.WebpackError(`[${NAME}] ${message}`)
        // A module's own warning is cached with the module, but Rspack 1.3 accepts none before a loader runs.
        const isTooEarly = 'rspack' in compiler && !context.loaders[context.loaderIndex]
        if (isTooEarly) compilation.warnings.push(warning)
        else context.emitWarning(warning)
      }
      const tracked = styleResolver(session, hostAliases, request => addDependenciesOf(session, request, context))
      const writeAliasTwins = (code: string): string => {
        const specifiers = unaskedSpecifiers(tools, module, code, file)
        const twinned = withStyleTwins(session, tracked, code, specifiers, file, warn)
        const mayNestFragments = hasLoader(module.request, 'sass-loader') && hasKeyWith(session.engine, '#', file)
        const styled = mayNestFragments ? throughSassLoader(tracked, twinned, file) : twinned
        return hasLoader(module.request, 'vue-loader') ? componentForVue(tracked, styled, file) : styled
      }
      const restoreTildes = (code: string): string => withTildes(tracked, code, file)?.code ?? code
      Object.assign(context, { writeAliasTwins, restoreTildes })
      if (isComponent(file) && !STYLE_BLOCK.test(query)) return
      // The loaders report a broken config.
      unlessBroken(() => nestedWarnings(resolver, graph, tools, module, file).forEach(warn))
    })
  })
}

function findTools(session: Session): Tools {
  const hasTailwind = TAILWIND_PACKAGES.some(name => hasPackage(session.engine, name))
  const declaresTailwind = hasTailwind && TAILWIND_PACKAGES.some(name => declaresPackage(session.engine, name))
  const hasPostcssImport = hasPackage(session.engine, 'postcss-import')
  // Tailwind 3 brings postcss-import along, unused.
  const usesPostcssImport =
    hasPostcssImport &&
    (declaresPackage(session.engine, 'postcss-import') || !hasPackage(session.engine, 'tailwindcss'))
  return {
    hasCssInliner: hasTailwind || hasPostcssImport,
    hasVue: hasPackage(session.engine, 'vue'),
    hasSass: hasSass(session.engine),
    cssInlinerOf(sheets) {
      if (declaresTailwind || (hasTailwind && usesTailwind(sheets))) return 'Tailwind'
      return usesPostcssImport ? 'postcss-import' : undefined
    },
  }
}

/** The names that a module's loaders do not ask the host for. A file that is imported as text has none. */
function unaskedSpecifiers(tools: Tools, { request }: NormalModule, code: string, file: Path): StyleSpecifier[] {
  if (tools.hasCssInliner && hasLoader(request, ...CSS_TOOL_LOADERS)) return findStyleSpecifiers(code, file)
  return hasLoader(request, 'sass-loader') ? findStyleSpecifiers(code, file).filter(isSassFragment) : []
}

function withStyleTwins(
  session: Session,
  resolver: StyleResolver,
  code: string,
  specifiers: StyleSpecifier[],
  file: Path,
  warn: (message: string) => void,
): string {
  const aliases = aliasesAmong(resolver, specifiers, file)
  // Only a missing `@source` needs a warning. Any other miss fails the build.
  for (const { specifier, request } of aliases.filter(isSureMiss)) {
    if (specifier.kind === 'source') warn(session.miss(request).message)
  }
  const edits = twinEdits(session.engine, code, aliases, file)
  return applyEdits(code, edits)
}

function nestedWarnings(
  resolver: StyleResolver,
  graph: StyleGraph,
  tools: Tools,
  { request }: NormalModule,
  file: Path,
): string[] {
  const { engine } = resolver
  const readsCss = tools.hasCssInliner && hasLoader(request, ...CSS_TOOL_LOADERS)
  const readsSass = hasLoader(request, 'sass-loader')
  if (!(readsCss || readsSass) || engine.importer(file).scope.installed) return []
  const entry = graph.read(file)
  const warningsFor = (nested: Stylesheet[], inliner: Inliner | undefined): string[] =>
    inliner
      ? misreadAliases(resolver, file, nested, inliner).map(alias => describeMisread(engine, file, alias, inliner))
      : []
  const css = readsCss ? graph.nestedIn(entry, 'css') : []
  const sass = readsSass ? graph.nestedIn(entry, 'sass') : []
  return [...warningsFor(css, tools.cssInlinerOf([entry, ...css])), ...warningsFor(sass, 'Sass')]
}
