// Proposes a fix for an import. Each fix is tried on the matcher first.
import type { Path } from '../../common/paths.ts'
import type { Config, Engine, Rule } from '../../core/index.ts'
import type { Reach } from '../../project/reach.ts'
import type { Request } from '../../project/requests.ts'
import type { Fix } from './findings.ts'
import { nearest } from '../../common/nearest.ts'
import { basename, dirname, extname, join, relative, resolveFrom } from '../../common/paths.ts'
import { ANY, fillStar } from '../../common/patterns.ts'
import { splitAt } from '../../common/specifier.ts'
import { findForgottenStar, isCatchAll, nearestFile, patternsOf, rulesFor } from '../../core/index.ts'
import { styleLanguageOf } from '../../edit/styles.ts'
import { fileFor, reach } from '../../project/reach.ts'
import { absentPart } from '../../project/targets.ts'
import { firstAbsentPart } from './fallbacks.ts'

/** The `@/` of `@/a`, and the `~` of `~utils/a` */
const SIGIL = /^[@~#$]+\/?/
/** `@/a/b` or `~utils/a/b`. Captured: the sigil, the name after it, and `a/b`. */
const SIGIL_NAME_REST = /^([@~$]+)((?:[^@~$/][^/]*)?)\/(.+)$/
/** `@ui/_` */
const KEY_WITH_UNDERSCORE = /(?:^|\W)_$/
/** The `/_` of `./ui/_` and `./ui/_.ts`, or a `/*` there */
const TARGET_WILDCARD = /\/[_*](?=(?:\.\w+)?$)/

/** Where projects keep their sources. */
const SOURCE_FOLDERS = ['src', '.', 'app']

export function findFix(engine: Engine, request: Request, importer: Path, reached: Reach): Fix | undefined {
  const { name, conditions, type } = request
  const { trace } = reached
  const slip = findForgottenStar(engine, name, importer, reached.answer)
  if (slip) return { kind: 'add-stars', rule: slip.rule }
  const works = (other: string): boolean => reach(engine, other, importer, conditions, type).rule !== undefined
  const config = trace.importer.scope.owner?.config
  const extension = extname(`/${name}`)
  for (const { rule } of trace.steps.map(step => step.match)) {
    const shorter = name.slice(0, -extension.length)
    const addsExtension = extension && rule.targets.some(target => target.endsWith(`*${extension}`))
    if (addsExtension && works(shorter)) return { kind: 'doubled-extension', specifier: shorter, extension, rule }
    const doubled = config && rule.targets.map(written => doubledFolder(engine, config, rule, written)).find(Boolean)
    if (doubled) return doubled
  }
  const rules = rulesFor(engine, importer).filter(rule => !isCatchAll(rule))
  const mistyped = rules.find(rule => hasUnderscoreForStar(rule) && name.startsWith(rule.key.slice(0, -1)))
  if (mistyped) return withStars(mistyped)
  const patterns = SIGIL.test(name) ? rules.flatMap(patternsOf) : []
  const corrected = patterns.flatMap(pattern => corrections(name, pattern)).find(works)
  if (corrected) return { kind: 'other-specifier', specifier: corrected }
  const file = type === 'pattern' ? nearestFolder(engine, reached) : nearestFile(engine.disk, trace)
  const wantsStylesheet = type !== undefined && type !== 'url' && type !== 'pattern'
  if (!file || (wantsStylesheet && !styleLanguageOf(file))) return undefined
  return { kind: 'similar-file', file }
}

/** The specifiers that the user may have meant, under one key. */
function corrections(specifier: string, pattern: string): string[] {
  const [prefix] = pattern.split('*')
  const [name, start] = [specifier, prefix].map(text => text.replace(SIGIL, ''))
  if (prefix === pattern) return name === start || nearest(specifier, [pattern], 1) ? [pattern] : []
  const candidates: string[] = []
  const hasOtherSigil = name.startsWith(start)
  if (hasOtherSigil) candidates.push(prefix + name.slice(start.length))
  const namesTheFolder = `${name}/` === start
  if (namesTheFolder) candidates.push(`${prefix}index`)
  const head = specifier.split('/', prefix.split('/').length - 1).join('/')
  const hasTypo = start.length > 3 && nearest(`${head}/`, [prefix], 2)
  if (hasTypo) candidates.push(prefix + specifier.slice(head.length + 1))
  return candidates
}

function nearestFolder({ disk }: Engine, { targets: [target] }: Reach): Path | undefined {
  const absent = target && firstAbsentPart(disk, target.path)
  if (!absent) return undefined
  const siblings = disk
    .entries(dirname(absent))
    .filter(entry => entry.isDirectory())
    .map(entry => entry.name)
  const similar = nearest(basename(absent), siblings, 2)
  return similar ? join(dirname(absent), similar) : undefined
}

/** Guesses the entry of `paths` that would make a name reach a file: `@/*` for `src`, or `@ui/*` for `src/ui`. */
export function guessDeclaration(engine: Engine, { name, type }: Request, importer: Path): Fix | undefined {
  const [, sigil, folderName, rest] = SIGIL_NAME_REST.exec(splitAt(name, '?')[0]) ?? []
  if (!sigil) return undefined
  const { owner, packageFolder = engine.root } = engine.importer(importer).scope
  const folders = SOURCE_FOLDERS.map(sources => join(join(packageFolder, sources), folderName || '.'))
  const folder = folders.find(candidate => fileFor(engine, join(candidate, rest), type))
  if (!folder) return undefined
  const config = owner?.config
  const target = relative(config?.baseUrl ?? config?.folder ?? packageFolder, join(folder, '*'))
  return { kind: 'declare', key: `${sigil}${folderName}/*`, target, config: config?.path }
}

/** Whether a rule has `_` where `*` was meant. Markdown turns a pair of `*` into `_`, and users copy from tutorials. */
export function hasUnderscoreForStar({ key, targets }: Rule): boolean {
  return !key.includes('*') && KEY_WITH_UNDERSCORE.test(key) && targets.some(target => TARGET_WILDCARD.test(target))
}

export function withStars({ key, targets, source }: Rule): Fix {
  return {
    kind: 'redeclare',
    key: `${key.slice(0, -1)}*`,
    targets: targets.map(target => target.replace(TARGET_WILDCARD, '/*')),
    source,
  }
}

/** A fix for a target that is relative to the config's folder, although `baseUrl` makes it start elsewhere. */
export function doubledFolder(engine: Engine, config: Config, rule: Rule, written: string): Fix | undefined {
  if (rule.source !== 'paths' || !config.baseUrl) return undefined
  const target = fillStar(written, ANY)
  const actual = resolveFrom(config.baseUrl, target)
  const meant = resolveFrom(config.layers.compilerOptions.get('paths')!.folder, target)
  if (!absentPart(engine, actual) || absentPart(engine, meant)) return undefined
  return {
    kind: 'doubled-folder',
    baseUrl: config.ruleOf('baseUrl').targets[0],
    written,
    target: relative(config.baseUrl, meant).replace(ANY, '*'),
  }
}
