// Finds what an import reaches. The matcher answers only for aliases and for code. This adds relative paths and
// declaration files, from the paths that the matcher tried.
import type { Path } from '../common/paths.ts'
import type { Answer, Engine, PathTarget, RequestType, Rule, Trace } from '../core/index.ts'
import { append, dirname, isRelative, join, resolveFrom, withoutSlash } from '../common/paths.ts'
import { hasScriptExtension, isTypeScript } from '../common/scripts.ts'
import { ENDS_IN_DOTS, splitAt } from '../common/specifier.ts'
import { findStylesheet, isSubpathRule } from '../core/index.ts'
import { declarationName, withoutExtension } from '../emit/specifiers/file-names.ts'
import { subpathTargets } from './conditions.ts'

/** What an import reaches. Links are not followed in these paths. */
export interface Reach {
  trace: Trace
  answer: Answer | undefined
  /** The rule that gave the code or the types. */
  rule?: Rule
  code?: Path
  /** The declaration file that the editor opens instead of the code. */
  declaration?: Path
  /** Where the name pointed, before an extension or an index was added. */
  aim?: Path
  query: string
  targets: PathTarget[]
  tried: Path[]
}

/** The targets of one rule, or of a relative import, and the paths that were tried for them. */
interface Attempt {
  rule?: Rule
  targets: PathTarget[]
  tried: Path[]
  found?: Path
}

/** Finds what an import reaches. With a `requestType`, only aliases are followed, and no types are looked up. */
export function reach(
  engine: Engine,
  specifier: string,
  importer: Path,
  conditions: readonly string[],
  requestType?: RequestType,
): Reach {
  const trace = engine.trace(specifier, importer, conditions, requestType)
  const { answer } = trace
  const attempts = attemptsOf(trace)
  let code = answer?.kind === 'file' ? answer.linkPath : undefined
  let query = answer && 'query' in answer ? answer.query : splitAt(specifier, '?')[1]
  if (!answer && !requestType && isRelative(specifier)) {
    const [name] = splitAt(specifier, '?')
    // As in the matcher, `#` is read as a hash only if the whole name fails.
    for (const path of new Set([name, splitAt(name, '#')[0]])) {
      const target = resolveFrom(dirname(trace.importer.path), ENDS_IN_DOTS.test(path) ? `${path}/` : path)
      const attempt = probe(engine, [target])
      attempts.push(attempt)
      code = attempt.found
      if (!code) continue
      query = specifier.slice(path.length)
      break
    }
  }
  const underTypes = attemptsUnderTypes(engine, specifier, importer, conditions, trace)
  const typed = requestType ? undefined : findDeclaration(engine, [...attempts, ...underTypes], code)
  const ruleOfTypes = code ? undefined : typed?.attempt.rule
  return {
    trace,
    answer,
    rule: answer && answer.kind !== 'missing' ? answer.rule : ruleOfTypes,
    code,
    declaration: typed?.path,
    aim: code ? aimOf(attempts.at(-1)!, code) : typed && aimOf(typed.attempt, typed.path),
    query,
    targets: attempts.flatMap(attempt => attempt.targets),
    tried: attempts.flatMap(attempt => attempt.tried),
  }
}

function attemptsOf({ steps }: Trace): Attempt[] {
  return steps.map(({ match, tried }) => ({
    rule: match.rule,
    targets: match.targets.filter(target => target.kind === 'path'),
    tried,
  }))
}

function aimOf({ targets }: Attempt, found: Path): Path | undefined {
  return targets.find(({ path }) => found.startsWith(withoutExtension(withoutSlash(path))))?.path
}

function probe(engine: Engine, paths: Path[]): Attempt {
  const attempt: Attempt = { targets: paths.map(path => ({ kind: 'path', path })), tried: [] }
  for (const target of attempt.targets) attempt.found ??= engine.complete(target, { tried: attempt.tried })
  return attempt
}

/**
 * The attempts under the condition `types` of package.json. The matcher skips that condition, and any target that is a
 * declaration file.
 */
function attemptsUnderTypes(
  engine: Engine,
  specifier: string,
  importer: Path,
  conditions: readonly string[],
  { steps }: Trace,
): Attempt[] {
  const rule = steps.map(step => step.match.rule).find(isSubpathRule)
  const subpath = rule && subpathTargets(engine, specifier, importer, [...conditions, 'types'])
  if (!subpath) return []
  const paths = subpath.targets.filter(target => target[0] === '.').map(target => join(subpath.folder, target))
  return [{ ...probe(engine, paths), rule }]
}

function findDeclaration(
  engine: Engine,
  attempts: Attempt[],
  code: Path | undefined,
): { path: Path; attempt: Attempt } | undefined {
  const source = code && isTypeScript(code) ? code : undefined
  for (const attempt of attempts) {
    const named = attempt.targets.flatMap(({ path }) => typesNamedBy(engine, path, attempt))
    for (const tried of [...named, ...attempt.tried]) {
      // A source comes before the declaration file that was generated from it.
      if (source && withoutExtension(tried) === withoutExtension(source)) return undefined
      const path = declarationName(tried)
      if (path && engine.disk.file(path)) return { path, attempt }
    }
  }
}

/** The types that a folder's package.json names, if the attempt reached that folder. */
function typesNamedBy(engine: Engine, path: Path, { tried }: Attempt): Path[] {
  const folder = withoutSlash(path)
  const wasEntered = tried.some(file => file.startsWith(`${folder}/`)) && engine.disk.isFolder(path)
  if (!wasEntered) return []
  const { types, typings = types } = engine.packages.manifest(folder)?.data ?? {}
  if (typeof typings !== 'string') return []
  const named = resolveFrom(path, typings)
  return [named, append(named, '.ts')]
}

/** Like `reach`, for a path that a config names. */
export function fileAt(engine: Engine, path: Path): Path | undefined {
  const attempt = probe(engine, [path])
  return attempt.found ?? findDeclaration(engine, [attempt], undefined)?.path
}

/** Like `fileAt`, by the rules of a request type. For a pattern, which ends in `*`, it returns the folder. */
export function fileFor(engine: Engine, path: Path, type: RequestType | undefined): Path | undefined {
  if (type === 'pattern') return engine.disk.isFolder(dirname(path)) ? dirname(path) : undefined
  return !type || type === 'url' ? fileAt(engine, path) : findStylesheet(engine.disk, path, type)
}

/**
 * A key that is equal for two imports that load the same code and the same types. Undefined if the import is left to
 * the host or reaches nothing.
 */
export function identityOf({ disk }: Engine, { answer, code, declaration, query }: Reach): string | undefined {
  if (answer?.kind === 'package') return `package ${answer.request}${query}`
  if (answer?.kind === 'external') return `URL ${answer.url}`
  if (!code && !declaration) return undefined
  const realPaths = [code, declaration].map(path => path && disk.realFile(path))
  return realPaths.join('\0') + query
}

/** Whether the name, after its rule is applied, includes the file's extension, as Node and browsers need. */
export function isComplete({ aim, code, declaration }: Reach): boolean {
  const found = code ?? declaration
  if (!aim || !found) return false
  return (
    aim === found ||
    declarationName(aim) === found ||
    (hasScriptExtension(aim) && withoutExtension(aim) === withoutExtension(found))
  )
}
