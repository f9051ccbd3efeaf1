// Finds the problem of one import. A missing package or relative file is not about aliases, and is left to the host.
import type { Path } from '../../common/paths.ts'
import type { Engine, Rule } from '../../core/index.ts'
import type { ProjectIndex } from '../../project/project-index.ts'
import type { Reach } from '../../project/reach.ts'
import type { Request } from '../../project/requests.ts'
import type { Fix, Problem } from './findings.ts'
import { dirname, isRelative, join, resolveFrom } from '../../common/paths.ts'
import { isBare, isUrlOrVirtual } from '../../common/specifier.ts'
import { isCatchAll, patternsOf, rulesFor } from '../../core/index.ts'
import { namesPackage } from '../../project/packages.ts'
import { startsInFolder } from '../../project/partial-names.ts'
import { fileFor, reach } from '../../project/reach.ts'
import { CaseChecker } from './case.ts'
import { hasFileForHost, hasTypesPackage, pendingOutput, reachesUnderOtherConditions } from './fallbacks.ts'
import { findFix, guessDeclaration } from './fixes.ts'
import { HostAliases } from './host-aliases.ts'
import { moduleAliasKeyFor, usesModuleAlias } from './module-alias.ts'
import { isInOwnLayer, isNuxtTemplate } from './nuxt.ts'

