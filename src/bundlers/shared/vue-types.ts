// Vue's compiler reads the types given to `defineProps` and its kin by itself. It follows a relative path,
// and leaves any other name to TypeScript with the nearest tsconfig.json.
import type { FileAnswer } from '../../core/types.ts'
import type { Specifier } from '../../edit/specifier.ts'
import type { StyleResolver } from '../../edit/style-aliases.ts'
import type { Engine } from '../../core/engine.ts'
import { IMPORT } from '../../core/engine.ts'
import { basename, dirname } from '../../core/paths.ts'
import { hasScriptExtension } from '../../core/scripts.ts'
import { isBare } from '../../core/specifier.ts'
import { canHoldSpecifiers, findSpecifiersIfValid } from '../../edit/find.ts'
import { relativeTarget } from '../../edit/style-aliases.ts'
import { applyEdits, rename } from '../../edit/splice.ts'

/** `defineProps<Props>()` */
const TYPED_MACRO = /\bdefine(?:Props|Emits|Model)\s*</
const TYPES = ['types', 'import']

/** A component, with a relative path for each import that may bring a macro's type and that Vue would not follow. */
export function componentForVue(resolver: StyleResolver, code: string, file: string): string {
  if (!TYPED_MACRO.test(code)) return code
  return withTwins(resolver.engine, code, file, ({ kind, text }) => {
    const answer = (kind === 'import' && asScript(resolver, text, file)) || asTypes(resolver, text, file)
    if (!answer || isKnownToVue(resolver.engine, answer, file)) return undefined
    if (kind === 'type') return answer.linkPath
    // The host also loads this import, so it keeps its choice of condition and of extension.
    const isConditional = ['imports', 'exports'].includes(answer.rule.source) && answer.rule.targets.length > 1
    if (isConditional) return undefined
    return answer.isPinned ? answer.linkPath : answer.target
  })
}

/** A file that Vue reads only for its types. */
export function typesForVue(resolver: StyleResolver, code: string, file: string): string {
  if (!canHoldSpecifiers(file) || resolver.engine.importer(file).scope.installed) return code
  return withTwins(resolver.engine, code, file, ({ text }) => asTypes(resolver, text, file)?.linkPath)
}

function withTwins(
  { disk }: Engine,
  code: string,
  file: string,
  pathOf: (specifier: Specifier) => string | undefined,
): string {
  const edits = findSpecifiersIfValid(code, file).flatMap(specifier => {
    const isStatic = specifier.kind === 'import' || specifier.kind === 'type'
    const path = isStatic && isBare(specifier.text) ? pathOf(specifier) : undefined
    if (path === undefined) return []
    const ending = path.endsWith('/') ? '/' : ''
    return rename(code, specifier, relativeTarget(dirname(disk.inner(file)), disk.inner(path) + ending))
  })
  return applyEdits(code, edits)
}

function asScript({ ask }: StyleResolver, specifier: string, importer: string): FileAnswer | undefined {
  const answer = ask({ specifier, importer, conditions: IMPORT })
  return answer?.kind === 'file' && canHoldTypes(answer) ? answer : undefined
}

function asTypes({ ask }: StyleResolver, specifier: string, importer: string): FileAnswer | undefined {
  const answer = ask({ specifier, importer, conditions: TYPES, requestType: 'declaration' })
  return answer?.kind === 'file' && canHoldTypes(answer) ? answer : undefined
}

const canHoldTypes = ({ path, query }: FileAnswer): boolean =>
  !query && (hasScriptExtension(path) || path.endsWith('.vue'))

/** Such a component stays as it is written, and so keeps the hash that Vue makes of its text. */
function isKnownToVue(engine: Engine, { rule }: FileAnswer, file: string): boolean {
  const { owner } = engine.importer(file).scope
  if (!owner || owner.reason === 'named' || !basename(owner.config.path).startsWith('tsconfig')) return false
  const isOwnRule = rule.source === 'baseUrl' || owner.config.paths.some(entry => entry.rule === rule)
  const { packages, settings } = engine.project
  return isOwnRule && packages.find('typescript', settings.root) !== undefined
}
