// `module.registerHooks` is missing in Node 20 and skips `require.resolve` in early releases, so CommonJS is patched everywhere.
import type { NodeMatcher, Request } from './matcher.ts'
import { AliasError, codeOf } from '../../core/diagnostics/errors.ts'
import { isRelative } from '../../core/paths.ts'
import { pathOf } from '../complete.ts'
import { requireConditions } from './flags.ts'

const { dirname, isAbsolute, join } = process.getBuiltinModule('node:path')

type Parent = { filename?: string | null } | null | undefined

interface Loader {
  _load: (specifier: string, parent: Parent, ...rest: unknown[]) => unknown
  _resolveFilename: (specifier: string, parent: Parent, isMain?: boolean, options?: { paths?: string[] }) => string
}

const NOT_FOUND = 'MODULE_NOT_FOUND'

export function hookRequire(matcher: NodeMatcher): void {
  const loader = process.getBuiltinModule('node:module') as unknown as Loader
  const { _load: load, _resolveFilename: resolveFilename } = loader
  const requestOf = (specifier: string, parent: Parent): Request => ({
    specifier,
    importer: parent?.filename ?? join(matcher.root, 'index.js'),
    conditions: requireConditions,
  })

  // The file last handed to Node, to which no alias may be applied again.
  let handedOn: string | undefined

  // Node remembers answers by folder, but two files of one folder may belong to different configs.
  loader._load = function (specifier, parent, ...rest) {
    const answer = parent ? matcher.answer(requestOf(specifier, parent)) : undefined
    handedOn = answer?.kind === 'file' ? answer.linkPath + answer.query : undefined
    return load.call(this, handedOn ?? specifier, parent, ...rest)
  }

  loader._resolveFilename = function (specifier, parent, isMain, options) {
    const byNode = (name: string, paths = options?.paths): string =>
      resolveFilename.call(this, name, parent, isMain, paths ? { ...options, paths } : options)
    if (!parent || options?.paths || specifier === handedOn) return byNode(specifier)
    const request = requestOf(specifier, parent)
    const answer = matcher.answer(request)
    if (answer?.kind === 'file') return byNode(answer.linkPath + answer.query)
    if (answer?.kind === 'external')
      throw new AliasError(
        `${JSON.stringify(specifier)} is mapped to ${answer.url}, and require() cannot load a URL.`,
        { file: request.importer },
      )
    if (answer?.kind === 'missing' && answer.final)
      throw matcher.miss(request, specifier[0] === '#' ? 'ERR_PACKAGE_IMPORT_NOT_DEFINED' : NOT_FOUND)
    try {
      const found =
        answer?.kind === 'package' ? byNode(answer.request + answer.query, [answer.from]) : byNode(specifier)
      if (answer?.kind !== 'missing' || !isAbsolute(found) || matcher.isPackage(request, found)) return found
    } catch (error) {
      if (answer?.kind === 'package' && answer.file) return byNode(answer.file.linkPath)
      if (codeOf(error) !== NOT_FOUND) throw error
      if (!answer) {
        const file =
          (isRelative(specifier) || isAbsolute(specifier)) &&
          matcher.complete(pathOf(specifier, dirname(request.importer)))
        if (!file) throw error
        return byNode(file)
      }
    }
    throw matcher.miss(request, NOT_FOUND)
  }
}