/** `@/a`, `~/a` and `#a`: no package can have such a name. */
const NEVER_A_PACKAGE = /^(?:[@~]\/|#)/
/** `*` or `@*`. The second matches every scoped name, including those of virtual modules. */
const BROAD_KEY = /^[@~$]?\*$/

/** One request that is being judged. `specifier` is the import as written. */
interface Subject {
  engine: Engine
  importer: Path
  specifier: string
  request: Request
  reached: Reach
}

export class Judge {
  private readonly caseChecker: CaseChecker
  private readonly hostAliases: HostAliases

  constructor(private readonly project: ProjectIndex) {
    const { workspace } = project
    this.caseChecker = new CaseChecker(workspace.disk, workspace.root)
    this.hostAliases = new HostAliases(project)
  }

  /** The problem of one import, if it has one. An import works if any of its requests does. */
  problemOf(engine: Engine, importer: Path, specifier: string, requests: Request[]): Problem | undefined {
    if (requests.some(request => resolvesAsWritten(engine, request, importer))) return undefined
    const subjects = requests.map((request): Subject => {
      const reached = reach(engine, request.name, importer, request.conditions, request.type)
      return { engine, importer, specifier, request, reached }
    })
    if (subjects.some(isLeftToHost)) return undefined
    const mismatch = subjects.map(subject => this.caseMismatch(subject)).find(Boolean)
    if (mismatch) return mismatch
    if (subjects.some(findsFile)) return undefined
    const meant = subjects.find(subject => isKeyed(subject.reached.answer?.rule)) ?? subjects[0]
    return meant && this.miss(meant)
  }

  private caseMismatch(subject: Subject): Problem | undefined {
    const { specifier, request, reached } = subject
    const mismatch = this.caseChecker.mismatch(request.name, reached)
    if (!mismatch) return undefined
    const isInTarget = mismatch.specifier === request.name
    const fix = isInTarget ? undefined : asWritten({ kind: 'other-specifier', specifier: mismatch.specifier }, subject)
    return { code: 'case-mismatch', specifier, file: mismatch.file, fix }
  }

  private miss(subject: Subject): Problem | undefined {
    const { engine, importer, specifier, request, reached } = subject
    const rule = ruleMeantBy(subject)
    const pending = rule && pendingOutput(engine, this.project.gitignore, importer, reached)
    if (pending) return { code: 'missing-target', name: specifier, path: pending }

    // A catch-all counts as a key too, if the name starts in one of its folders.
    const key = rule && (isKeyed(rule) || isCatchAll(rule)) ? rule : undefined
    const mayBeHosts = key
      ? this.hostAliases.mayOverride(key, request.name, importer)
      : this.hostAliases.mayTake(engine, request.name, importer)
    if (mayBeHosts) return undefined

    const fix = asWritten(findFix(engine, request, importer, reached), subject)
    const target = reached.targets[0]?.path
    const aim = target && request.type === 'pattern' ? dirname(target) : target
    const error: Problem = { code: 'unresolved-import', specifier, rule, aim, fix }
    const isMistypedAlias = fix !== undefined && fix.kind !== 'similar-file'
    if (key || isMistypedAlias || startsInOwnFolder(subject)) return error
    return withoutKey(subject, error)
  }
}

/** Whether a key is specific enough that a name which matches it must mean that alias. */
const isKeyed = (rule: Rule | undefined): boolean => rule !== undefined && !BROAD_KEY.test(rule.key)

/**
 * The quick test, without a trace, that most imports pass. It is skipped on a disk that ignores case, where a found
 * file may be miscased.
 */
function resolvesAsWritten(engine: Engine, { name, conditions, type }: Request, importer: Path): boolean {
  if (engine.disk.ignoresCase) return false
  const answer = engine.resolve(name, importer, conditions, type)
  if (answer) return answer.kind !== 'missing'
  if (!isRelative(name)) return false
  return engine.complete({ path: resolveFrom(dirname(importer), name) }) !== undefined
}

/**
 * Whether the request is for a package, a URL or a virtual module. In a stylesheet or a URL, a file beside the importer
 * also counts.
 */
function isLeftToHost({ engine, importer, request, reached }: Subject): boolean {
  const { name, conditions, type } = request
  const { answer, code } = reached
  if (answer?.kind === 'package' || answer?.kind === 'external') return true
  if (type && !answer && (!isBare(name) || engine.matches(name, importer, conditions).length)) return true
  const isBlocked = answer?.kind === 'missing' && answer.final
  if (code || isBlocked) return false
  return isUrlOrVirtual(name) || namesPackage(engine, name, importer) || hasTypesPackage(engine, name, importer)
}

function findsFile({ engine, importer, request, reached }: Subject): boolean {
  if (reached.code || reached.declaration || !isBare(request.name)) return true
  if (request.type === 'pattern') {
    const isBesideImporter =
      request.name.includes('/') && fileFor(engine, join(dirname(importer), request.name), 'pattern')
    if (isBesideImporter || mayEndInOtherKey(engine, request, importer, reached)) return true
  }
  if (!request.type && hasFileForHost(engine, reached)) return true
  if (isNuxtTemplate(reached) || isInOwnLayer(engine, request, importer)) return true
  return reachesUnderOtherConditions(engine, request, importer)
}

/** Whether a computed name could match another key. The fixed start `@/` could become `@/icons/*` or `@/*.svg`. */
function mayEndInOtherKey(engine: Engine, { name }: Request, importer: Path, { answer }: Reach): boolean {
  const start = name.slice(0, -1)
  const others = rulesFor(engine, importer).filter(rule => rule.key !== answer?.rule.key)
  return others.flatMap(patternsOf).some(pattern => {
    const [prefix, suffix] = pattern.split('*')
    return prefix.startsWith(start) || (Boolean(suffix) && start.startsWith(prefix))
  })
}

/**
 * The rule that the import was written for. A catch-all matches every name, so it counts only if the name starts in one
 * of its folders.
 */
function ruleMeantBy(subject: Subject): Rule | undefined {
  const rule = subject.reached.answer?.rule
  return rule && (!isCatchAll(rule) || startsInOwnFolder(subject)) ? rule : undefined
}

/**
 * Whether a module's name starts in a catch-all's folder. In a stylesheet or a URL, a bare name may also start at a
 * load path or at the page.
 */
function startsInOwnFolder({ engine, importer, request: { name, type } }: Subject): boolean {
  return !type && startsInFolder(engine, name, importer)
}

/** The problem of a name that matches no key. It is an error only if nothing else can resolve the name. */
function withoutKey(subject: Subject, error: Problem & { code: 'unresolved-import' }): Problem | undefined {
  const { engine, importer, specifier, request } = subject
  const { name } = request
  const leftover = moduleAliasKeyFor(engine, name, importer)
  if (leftover !== undefined) {
    return usesModuleAlias(engine, importer) ? undefined : { ...error, fix: { kind: 'move-leftover', key: leftover } }
  }
  const declaration = guessDeclaration(engine, request, importer)
  const isNoPackage = NEVER_A_PACKAGE.test(name)
  const declaresHere = name[0] === '#' || rulesFor(engine, importer).length > 0
  if (isNoPackage && declaresHere) return { ...error, fix: declaration ?? error.fix }
  return isNoPackage || declaration ? { code: 'undeclared-alias', specifier, fix: declaration } : undefined
}

/**
 * Applies a fix for a request to the whole import, which keeps what the request left out: a `~`, or the rest of a glob.
 */
function asWritten(fix: Fix | undefined, { specifier, request }: Subject): Fix | undefined {
  if (fix?.kind !== 'other-specifier') return fix
  const [before, after] = [request.name, fix.specifier].map(name =>
    request.type === 'pattern' ? name.slice(0, -1) : name,
  )
  return { ...fix, specifier: specifier.includes(before) ? specifier.replace(before, () => after) : after }
}
