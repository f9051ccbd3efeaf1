// What an import reaches. The matcher answers for aliases and for code; this adds relative paths and declaration files,
// from the very paths that the matcher tried.
import type { Disk } from '../../core/disk/disk.ts'
import type { Engine, Trace } from '../../core/engine.ts'
import type { Answer, PathTarget, Rule } from '../../core/types.ts'
import { basename, dirname, isRelative, join, resolveFrom, withoutSlash } from '../../core/paths.ts'
import { hasScriptExtension, isTypeScript } from '../../core/scripts.ts'
import { splitAt } from '../../core/specifier.ts'
import { subpathTargets } from './conditions.ts'
import { declarationName, withoutExtension } from './forms.ts'

/** Paths are in the core's spelling, with links not followed. */
export interface Reach {
  trace: Trace
  answer: Answer | undefined
  /** The rule that gave the code or the types. */
  rule?: Rule
  code?: string
  /** Where the editor goes instead of the code. */
  declaration?: string
  /** Where the name pointed, before an extension or an index was added. */
  aim?: string
  query: string
  targets: PathTarget[]
  tried: string[]
}

export const isFile = (disk: Disk, path: string): boolean => disk.file(dirname(path), basename(path)) !== undefined

export function reach(engine: Engine, specifier: string, importer: string, conditions: readonly string[]): Reach {
  const { disk } = engine
  const trace = engine.trace(specifier, importer, conditions)
  const { answer } = trace
  const attempts: Attempt[] = trace.steps.map(({ match, tried }) => ({
    rule: match.rule,
    targets: match.targets.filter(target => target.kind === 'path'),
    tried,
  }))
  let code = answer?.kind === 'file' ? disk.inner(answer.linkPath) : undefined
  let query = answer && 'query' in answer ? answer.query : splitAt(specifier, '?')[1]
  if (!answer && isRelative(specifier)) {
    const [name] = splitAt(specifier, '?')
    // As in the matcher, `#` is read as a hash only second.
    for (const path of new Set([name, splitAt(name, '#')[0]])) {
      const attempt = probe(engine, [
        resolveFrom(dirname(trace.importer.path), /(?:^|\/)\.\.?$/.test(path) ? `${path}/` : path),
      ])
      attempts.push(attempt)
      code = attempt.found
      if (!code) continue
      query = specifier.slice(path.length)
      break
    }
  }
  const typed = findDeclaration(
    engine,
    [...attempts, ...typedBranch(engine, specifier, importer, conditions, trace)],
    code,
  )
  const found = code ?? typed?.path
  const targets = attempts.flatMap(attempt => attempt.targets)
  const aims = (code ? attempts.at(-1)! : typed?.attempt)?.targets.map(target => target.path)
  return {
    trace,
    answer,
    rule: answer && answer.kind !== 'missing' ? answer.rule : code ? undefined : typed?.attempt.rule,
    code,
    declaration: typed?.path,
    aim: aims?.find(path => found!.startsWith(withoutExtension(withoutSlash(path)))),
    query,
    targets,
    tried: attempts.flatMap(attempt => attempt.tried),
  }
}

interface Attempt {
  rule?: Rule
  targets: PathTarget[]
  tried: string[]
  found?: string
}

function probe({ disk, project }: Engine, paths: string[]): Attempt {
  const attempt: Attempt = { targets: paths.map(path => ({ kind: 'path', path })), tried: [] }
  for (const target of attempt.targets) attempt.found ??= disk.trace(attempt.tried, () => project.probe.find(target))
  return attempt
}

/** The matcher never takes the `types` condition of package.json, nor a target there that is a declaration file. */
function typedBranch(
  engine: Engine,
  specifier: string,
  importer: string,
  conditions: readonly string[],
  { steps }: Trace,
): Attempt[] {
  const rule = steps.find(({ match }) => match.rule.source === 'imports' || match.rule.source === 'exports')?.match.rule
  const subpath = rule && subpathTargets(engine, specifier, importer, [...conditions, 'types'])
  return subpath
    ? [
        {
          ...probe(
            engine,
            subpath.targets.filter(target => target[0] === '.').map(target => join(subpath.folder, target)),
          ),
          rule,
        },
      ]
    : []
}

function findDeclaration(
  { disk, project }: Engine,
  attempts: Attempt[],
  code: string | undefined,
): { path: string; attempt: Attempt } | undefined {
  const hidden = code && isTypeScript(code) ? code : undefined
  for (const attempt of attempts) {
    const named = attempt.targets.flatMap(({ path }) => {
      const { types, typings = types } =
        (attempt.tried.some(tried => tried.startsWith(`${withoutSlash(path)}/`)) &&
          disk.isFolder(path) &&
          project.packages.manifest(withoutSlash(path))?.data) ||
        {}
      return typeof typings === 'string' ? [resolveFrom(path, typings), `${resolveFrom(path, typings)}.ts`] : []
    })
    for (const tried of [...named, ...attempt.tried]) {
      // A source comes before the declarations that were made from it.
      if (hidden && withoutExtension(tried) === withoutExtension(hidden)) return undefined
      const path = declarationName(tried)
      if (path && isFile(disk, path)) return { path, attempt }
    }
  }
}

/** Like `reach`, for a path that a config names. */
export function fileAt(engine: Engine, path: string): string | undefined {
  const attempt = probe(engine, [path])
  return attempt.found ?? findDeclaration(engine, [attempt], undefined)?.path
}

/** Equal for two imports that load the same code and show the same types. Nothing for one that is the host's or reaches nothing. */
export function identityOf({ disk }: Engine, { answer, code, declaration, query }: Reach): string | undefined {
  if (answer?.kind === 'package') return `package ${answer.request}${query}`
  if (answer?.kind === 'external') return `URL ${answer.url}`
  return code || declaration
    ? [code, declaration].map(path => path && disk.realFile(path)).join('\0') + query
    : undefined
}

/** Whether the name, with what its rule adds, spells out the file's extension, as Node and browsers need. */
export function isComplete({ aim, code, declaration }: Reach): boolean {
  const found = code ?? declaration
  if (!aim || !found) return false
  return (
    aim === found ||
    declarationName(aim) === found ||
    (hasScriptExtension(aim) && withoutExtension(aim) === withoutExtension(found))
  )
}
