// Finds the aliases in a stylesheet and their relative paths, for tools that never ask our resolver.
import type { Path } from '../common/paths.ts'
import type { Answer, Engine, FileAnswer, PackageAnswer } from '../core/index.ts'
import type { ImportRequest } from '../host/import-request.ts'
import type { StyleSpecifier } from './specifier.ts'
import type { Edit } from './splice.ts'
import { basename, dirname, join, lastSegment, relative, relativeName } from '../common/paths.ts'
import { GLOB_WILDCARD } from '../common/patterns.ts'
import { isBare, looksLikeAlias, packageNameOf } from '../common/specifier.ts'
import { isCatchAll, styleConditions } from '../core/index.ts'
import { findPackageStyle } from '../host/package-files.ts'
import { inCaseOf } from '../host/spelling.ts'
import { renameInStyle } from './styles.ts'

/** The engine as a host uses it. The host may log the requests, or put its own aliases first. */
export interface StyleResolver {
  engine: Engine
  ask: (request: ImportRequest) => Answer | undefined
}

export interface StyleAlias {
  specifier: StyleSpecifier
  request: ImportRequest
  answer: Answer
}

const { unescape } = process.getBuiltinModule('node:querystring')

/** Tailwind and Less run their plugins in Node. */
const SCRIPT_CONDITIONS = ['import', 'node']
/** The `~` of `~@/a.css`, which webpack's loaders remove. `~/a.css` keeps it. */
const TILDE = /^~(?!\/)/
/** `url(#mask)`, but not `url(#art/mask.svg)`. */
const SVG_REFERENCE = /^#[^/]*$/
/** The file `_colors.scss` gives its members the namespace `colors`. */
const SASS_NAMESPACE = /^_?([a-z][\w-]*)/i

/** Whether Sass takes the name for a fragment of the importing file's URL, as in `@use '#ink/tones'`, and asks nobody. */
export const isSassFragment = ({ requestType, text }: StyleSpecifier): boolean =>
  requestType === 'sass' && text[0] === '#'

/** The specifiers of a file that a rule matches. */
export function aliasesAmong(resolver: StyleResolver, specifiers: StyleSpecifier[], file: Path): StyleAlias[] {
  return specifiers.flatMap(specifier => {
    if (specifier.isPrefix || !isBare(specifier.text) || isLocalSource(resolver.engine, specifier, file)) return []
    const matched = requestsFor(specifier, file).flatMap(request => {
      const answer = resolver.ask(request)
      return answer && !isCompletedUrl(specifier, answer) ? [{ specifier, request, answer }] : []
    })
    return matched.find(({ answer }) => answer.kind !== 'missing') ?? matched[0] ?? []
  })
}

/**
 * Whether a name can only be an alias. One that could be a plain path may still be found in Sass's load paths, or on
 * the server.
 */
export const canOnlyBeAlias = (name: string): boolean => looksLikeAlias(name) && !SVG_REFERENCE.test(name)

export function isSureMiss({ specifier, answer }: StyleAlias): boolean {
  return (
    answer.kind === 'missing' && !specifier.isOptional && canOnlyBeAlias(specifier.text) && !isCatchAll(answer.rule)
  )
}

/** The text that replaces an alias in the stylesheet `file`. Returns undefined for a miss. */
export function styleTwinOf(
  engine: Engine,
  { specifier, request, answer }: StyleAlias,
  file: Path,
): string | undefined {
  if (answer.kind === 'missing') return undefined
  if (answer.kind === 'external') return answer.url
  const folder = dirname(file)
  const twin =
    answer.kind === 'package'
      ? packageTwin(engine, specifier, answer, folder)
      : relativeName(folder, inCaseOf(engine, file, writtenPath(specifier, answer)))
  if (twin === undefined) return undefined
  if (specifier.requestType === 'sass' && changesNamespace(specifier.text, twin)) return undefined
  const wasEncoded = specifier.kind === 'url' && !specifier.text.endsWith(request.specifier)
  return (wasEncoded ? encodeURI(twin) : twin) + answer.query
}

/** The edits that replace each alias with its relative twin. */
export function twinEdits(engine: Engine, code: string, aliases: StyleAlias[], file: Path): Edit[] {
  return aliases.flatMap(alias => {
    const twin = styleTwinOf(engine, alias, file)
    return twin === undefined || twin === alias.specifier.text ? [] : renameInStyle(code, alias.specifier, twin)
  })
}

/** One request for each way in which a tool may read the name. */
function requestsFor({ text, kind, requestType }: StyleSpecifier, importer: Path): ImportRequest[] {
  const names = new Set([text, text.replace(TILDE, ''), kind === 'url' ? unescape(text) : text])
  // A `@source` is a folder, a glob or one file.
  const requestTypes = kind === 'source' ? ([requestType, 'url'] as const) : [requestType]
  const conditions = requestType ? styleConditions(requestType) : SCRIPT_CONDITIONS
  return [...names].flatMap(specifier =>
    requestTypes.map(requestType => ({ specifier, importer, conditions, requestType })),
  )
}

/**
 * Whether a `@source` is relative to the stylesheet, as `'parts'` and `'*.html'` are, even if `baseUrl` would match it.
 */
function isLocalSource({ disk }: Engine, { kind, text }: StyleSpecifier, file: Path): boolean {
  if (kind !== 'source') return false
  const [first] = text.split('/')
  return GLOB_WILDCARD.test(first) || disk.isFolder(join(dirname(file), first))
}

/** Whether we added an extension to a URL. No tool does that: `url(#mask)` does not mean `mask.ts`. */
function isCompletedUrl({ kind }: StyleSpecifier, answer: Answer): boolean {
  return (
    kind === 'url' &&
    answer.kind === 'file' &&
    !answer.linkPath.toLowerCase().endsWith(basename(answer.target).toLowerCase())
  )
}

/** The path to write. Sass and Less treat a name by its extension, so for them it stays as written. */
function writtenPath({ requestType }: StyleSpecifier, answer: FileAnswer): Path {
  const isLeftOpen = answer.isOpen || requestType === 'sass' || requestType === 'less' || requestType === 'pattern'
  return isLeftOpen ? answer.target : answer.linkPath
}

function changesNamespace(text: string, twin: string): boolean {
  const [before, after] = [text, twin].map(name => SASS_NAMESPACE.exec(lastSegment(name))?.[1])
  return before !== undefined && before !== after
}

/** The twin of an alias to a package. It is the package's own name, if that means the same copy from this folder. */
function packageTwin(
  engine: Engine,
  specifier: StyleSpecifier,
  answer: PackageAnswer,
  folder: Path,
): string | undefined {
  const name = packageNameOf(answer.request)
  const [theirs, ours] = [answer.from, folder].map(from => name && engine.packages.find(name, from))
  if (!theirs || (ours && engine.disk.real(ours) === engine.disk.real(theirs))) return answer.request
  // Sass and Less ask the host, which knows their packages better.
  if (specifier.requestType === 'sass' || specifier.requestType === 'less') return undefined
  const file = findPackageStyle(answer.request, answer.from, specifier.kind === 'script' ? 'script' : 'css')
  return file && relative(folder, file)
}
