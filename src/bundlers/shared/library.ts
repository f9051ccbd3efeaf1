// Replaces aliases in a library's output, which is read by tools that do not know them.
import type { Path } from '../../common/paths.ts'
import type { Answer, Engine, FileAnswer } from '../../core/index.ts'
import type { ImportRequest } from '../../host/import-request.ts'
import type { Session } from './session.ts'
import { dependenciesIn } from '../../common/manifest.ts'
import { contains, dirname } from '../../common/paths.ts'
import { isTypeScript } from '../../common/scripts.ts'
import { isBare, isBuiltin, packageNameOf, splitAt } from '../../common/specifier.ts'
import { isCatchAll } from '../../core/index.ts'
import { writeSpecifier } from '../../emit/specifiers/write.ts'

/**
 * The answer for an alias that the reader of the output could not resolve. A package's name can stay, and `#name` often
 * can.
 */
export function privateAlias(session: Session, importRequest: ImportRequest): Answer | undefined {
  const { specifier, importer } = importRequest
  if (!isBare(specifier) || isBuiltin(specifier)) return undefined
  const answer = session.ask(importRequest)
  if (!answer || answer.kind === 'external') return undefined
  const { source } = answer.rule
  if (source === 'imports') return answer.kind === 'file' && namesTypeScript(answer) ? answer : undefined
  if (source === 'exports' || source === 'appPackage') return undefined
  const name = packageNameOf(specifier)
  if (answer.kind === 'missing') return name || isCatchAll(answer.rule) ? undefined : answer
  return name && isPackage(session.engine, name, importer, answer) ? undefined : answer
}

/** True for `"#a": "./src/a.ts"`. False for `"#a": "./dist/a.js"`, although that also leads to a source. */
function namesTypeScript({ target, linkPath }: FileAnswer): boolean {
  return isTypeScript(linkPath) && contains(dirname(target), linkPath)
}

/** Whether a name is a package: installed, declared, or a workspace member that `paths` leads to. */
function isPackage(engine: Engine, name: string, importer: Path, answer: Answer): boolean {
  const { packages } = engine
  const folder = dirname(engine.importer(importer).path)
  const own = packages.nearest(folder)
  const isDeclared = dependenciesIn(own, ['dependencies', 'peerDependencies', 'optionalDependencies']).includes(name)
  if (isDeclared || packages.find(name, folder)) return true
  const reached = answer.kind === 'file' ? packages.nearest(dirname(answer.path)) : undefined
  return reached?.data.name === name && reached.folder !== own?.folder
}

/** The replacement for an alias in output that has the same layout as the sources. Returns undefined for a miss. */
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
    file: answer.linkPath,
  }
  return writeSpecifier(aliased, { ending: 'as-written', readsOutput: true }) + answer.query
}
