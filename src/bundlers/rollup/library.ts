// Keeps aliases out of what Rollup, Rolldown and Vite emit.
import type { ExternalOption, InputOptions, OutputBundle, Plugin, PluginContext } from 'rollup'
import type { Session } from '../shared/session.ts'
import { NAME } from '../../core/diagnostics/errors.ts'
import { IMPORT } from '../../core/engine.ts'
import { isBare, isBuiltin, packageNameOf } from '../../core/specifier.ts'
import { privateAlias } from '../shared/library.ts'
import { rewriteDeclarations } from './declarations.ts'

type ExternalTest = (id: string, importer: string | undefined, isResolved: boolean) => unknown

/** An `external` that takes one of these takes any name, so it did not mean an alias. */
const ANY_PACKAGE = ['any-package', '@any-scope/any-package']

/** A watching build may bring back the option of the build before. */
const originals = new WeakMap<object, ExternalOption | undefined>()

interface LibraryPlugin extends Plugin {
  options: (this: object, input: InputOptions) => InputOptions | undefined
}

export function libraryPlugin(sessionOf: (context: object) => Session): LibraryPlugin {
  let external: ExternalOption | undefined
  return {
    name: `${NAME}:library`,
    options(input) {
      external = originals.get(Object(input.external)) ?? input.external
      const narrowed = withoutAliases(external, () => sessionOf(this))
      if (narrowed) originals.set(narrowed, external)
      return narrowed && { ...input, external: narrowed }
    },
    generateBundle: {
      order: 'post',
      handler(_, bundle) {
        const session = sessionOf(this)
        const externals = externalsOf(bundle)
        warnOfExternalAliases(this, session, externals, testsOf(external))
        rewriteDeclarations(this, session, bundle, externals)
      },
    },
  }
}

function testsOf(external: ExternalOption | undefined): ExternalTest[] {
  return [external ?? []].flat().map(entry => {
    if (typeof entry === 'function') return entry
    return entry instanceof RegExp ? id => id.search(entry) >= 0 : id => id === entry
  })
}

const isCatchAll = (test: ExternalTest, importer: string | undefined): boolean =>
  ANY_PACKAGE.some(name => test(name, importer, false))

/** Hosts test `external` before they ask a plugin, so a catch-all would take aliases too. Nothing if there is none. */
function withoutAliases(
  external: ExternalOption | undefined,
  sessionOf: () => Session,
): ((...args: Parameters<ExternalTest>) => boolean) | undefined {
  const tests = testsOf(external)
  // A function is asked about made-up names only once it has taken an alias.
  if (typeof external !== 'function' && !tests.some(test => isCatchAll(test, undefined))) return undefined
  return (specifier, importerId, isResolved) => {
    const matching = tests.filter(test => test(specifier, importerId, isResolved))
    if (!matching.length) return false
    if (!importerId) return true
    const session = sessionOf()
    const isAlias = privateAlias(session, { specifier, importer: session.importerFor(importerId), conditions: IMPORT })
    return !isAlias || !matching.every(test => isCatchAll(test, importerId))
  }
}

function externalsOf(bundle: OutputBundle): Set<string> {
  const chunks = Object.values(bundle).filter(file => file.type === 'chunk')
  const imported = chunks.flatMap(chunk => [...chunk.imports, ...chunk.dynamicImports])
  return new Set(imported.filter(name => !(name in bundle) && isBare(name) && !isBuiltin(name)))
}

/** A plugin that runs before ours may have made an alias external. One that the `external` option names is meant to be. */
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
      const importer = session.importerFor(id)
      const isAlias = privateAlias(session, { specifier, importer, conditions: IMPORT })?.kind === 'file'
      if (!isAlias || tests.some(test => test(specifier, id, false) && !isCatchAll(test, id))) continue
      unexplained.delete(specifier)
      context.warn(
        `The alias ${JSON.stringify(specifier)} of ${importer} is left in the output, since another plugin made it external. List ${NAME} before that plugin, or exclude the alias in its options. If it is meant to stay, name it in "external".`,
      )
    }
  }
}

function isInstalled({ engine: { project } }: Session, specifier: string): boolean {
  const name = packageNameOf(specifier)
  return name !== undefined && project.packages.find(name, project.settings.root) !== undefined
}
