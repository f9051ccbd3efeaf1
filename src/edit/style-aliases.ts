// The aliases in a stylesheet, and the relative path that each stands for, for tools that never ask a resolver of ours.
import type { Engine } from '../core/engine.ts'
import type { Answer, FileAnswer, LookupType, PackageAnswer } from '../core/types.ts'
import type { StyleSpecifier } from './specifier.ts'
import type { Edit } from './splice.ts'
import { basename, dirname, join, relative, withSlash } from '../core/paths.ts'
import { isCatchAll } from '../core/reach.ts'
import { styleConditions } from '../core/request-types.ts'
import { isBare, looksLikeAlias, packageNameOf } from '../core/specifier.ts'
import { resolveInPackage } from './style-packages.ts'
import { renameInStyle } from './styles.ts'

export interface StyleRequest {
  specifier: string
  importer: string
  conditions: readonly string[]
  requestType?: LookupType
}

/** The engine as a host asks it, which may keep a log or put its own aliases first. */
export interface StyleResolver {
  engine: Engine
  ask: (request: StyleRequest) => Answer | undefined
}

export interface StyleAlias {
  specifier: StyleSpecifier
  request: StyleRequest
  answer: Answer
}

const { unescape } = process.getBuiltinModule('node:querystring')

/** Tailwind and Less run their plugins in Node. */
const SCRIPT_CONDITIONS = ['import', 'node']
/** The `~` of `~@/a.css`, which webpack's loaders take off. `~/a.css` keeps it. */
const TILDE = /^~(?!\/)/
/** `url(#mask)`, but not `url(#art/mask.svg)`. */
const SVG_REFERENCE = /^#[^/]*$/
/** `*.html`, `{a,b}` */
const GLOB = /[*{]/
/** The file `_colors.scss` gives its members the namespace `colors`. */
const SASS_NAMESPACE = /^_?([a-z][\w-]*)/i

/** Those of a file's specifiers that a rule matches. */
export function aliasesAmong(resolver: StyleResolver, specifiers: StyleSpecifier[], file: string): StyleAlias[] {
  return specifiers.flatMap(specifier => {
    if (specifier.isPrefix || !isBare(specifier.text) || isLocalSource(resolver.engine, specifier, file)) return []
    const matched = requestsFor(specifier, file).flatMap(request => {
      const answer = resolver.ask(request)
      return answer && !isCompletedUrl(specifier, answer) ? [{ specifier, request, answer }] : []
    })
    return matched.find(({ answer }) => answer.kind !== 'missing') ?? matched[0] ?? []
  })
}

/** A name that could be a plain path may still be found in Sass's load paths, or on the server at run time. */
export const canOnlyBeAlias = (name: string): boolean => looksLikeAlias(name) && !SVG_REFERENCE.test(name)

export function isSureMiss({ specifier, answer }: StyleAlias): boolean {
  return (
    answer.kind === 'missing' && !specifier.isOptional && canOnlyBeAlias(specifier.text) && !isCatchAll(answer.rule)
  )
}

/** Whether a tool that knows no aliases would find a package of that name. */
export function namesPackage(
  { disk, project }: Engine,
  { specifier, importer }: Pick<StyleRequest, 'specifier' | 'importer'>,
): boolean {
  const name = packageNameOf(specifier)
  return name !== undefined && project.packages.find(name, dirname(disk.inner(importer))) !== undefined
}

/** What to write in the stylesheet `file` in place of the alias. Nothing after a miss. */
export function twinOf(engine: Engine, { specifier, request, answer }: StyleAlias, file: string): string | undefined {
  if (answer.kind === 'missing') return undefined
  if (answer.kind === 'external') return answer.url
  const folder = dirname(engine.disk.inner(file))
  const twin =
    answer.kind === 'package'
      ? packageTwin(engine, specifier, answer, folder)
      : relativeTarget(folder, writtenPath(engine, specifier, answer))
  if (twin === undefined) return undefined
  if (specifier.requestType === 'sass' && changesNamespace(specifier.text, twin)) return undefined
  const wasEncoded = specifier.kind === 'url' && !specifier.text.endsWith(request.specifier)
  return (wasEncoded ? encodeURI(twin) : twin) + answer.query
}

/** From inside `theme/`, the target `theme` is `../theme` and never `./`, since `theme.css` would come first. */
export const relativeTarget = (folder: string, target: string): string =>
  withSlash(relative(folder, dirname(target))) + basename(target)

/** The edits that write each alias as its twin. */
export function twinEdits(engine: Engine, code: string, aliases: StyleAlias[], file: string): Edit[] {
  return aliases.flatMap(alias => {
    const twin = twinOf(engine, alias, file)
    return twin === undefined || twin === alias.specifier.text ? [] : renameInStyle(code, alias.specifier, twin)
  })
}

/** Each way in which a tool may read the name. */
function requestsFor({ text, kind, requestType }: StyleSpecifier, importer: string): StyleRequest[] {
  const spellings = new Set([text, text.replace(TILDE, ''), kind === 'url' ? unescape(text) : text])
  // A source is a folder or a glob, or else one file.
  const requestTypes = kind === 'source' ? ([requestType, 'url'] as const) : [requestType]
  const conditions = requestType ? styleConditions(requestType) : SCRIPT_CONDITIONS
  return [...spellings].flatMap(specifier =>
    requestTypes.map(requestType => ({ specifier, importer, conditions, requestType })),
  )
}

/** `@source 'parts'` and `@source '*.html'` start beside the stylesheet, whatever `baseUrl` would make of them. */
function isLocalSource({ disk }: Engine, { kind, text }: StyleSpecifier, file: string): boolean {
  if (kind !== 'source') return false
  const [first] = text.split('/')
  return GLOB.test(first) || disk.hasFolder(join(dirname(disk.inner(file)), first))
}

/** No tool completes a URL: `url(#mask)` does not mean `mask.ts`. */
function isCompletedUrl({ kind }: StyleSpecifier, answer: Answer): boolean {
  return (
    kind === 'url' &&
    answer.kind === 'file' &&
    !answer.linkPath.toLowerCase().endsWith(basename(answer.target).toLowerCase())
  )
}

/** Sass and Less treat a name by its ending, so for them it stays as written. */
function writtenPath({ disk }: Engine, { requestType }: StyleSpecifier, answer: FileAnswer): string {
  const isLeftOpen = answer.isOpen || requestType === 'sass' || requestType === 'less' || requestType === 'pattern'
  return isLeftOpen ? answer.target : disk.inner(answer.linkPath)
}

function changesNamespace(text: string, twin: string): boolean {
  const [before, after] = [text, twin].map(name => SASS_NAMESPACE.exec(name.slice(name.lastIndexOf('/') + 1))?.[1])
  return before !== undefined && before !== after
}

/** The package's own name, where it means the same copy from this folder. */
function packageTwin(
  { disk, project }: Engine,
  specifier: StyleSpecifier,
  answer: PackageAnswer,
  folder: string,
): string | undefined {
  const name = packageNameOf(answer.request)
  const [theirs, ours] = [disk.inner(answer.from), folder].map(from => name && project.packages.find(name, from))
  if (!theirs || (ours && disk.real(ours) === disk.real(theirs))) return answer.request
  // Sass and Less ask the host, which knows their packages better.
  if (specifier.requestType === 'sass' || specifier.requestType === 'less') return undefined
  const file = resolveInPackage(answer.request, answer.from, specifier.kind === 'script' ? 'script' : 'css')
  return file && relative(folder, disk.inner(file))
}
