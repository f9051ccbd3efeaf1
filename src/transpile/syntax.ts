// Detects syntax beyond JavaScript in a source, and tells Babel how to parse or strip it.
import type * as Babel from '@babel/core'
import type { Path } from '../common/paths.ts'
import type { Config } from '../core/index.ts'
import { isTypeScript, TYPESCRIPT_WITHOUT_JSX } from '../common/scripts.ts'
import { hasTrait } from '../common/versions.ts'
import { failureOf, hasParser } from '../edit/parse.ts'
import { TooDeep } from '../edit/specifier.ts'

export interface Syntax {
  types: boolean
  jsx: boolean
}

export const NO_SYNTAX: Syntax = { types: false, jsx: false }

/** A closing tag, as in `</b>` and `<br />`. */
const MAY_HOLD_JSX = /<\/|\/>/
/** As in `// @flow` and `import type { A }`. */
const MAY_HOLD_FLOW = /@flow|(?:import|export) type/
/** JSX or Flow. Hosts test this in native code, so it has no Unicode class such as `\s`. */
export const MAY_EXCEED_JAVASCRIPT = new RegExp(`${MAY_HOLD_JSX.source}|${MAY_HOLD_FLOW.source}`)
/** As in `@observable x`, but not in ` * @param` or `'@scope/name'`. */
const MAY_HOLD_DECORATOR = /(?<!\* ?|['"`\w])@[\p{ID_Start}$_(]/u

const allowsJsx = (path: Path): boolean => !TYPESCRIPT_WITHOUT_JSX.test(path)

export const mayHoldJsx = (code: string, path: Path): boolean => allowsJsx(path) && MAY_HOLD_JSX.test(code)

export const mayHoldDecorator = (code: string): boolean => code.includes('@') && MAY_HOLD_DECORATOR.test(code)

/** The syntax that a host expects in a file with this extension. */
export const syntaxByExtension = (name: string): Syntax => ({ types: name.includes('ts'), jsx: name.endsWith('x') })

/** Whether code parses in a language. Code that we cannot parse at all counts as valid, and so is left to the host. */
function parsesAs(language: 'js' | 'jsx' | 'ts' | 'tsx', code: string): boolean {
  const failure = hasParser() ? failureOf(code, language) : undefined
  return !failure || failure instanceof TooDeep
}

/**
 * The syntax in the code that `parsed` does not cover. JavaScript that does not parse in any way has none: the host
 * reports it.
 */
export function syntaxBeyond(parsed: Syntax, code: string, path: Path): Syntax {
  const mayHoldTags = mayHoldJsx(code, path)
  const looksForTypes = isTypeScript(path) && !parsed.types
  const looksForJsx = mayHoldTags && !parsed.jsx
  if ((!looksForTypes && !looksForJsx) || (!parsed.types && !parsed.jsx && parsesAs('js', code))) return NO_SYNTAX
  const [plain, tagged] = isTypeScript(path) ? (['ts', 'tsx'] as const) : (['js', 'jsx'] as const)
  return {
    types: looksForTypes && !parsesAs(mayHoldTags ? 'jsx' : 'js', code),
    jsx: looksForJsx && !parsesAs(plain, code) && parsesAs(tagged, code),
  }
}

/** Whether code parses as JavaScript, with or without JSX. */
export const parsesAsJavaScript = (code: string): boolean => parsesAs('jsx', code)

export const holdsFlow = (code: string, path: Path): boolean =>
  !isTypeScript(path) && MAY_HOLD_FLOW.test(code) && !parsesAsJavaScript(code)

export function typeScriptOptions(config: Config | undefined, babelVersion: string): object {
  const keepsImports = config?.option('verbatimModuleSyntax') ?? config?.option('preserveValueImports')
  const { pragma, pragmaFrag } = jsxOptions(config)
  return {
    onlyRemoveTypeImports: Boolean(keepsImports),
    ...(!hasTrait('babelAllowsDeclareFields', babelVersion) && { allowDeclareFields: true }),
    jsxPragma: pragma,
    jsxPragmaFrag: pragmaFrag,
  }
}

export const asksForAutomaticJsx = (config: Config | undefined): boolean => jsxMode(config).startsWith('react-jsx')

const jsxMode = (config: Config | undefined): string => String(config?.option('jsx')).toLowerCase()

export function jsxOptions(config: Config | undefined): Record<string, unknown> {
  const mode = jsxMode(config)
  const pragma = config?.option('jsxFactory')
  const importSource = config?.option('jsxImportSource')
  const isClassic = !asksForAutomaticJsx(config) && !importSource && (mode === 'react' || pragma !== undefined)
  return isClassic
    ? { runtime: 'classic', pragma, pragmaFrag: config?.option('jsxFragmentFactory'), development: false }
    : { runtime: 'automatic', importSource, development: mode === 'react-jsxdev' }
}

/** Syntax that hosts accept, and Babel 7 accepts only on request. */
const NEWER_SYNTAX = ['decoratorAutoAccessors', 'explicitResourceManagement', 'deferredImportEvaluation']

/** A plugin that lets Babel parse the syntax that a later step will handle, unless another plugin already does. */
export function passThrough(path: Path, hasTypes: boolean, config: Config | undefined): Babel.PluginItem {
  const plugin: Babel.PluginObj = {
    name: 'unplugin-aliases-syntax',
    visitor: {},
    manipulateOptions(_: unknown, parser: { plugins: (string | [string, object])[] }) {
      const names = parser.plugins.map(entry => (typeof entry === 'string' ? entry : entry[0]))
      const add = (name: string, ...alternatives: string[]): void => {
        if (![name, ...alternatives].some(known => names.includes(known))) parser.plugins.push(name)
      }
      if (hasTypes) add('typescript', 'flow')
      if (allowsJsx(path) || !hasTypes) add('jsx')
      if (config?.option('experimentalDecorators')) add('decorators-legacy', 'decorators')
      else add('decorators', 'decorators-legacy')
      add('importAttributes', 'importAssertions')
      for (const name of NEWER_SYNTAX) add(name)
    },
  }
  return () => plugin
}
