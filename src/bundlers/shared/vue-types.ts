// Vue's compiler reads the types of `defineProps` and similar macros by itself. It follows a relative path, and passes
// any other name to TypeScript with the nearest tsconfig.json.
import type { Path } from '../../common/paths.ts'
import type { Engine, FileAnswer } from '../../core/index.ts'
import type { Specifier } from '../../edit/specifier.ts'
import type { StyleResolver } from '../../edit/style-aliases.ts'
import { basename, dirname, relativeName } from '../../common/paths.ts'
import { hasScriptExtension } from '../../common/scripts.ts'
import { isBare } from '../../common/specifier.ts'
import { IMPORT, isSubpathRule } from '../../core/index.ts'
import { canHoldSpecifiers } from '../../edit/find.ts'
import { rewriteImports } from '../../edit/rewrite.ts'

/** `defineProps<Props>()` */
const TYPED_MACRO = /\bdefine(?:Props|Emits|Model)\s*</
const TYPES = ['types', 'import']

/** Rewrites a component. Each import that may bring a macro's type, and that Vue would not follow, becomes relative. */
export function componentForVue(resolver: StyleResolver, code: string, file: Path): string {
  if (!TYPED_MACRO.test(code)) return code
  return withTwins(code, file, ({ kind, text }) => {
    const answer = (kind === 'import' && asScript(resolver, text, file)) || asTypes(resolver, text, file)
    if (!answer || isKnownToVue(resolver.engine, answer, file)) return undefined
    if (kind === 'type') return answer.linkPath
    // The host also loads this import, so the host must still choose the condition and the extension.
    const isConditional = isSubpathRule(answer.rule) && answer.rule.targets.length > 1
    if (isConditional) return undefined
    return answer.isPinned ? answer.linkPath : answer.target
  })
}

/** Rewrites a file that Vue reads only for its types. */
export function typesForVue(resolver: StyleResolver, code: string, file: Path): string {
  if (!canHoldSpecifiers(file) || resolver.engine.importer(file).scope.installed) return code
  return withTwins(code, file, ({ text }) => asTypes(resolver, text, file)?.linkPath)
}

function withTwins(code: string, file: Path, targetOf: (specifier: Specifier) => Path | undefined): string {
  const rewritten = rewriteImports({ code, file }, specifier => {
    const isStatic = specifier.kind === 'import' || specifier.kind === 'type'
    const target = isStatic && isBare(specifier.text) ? targetOf(specifier) : undefined
    return target && relativeName(dirname(file), target)
  })
  return rewritten?.code ?? code
}

function asScript({ ask }: StyleResolver, specifier: string, importer: Path): FileAnswer | undefined {
  const answer = ask({ specifier, importer, conditions: IMPORT })
  return answer?.kind === 'file' && canHoldTypes(answer) ? answer : undefined
}

function asTypes({ ask }: StyleResolver, specifier: string, importer: Path): FileAnswer | undefined {
  const answer = ask({ specifier, importer, conditions: TYPES, requestType: 'declaration' })
  return answer?.kind === 'file' && canHoldTypes(answer) ? answer : undefined
}

const canHoldTypes = ({ path, query }: FileAnswer): boolean =>
  !query && (hasScriptExtension(path) || path.endsWith('.vue'))

/**
 * Whether Vue resolves the alias itself. Then the component stays unchanged, and keeps the hash that Vue makes of its
 * text.
 */
function isKnownToVue(engine: Engine, { rule }: FileAnswer, file: Path): boolean {
  const { owner } = engine.importer(file).scope
  if (!owner || owner.reason === 'named' || !basename(owner.config.path).startsWith('tsconfig')) return false
  const isOwnRule = rule.source === 'baseUrl' || owner.config.paths.some(entry => entry.rule === rule)
  const { packages, root } = engine
  return isOwnRule && packages.find('typescript', root) !== undefined
}
