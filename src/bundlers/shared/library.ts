// A library's output is read by tools that know none of its aliases.
import type { Engine } from '../../core/engine.ts'
import type { Answer, FileAnswer } from '../../core/types.ts'
import type { Specifier } from '../../edit/specifier.ts'
import type { ImportRequest } from './import-request.ts'
import type { Session } from './session.ts'
import { isCatchAll } from '../../core/decide.ts'
import { contains, dirname } from '../../core/paths.ts'
import { isTypeScript } from '../../core/scripts.ts'
import { isBare, isBuiltin, packageNameOf, splitAt } from '../../core/specifier.ts'
import { writeSpecifier } from '../../emit/specifiers/write.ts'

const DEPENDENCY_FIELDS = ['dependencies', 'peerDependencies', 'optionalDependencies']

/** The answer for an alias that means nothing to the reader of the output. A package's name does, and so may `#name`. */
export function privateAlias(session: Session, importRequest: ImportRequest): Answer | undefined {
  const { specifier, importer } = importRequest
  if (!isBare(specifier) || isBuiltin(specifier)) return undefined
  const answer = session.ask(importRequest)
  if (!answer || answer.kind === 'external') return undefined
  const { source } = answer.rule
  if (source === 'imports')
    return answer.kind === 'file' && namesTypeScript(session.engine, answer) ? answer : undefined
  if (source === 'exports' || source === 'appPackage') return undefined
  const name = packageNameOf(specifier)
  if (answer.kind === 'missing') return name || isCatchAll(answer.rule) ? undefined : answer
  return name && isPackage(session.engine, name, importer, answer) ? undefined : answer
}

/** `"#a": "./src/a.ts"`, but not `"#a": "./dist/a.js"`, which is found among the sources too. */
function namesTypeScript({ disk }: Engine, { target, linkPath }: FileAnswer): boolean {
  return isTypeScript(linkPath) && contains(dirname(target), disk.inner(linkPath))
}

/** Installed, declared, or a sibling in the workspace that `paths` leads to. */
function isPackage(engine: Engine, name: string, importer: string, answer: Answer): boolean {
  const { packages } = engine.project
  const folder = dirname(engine.importer(importer).path)
  const own = packages.nearest(folder)
  const isDeclared = DEPENDENCY_FIELDS.some(field => Object.hasOwn(Object(own?.data[field]), name))
  if (isDeclared || packages.find(name, folder)) return true
  const reached = answer.kind === 'file' ? packages.ofFile(answer.path) : undefined
  return reached?.data.name === name && reached.folder !== own?.folder
}

export const importRequestOf = (
  { text, isRequire }: Pick<Specifier, 'text' | 'isRequire'>,
  importer: string,
): ImportRequest => ({
  specifier: text,
  importer,
  conditions: [isRequire ? 'require' : 'import'],
})

/** What takes an alias's place in output that is laid out as the sources are. Nothing for a miss. */
export function outputSpecifier(
  { engine }: Session,
  { specifier, importer }: ImportRequest,
  answer: Answer,
): string | undefined {
  if (answer.kind === 'package') return answer.request + answer.query
  if (answer.kind !== 'file') return undefined
  const aliased = {
    engine,
    importer: engine.importer(importer).path,
    name: splitAt(specifier, '?')[0],
    rule: answer.rule,
    target: answer.target,
    file: engine.disk.inner(answer.linkPath),
  }
  return writeSpecifier(aliased, { ending: 'as-written', readsOutput: true }) + answer.query
}
