// Aliases in the parts of the output that are not scripts: stylesheets, and the styles and markup of components.
import type { Path } from '../../common/paths.ts'
import type { Engine } from '../../core/index.ts'
import type { Edit } from '../../edit/splice.ts'
import type { StyleAlias, StyleResolver } from '../../edit/style-aliases.ts'
import type { Source } from '../../project/sources.ts'
import type { Build } from './builds.ts'
import type { Remark } from './retarget.ts'
import { contains } from '../../common/paths.ts'
import { isBare } from '../../common/specifier.ts'
import { IMPORT, isCatchAll, isSubpathRule, requestTypeOfStylesheet } from '../../core/index.ts'
import { isComponent, scriptBlocks, styleBlocks } from '../../edit/blocks.ts'
import { createLocator } from '../../common/lines.ts'
import { aliasesAmong, isSassFragment, isSureMiss, twinEdits } from '../../edit/style-aliases.ts'
import { canHoldStyleSpecifiers, findStyleSpecifiers } from '../../edit/styles.ts'
import { namesPackage } from '../../project/packages.ts'

/** The name in `src="@/a.svg"`, `import('@/a.js')` or `url(@/a.svg)`. */
const QUOTED_WORD = /(?<=["'`(])[^\s"'`()]+/g

export const isStylesheet = (path: Path): boolean => requestTypeOfStylesheet(path) !== undefined

export function retargetStyles(build: Build, source: Source): { edits: Edit[]; remarks: Remark[] } {
  const { engine, path, file } = source
  const edits: Edit[] = []
  const remarks: Remark[] = []
  if (!isComponent(path) && !isStylesheet(path)) return { edits, remarks }
  const locate = createLocator(file.text)
  const remark = (kind: Remark['kind'], { text, start }: { text: string; start: number }): void => {
    remarks.push({ kind, specifier: text, place: { file: path, ...locate(start - 1) } })
  }
  const resolver: StyleResolver = {
    engine,
    ask: ({ specifier, importer, conditions, requestType }) =>
      engine.resolve(specifier, importer, conditions, requestType),
  }
  const specifiers = canHoldStyleSpecifiers(path) ? findStyleSpecifiers(file.text, path) : []
  for (const alias of aliasesAmong(resolver, specifiers, path)) {
    const { answer, specifier } = alias
    const isOutside = answer.kind === 'file' && !build.folders.some(folder => contains(folder, answer.linkPath))
    if (isKnownToReader(engine, alias, isOutside)) continue
    const own = twinEdits(engine, file.text, [alias], path)
    edits.push(...own)
    if (isSureMiss(alias)) remark('unresolved', specifier)
    else if (answer.kind === 'file' && !own.length) remark('unread', specifier)
    else if (isOutside) remark('outside', specifier)
  }
  const unread = [...specifiers.filter(({ isPrefix }) => isPrefix), ...unparsedWords(source)]
  for (const word of unread.filter(({ text }) => startsWithAlias(engine, text, path))) remark('unread', word)
  return { edits, remarks }
}

/** Whether the user of the output resolves the name too: through package.json, or as a package. */
function isKnownToReader(engine: Engine, { specifier, request, answer }: StyleAlias, isOutside: boolean): boolean {
  if (isSubpathRule(answer.rule)) return !isOutside && !isSassFragment(specifier)
  if (answer.kind === 'package') return false
  return (isOutside || answer.kind !== 'file') && namesPackage(engine, request.specifier, request.importer)
}

/** The quoted words in what no finder reads: a component's markup, and Stylus. They only lead to a remark. */
function unparsedWords({ path, file: { text } }: Source): { text: string; start: number }[] {
  // In MDX, they are mostly prose and examples.
  if (path.endsWith('.mdx') || (canHoldStyleSpecifiers(path) && !isComponent(path))) return []
  const blocks = isComponent(path) ? [...scriptBlocks(text, path), ...styleBlocks(text, path)] : []
  return Array.from(text.matchAll(QUOTED_WORD), ({ 0: word, index }) => ({ text: word, start: index })).filter(
    ({ start }) => !blocks.some(block => block.start <= start && start < block.end),
  )
}

/** Whether a word matches a key, and names a file or starts in a folder there. */
function startsWithAlias(engine: Engine, text: string, importer: Path): boolean {
  if (!isBare(text) || !text.includes('/') || namesPackage(engine, text, importer)) return false
  const answers = (['url', 'stylus', 'pattern'] as const).flatMap(
    type => engine.resolve(type === 'pattern' ? `${text}*` : text, importer, IMPORT, type) ?? [],
  )
  // Under a catch-all, an ordinary word or URL would match too.
  return answers.some(({ kind, rule }) => kind === 'file' && !isSubpathRule(rule) && !isCatchAll(rule))
}
