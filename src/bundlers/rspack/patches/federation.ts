// For the relative twin. Module Federation resolves its shared modules without the hook that we tap.
import type { Compiler } from '@rspack/core'
import type { Path } from '../../../common/paths.ts'
import type { FileAnswer } from '../../../core/index.ts'
import type { Session } from '../../shared/session.ts'
import { unlessBroken } from '../../../common/errors.ts'
import { isObject } from '../../../common/json.ts'
import { append, childOf, dirname, join, toNative, toPath, withoutSlash } from '../../../common/paths.ts'
import { IMPORT, outranks } from '../../../core/index.ts'
import { spelledForApp } from '../../../host/spelling.ts'
import { hostPrefix } from '../../shared/computed.ts'
import { fileIn } from '../../shared/importers.ts'
import { pathOf } from '../../shared/twin.ts'

const forRspack = ({ engine }: Session, path: Path): string => toNative(spelledForApp(engine, path))

/**
 * Adds an entry to `resolve.alias` for each shared module that is an alias. Module Federation resolves those in native
 * code, from the root, and reads no other setting.
 */
export function aliasSharedModules(compiler: Compiler, session: Session): void {
  const importer = fileIn(toPath(compiler.options.context ?? '.'))
  const entries = compiler.options.plugins.flatMap(sharedRequestsOf).flatMap(request => {
    const isPrefix = request.endsWith('/')
    const target = unlessBroken(() => {
      if (isPrefix) {
        const prefix = hostPrefix(session, request, importer)
        return prefix?.[0] === '.' ? forRspack(session, withoutSlash(join(dirname(importer), prefix))) : undefined
      }
      const answer = session.ask({ specifier: request, importer, conditions: IMPORT })
      if (answer?.kind === 'package') return answer.request === request ? undefined : answer.request
      return answer?.kind === 'file' ? aliasTargetsOf(session, answer, importer) : undefined
    })
    return target ? [[isPrefix ? request.slice(0, -1) : `${request}$`, target]] : []
  })
  const { resolve } = compiler.options
  if (entries.length) resolve.alias = { ...resolve.alias, ...Object.fromEntries(entries), ...resolve.alias }
}

/**
 * The paths that Rspack is to try for a file. We cannot overrule its choice there, so `a.ts` beside `a.js` is named in
 * full.
 */
function aliasTargetsOf(session: Session, answer: FileAnswer, importer: Path): string[] {
  const file = forRspack(session, pathOf(session, answer, importer))
  if (!answer.isOpen) return [file]
  const target = withoutSlash(answer.target)
  const completions = session.engine.extensions.flatMap(extension => [
    append(target, extension),
    childOf(target, `index${extension}`),
  ])
  const hasRival = completions.some(path => outranks(session.engine, answer, path, session.userExtensions))
  return hasRival ? [file] : [forRspack(session, answer.target), file]
}

/**
 * The requests that a federation plugin shares. It keeps them in a private field (Rspack 2.3,
 * src/container/ModuleFederationPlugin.ts and its V1). If that is renamed, Rspack reports the shared module as not
 * found.
 */
function sharedRequestsOf(plugin: unknown): string[] {
  const { shared = [] } = (plugin as { _options?: { shared?: unknown } } | undefined)?._options ?? {}
  return [shared]
    .flat()
    .flatMap((item: unknown) => {
      if (!isObject(item)) return typeof item === 'string' ? item : []
      return Object.entries(item).flatMap(([key, config]) =>
        isObject(config) && typeof config.import === 'string' ? [key, config.import] : key,
      )
    })
    .filter(request => request[0] !== '.')
}
