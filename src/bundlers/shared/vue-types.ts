// Vue's compiler reads the types of `defineProps` and similar macros by itself. It follows a relative path, and passes
// any other name to TypeScript with the nearest tsconfig.json.
import type Picomatch from 'picomatch'
import type { Path } from '../../common/paths.ts'
import type { Config, Engine, FileAnswer } from '../../core/index.ts'
import type { Specifier } from '../../edit/specifier.ts'
import type { StyleResolver } from '../../edit/style-aliases.ts'
import { lazy } from '../../common/lazy.ts'
import { basename, dirname, relativeName, showFrom } from '../../common/paths.ts'
import { hasScriptExtension } from '../../common/scripts.ts'
import { isBare } from '../../common/specifier.ts'
import { IMPORT, isSubpathRule } from '../../core/index.ts'
import { canHoldSpecifiers } from '../../edit/find.ts'
import { rewriteImports } from '../../edit/rewrite.ts'
import { importsUsedAsTypes } from '../../edit/type-uses.ts'
import { isInstalledName } from '../../host/import-request.ts'

/** `defineProps<Props>()` */
const TYPED_MACRO = /\bdefine(?:Props|Emits|Model)\s*</
const picomatch = lazy<typeof Picomatch>('picomatch')
const TYPES = ['types', 'import']

/** Rewrites a component. Each import that may bring a macro's type, and that Vue would not follow, becomes relative. */
export function componentForVue(resolver: StyleResolver, code: string, file: Path): string {
  if (!TYPED_MACRO.test(code)) return code
  let usedAsTypes: Set<string> | undefined
  return withTwins(code, file, ({ kind, text }) => {
    // The host must see any other import as it is written, since `external` or a plugin may match its text.
    usedAsTypes ??= importsUsedAsTypes(code, file)
    if (kind === 'import' && !usedAsTypes.has(text)) return undefined
    const script = kind === 'import' ? asScript(resolver, text, file) : undefined
    // A declaration file may only describe a package, which the host must still load.
    const loadsPackage =
      kind === 'import' && !script && isInstalledName(resolver.engine, { specifier: text, importer: file })
    const answer = loadsPackage ? undefined : (script ?? asTypes(resolver, text, file))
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
  if (!owner || !isReadByVue(engine, owner.config, file)) return false
  const isOwnRule = rule.source === 'baseUrl' || owner.config.paths.some(entry => entry.rule === rule)
  const { packages, root } = engine
  return isOwnRule && packages.find('typescript', root) !== undefined
}

/**
 * Whether Vue picks this config for the file. It starts at the nearest `tsconfig.json`. Among references it reads each
 * entry of `include` as a plain glob, so `"src"` matches no file (3.5, `resolveWithTS` in script/resolveType.ts).
 */
function isReadByVue({ configs }: Engine, config: Config, file: Path): boolean {
  const nearest = configs.nearestTo(dirname(file))
  if (!nearest || basename(nearest.path) !== 'tsconfig.json') return false
  const references = configs.referencesOf(nearest)
  if (!references.length) return config === nearest
  const matches = (glob: Path): boolean =>
    picomatch().isMatch(showFrom(config.folder, file), showFrom(config.folder, glob))
  return references.includes(config) && config.lists.include.some(matches)
}
