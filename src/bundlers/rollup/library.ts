// Keeps aliases out of the output of Rollup, Rolldown and Vite.
import type { ExternalOption, InputOptions, OutputBundle, Plugin, PluginContext } from 'rollup'
import type { Session } from '../shared/session.ts'
import type { ExternalTest } from './external.ts'
import { NAME } from '../../common/errors.ts'
import { dirname, toNative, toPath } from '../../common/paths.ts'
import { isBare, isBuiltin, packageNameOf } from '../../common/specifier.ts'
import { IMPORT } from '../../core/index.ts'
import { targetOffer } from '../../host/offers.ts'
import { importerFor } from '../shared/importers.ts'
import { privateAlias } from '../shared/library.ts'
import { twinOf } from '../shared/twin.ts'
import { emittedDeclarations, rewriteDeclarations, writtenDeclarations } from './declarations.ts'
import { testsOf, withExternalTwins } from './external.ts'

/** An `external` option that matches one of these names matches any name, so it was not written for an alias. */
const ANY_PACKAGE = ['any-package', '@any-scope/any-package']

/** The names of vite-plugin-dts from version 5 and before. It writes its files itself, in `writeBundle`. */
const DTS_WRITERS = ['unplugin-dts', 'vite:dts']

/** The user's `external` option, by the function that we made from it. In watch mode, our function comes back. */
const originals = new WeakMap<object, ExternalOption | undefined>()

interface LibraryPlugin extends Plugin {
  options: (this: object, input: InputOptions) => InputOptions | undefined
}

export function libraryPlugin(sessionOf: (context: object) => Session): LibraryPlugin {
  let external: ExternalOption | undefined
  let hasDtsWriter = false
  let startedAt = 0
  return {
    name: `${NAME}:library`,
    options(input) {
      external = originals.get(Object(input.external)) ?? input.external
      const narrowed = withoutAliases(external, () => sessionOf(this))
      if (narrowed) originals.set(narrowed, external)
      return withExternalTwins(narrowed ? { ...input, external: narrowed } : input)
    },
    buildStart({ plugins = [] }) {
      hasDtsWriter = plugins.some(({ name }) => DTS_WRITERS.includes(name))
      startedAt = Date.now()
    },
    generateBundle: {
      order: 'post',
      handler(_, bundle) {
        const session = sessionOf(this)
        const externals = externalsOf(bundle)
        warnOfExternalAliases(this, session, externals, testsOf(external))
        rewriteDeclarations(this, session, emittedDeclarations(bundle), externals)
      },
    },
    writeBundle: {
      order: 'post',
      sequential: true,
      handler({ dir, file }, bundle) {
        if (!hasDtsWriter) return
        const session = sessionOf(this)
        const outDir = session.engine.disk.real(file ? dirname(toPath(file)) : toPath(dir ?? '.'))
        const written = writtenDeclarations(session.engine.root, outDir, startedAt)
        rewriteDeclarations(this, session, written, externalsOf(bundle), true)
      },
    },
  }
}

const isCatchAll = (test: ExternalTest, importer: string | undefined): boolean =>
  ANY_PACKAGE.some(name => test(name, importer, false))

/**
 * Narrows `external` so that it skips the aliases that it was not written for, since hosts test it before they ask a
 * plugin. A catch-all is not written for an alias. Nor is an entry such as `/\.css$/`, which matches the relative import
 * too. Returns undefined if `external` only lists names.
 */
function withoutAliases(
  external: ExternalOption | undefined,
  sessionOf: () => Session,
): ((...args: Parameters<ExternalTest>) => boolean) | undefined {
  const tests = testsOf(external)
  if ([external ?? []].flat().every(entry => typeof entry === 'string')) return undefined
  return (specifier, importerId, isResolved) => {
    const matching = tests.filter(test => test(specifier, importerId, isResolved))
    if (!matching.length) return false
    if (!importerId) return true
    const session = sessionOf()
    const importer = importerFor(session.engine, importerId)
    const answer = privateAlias(session, { specifier, importer, conditions: IMPORT })
    if (!answer) return true
    const twin = answer.kind === 'file' && twinOf(session, targetOffer(answer), importer) + answer.query
    return !matching.every(test => isCatchAll(test, importerId) || (twin && test(twin, importerId, false)))
  }
}

function externalsOf(bundle: OutputBundle): Set<string> {
  const chunks = Object.values(bundle).filter(file => file.type === 'chunk')
  const imported = chunks.flatMap(chunk => [...chunk.imports, ...chunk.dynamicImports])
  return new Set(imported.filter(name => !(name in bundle) && isBare(name) && !isBuiltin(name)))
}

/**
 * Warns about an alias that an earlier plugin made external. An alias that the `external` option names is meant to
 * stay.
 */
function warnOfExternalAliases(
  context: PluginContext,
  session: Session,
  externals: Set<string>,
  tests: ExternalTest[],
): void {
  const unexplained = new Set([...externals].filter(specifier => !isInstalled(session, specifier)))
  if (!unexplained.size) return
  // Rolldown does not list the importers of an external module.
  for (const id of context.getModuleIds()) {
    const { importedIds = [], dynamicallyImportedIds = [] } = context.getModuleInfo(id) ?? {}
    for (const specifier of [...importedIds, ...dynamicallyImportedIds]) {
      if (!unexplained.has(specifier)) continue
      const importer = importerFor(session.engine, id)
      const isAlias = privateAlias(session, { specifier, importer, conditions: IMPORT })?.kind === 'file'
      if (!isAlias || tests.some(test => test(specifier, id, false) && !isCatchAll(test, id))) continue
      unexplained.delete(specifier)
      context.warn(
        `The alias ${JSON.stringify(specifier)} of ${toNative(importer)} is left in the output, since another plugin made it external. List ${NAME} before that plugin, or exclude the alias in its options. If it is meant to stay, name it in "external".`,
      )
    }
  }
}

function isInstalled({ engine }: Session, specifier: string): boolean {
  const name = packageNameOf(specifier)
  return name !== undefined && engine.packages.find(name, engine.root) !== undefined
}
