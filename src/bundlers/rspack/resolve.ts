// Rspack's resolver takes no plugins, so the request is rewritten just before it, and after the user's externals.
import type { Compilation, Compiler, ResolveData } from '@rspack/core'
import type { Answer, FileAnswer } from '../../core/types.ts'
import type { ImportRequest } from '../shared/import-request.ts'
import type { Session } from '../shared/session.ts'
import { AliasError, NAME } from '../../core/diagnostics/errors.ts'
import { basename, dirname, extname } from '../../core/paths.ts'
import { requestTypeOfStylesheet } from '../../core/request-types.ts'
import { splitAt } from '../../core/specifier.ts'
import { describeAnswer } from '../../core/diagnostics/wording.ts'
import { matchesHostAlias } from '../shared/host-alias.ts'
import { usesOf } from '../shared/uses.ts'
import { aliasKeysOf, requestFor } from '../webpack/requests.ts'

const { isAbsolute } = process.getBuiltinModule('node:path')

/** No resolver finds this, so Rspack raises the error that is then reworded. */
const UNRESOLVABLE = `${NAME}/unresolved/`

export function tapFactory(compiler: Compiler, session: Session): void {
  // Rspack has no hook for a failed resolution, and throwing here would end the watcher.
  const failures = new Map<string, () => Error>()

  compiler.hooks.compilation.tap(NAME, (_, { normalModuleFactory: factory }) => {
    const aliasKeys = aliasKeysOf(compiler.options.resolve.alias)
    const conditions = { import: conditionsOf(compiler, 'esm'), require: conditionsOf(compiler, 'commonjs') }

    factory.hooks.resolve.tap(NAME, (data: ResolveData) => {
      const start = data.request.lastIndexOf('!') + 1
      const specifier = data.request.slice(start)
      if (!specifier || (aliasKeys.length && matchesHostAlias(aliasKeys, specifier))) return
      // Rspack 1 crashes when an entry stops resolving in watch mode, as it would under a half-written config.
      if (!data.contextInfo.issuer && (specifier[0] === '.' || isAbsolute(specifier))) return
      const importer = data.contextInfo.issuer ? splitAt(data.contextInfo.issuer, '?')[0] : session.fileIn(data.context)
      let request = specifier
      try {
        const { importRequest, answer } = askAsWritten(
          session,
          { specifier, importer, conditions: conditions.import },
          conditions.require,
        )
        if (!answer || answer.kind === 'external') return
        if (answer.kind === 'missing') {
          if (answer.final) request = UNRESOLVABLE + specifier
        } else {
          const next = requestFor(session, importRequest, answer, data.context)
          request = (answer.kind === 'file' && pastExtensionAlias(compiler, session, answer)) || next.request
          if (next.folder) data.context = next.folder
        }
        if (answer?.kind !== 'file') failures.set(`${request}' in '${data.context}`, () => session.miss(importRequest))
      } catch (error) {
        if (!(error instanceof AliasError)) throw error
        request = UNRESOLVABLE + specifier
        failures.set(`${request}' in '${data.context}`, () => error)
      }
      data.request = data.request.slice(0, start) + request
    })
  })

  compiler.hooks.afterCompile.tap(NAME, (compilation: Compilation) => {
    for (const problems of failures.size ? [compilation.errors, compilation.warnings] : []) {
      for (const [index, problem] of [...problems].entries()) {
        const failure = failures.get(/Can't resolve '(.*' in '.*)'/.exec(problem.message)?.[1] ?? '')
        if (failure)
          problems.splice(
            index,
            1,
            Object.assign(new Error(`Module not found: ${failure().message}`), {
              name: 'ModuleNotFoundError',
              module: problem.module,
              loc: problem.loc,
              hideStack: true,
              stack: '',
            }),
          )
      }
    }
  })
}

/** Where `extensionAlias` would swap the file for its sibling, a URL, which is not resolved at all. */
function pastExtensionAlias(
  { options }: Compiler,
  { engine: { disk } }: Session,
  { path, query }: FileAnswer,
): string | undefined {
  if (!options.resolve.extensionAlias || path.endsWith('.ts')) return undefined
  const file = disk.inner(path)
  const stem = basename(file).slice(0, -extname(file).length)
  const taken = [options.resolve.extensionAlias[extname(file)] ?? []]
    .flat()
    .find(extension => disk.file(dirname(file), stem + extension))
  return taken && taken !== extname(file)
    ? process.getBuiltinModule('node:url').pathToFileURL(path).href + query
    : undefined
}

function conditionsOf({ options: { resolve } }: Compiler, dependencyType: 'esm' | 'commonjs'): string[] {
  return (resolve.byDependency?.[dependencyType]?.conditionNames ?? ['...']).flatMap(name =>
    name === '...' ? (resolve.conditionNames ?? []) : name,
  )
}

/** The hook does not say how the import was written. Where that matters, the importer's source does. */
function askAsWritten(
  session: Session,
  asImport: ImportRequest,
  requireConditions: string[],
): { importRequest: ImportRequest; answer: Answer | undefined } {
  const { specifier, importer } = asImport
  const requestType = requestTypeOfStylesheet(importer)
  if (requestType) {
    const importRequest = { ...asImport, conditions: ['style', requestType], requestType }
    return { importRequest, answer: session.ask(importRequest) }
  }
  const imported = session.ask(asImport)
  if (imported?.rule.source !== 'imports' && imported?.rule.source !== 'exports' && (imported || specifier[0] !== '#'))
    return { importRequest: asImport, answer: imported }
  const asRequire = { ...asImport, conditions: requireConditions }
  const required = session.ask(asRequire)
  if ((imported && describeAnswer(imported)) === (required && describeAnswer(required)))
    return { importRequest: asImport, answer: imported }

  const { disk } = session.engine
  const uses = usesOf(session, asImport)
  if (uses.every(use => !use.isRequire)) return { importRequest: asImport, answer: imported }
  if (uses.every(use => use.isRequire)) return { importRequest: asRequire, answer: required }
  // Written both ways in one file. Rspack can tell them apart, and agrees with us if each first target exists as written.
  const isPlain = (importRequest: ImportRequest): boolean => {
    const { steps, answer } = session.engine.trace(specifier, importer, importRequest.conditions)
    const [target] = steps[0]?.match.targets ?? []
    return (
      steps.length === 1 &&
      (answer?.kind === 'file'
        ? target.kind === 'path' && !target.only && target.path === disk.inner(answer.linkPath)
        : target?.kind === 'package')
    )
  }
  if (isPlain(asImport) && isPlain(asRequire)) return { importRequest: asImport, answer: undefined }
  throw new AliasError(
    `${JSON.stringify(specifier)} means one file to import and another to require, and this file does both. Rspack does not tell plugins which is which: use one of them per file, or give each target its full file name.`,
    { file: importer },
  )
}
