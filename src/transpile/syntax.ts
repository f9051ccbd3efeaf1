// TypeScript and JSX that neither the host nor the app's Babel config takes care of.
import type * as Babel from '@babel/core'
import type * as Oxc from 'oxc-parser'
import type { Config } from '../core/tsconfig/config.ts'
import { lazyModule } from '../core/lazy.ts'
import { isTypeScript } from '../core/scripts.ts'

export interface Syntax {
  types: boolean
  jsx: boolean
}

const oxc = lazyModule<typeof Oxc>('oxc-parser')

const parsesAs = (lang: 'js' | 'jsx' | 'ts' | 'tsx', code: string): boolean =>
  (['module', 'commonjs'] as const).some(
    sourceType =>
      !oxc()
        .parseSync('source', code, { lang, sourceType })
        .errors.some(error => error.severity === 'Error'),
  )

const allowsJsx = (path: string): boolean => !/\.[cm]?ts$/.test(path)

/** What the code holds beyond JavaScript. Code that parses in no way holds nothing: the host reports it. */
export function syntaxOf(code: string, path: string): Syntax {
  const mayHoldJsx = allowsJsx(path) && /<\/|\/>/.test(code)
  if (!isTypeScript(path)) return { types: false, jsx: mayHoldJsx && !parsesAs('js', code) && parsesAs('jsx', code) }
  return {
    types: !parsesAs(mayHoldJsx ? 'jsx' : 'js', code),
    jsx: mayHoldJsx && !parsesAs('ts', code) && parsesAs('tsx', code),
  }
}

export function typeScriptOptions(config: Config | undefined, major: number): object {
  const keepsImports = config?.option('verbatimModuleSyntax') ?? config?.option('preserveValueImports')
  const { pragma, pragmaFrag } = jsxOptions(config) as { pragma?: string; pragmaFrag?: string }
  return {
    onlyRemoveTypeImports: Boolean(keepsImports),
    ...(major < 8 && { allowDeclareFields: true }),
    jsxPragma: pragma,
    jsxPragmaFrag: pragmaFrag,
  }
}

export function jsxOptions(config: Config | undefined): object {
  const mode = String(config?.option('jsx')).toLowerCase()
  const [pragma, pragmaFrag, importSource] = ['jsxFactory', 'jsxFragmentFactory', 'jsxImportSource'].map(name =>
    config?.option(name),
  )
  const isClassic = !mode.startsWith('react-jsx') && !importSource && (mode === 'react' || pragma !== undefined)
  return isClassic
    ? { runtime: 'classic', pragma, pragmaFrag, development: false }
    : { runtime: 'automatic', importSource, development: mode === 'react-jsxdev' }
}

/** Lets syntax through that a later step will handle, unless a plugin has already asked for it. */
export function passThrough(path: string, hasTypes: boolean, config: Config | undefined): Babel.PluginItem {
  const plugin: Babel.PluginObj = {
    name: 'unplugin-aliases-syntax',
    visitor: {},
    manipulateOptions(_: unknown, parser: { plugins: (string | [string, object])[] }) {
      const has = (pattern: RegExp): boolean =>
        parser.plugins.some(entry => pattern.test(typeof entry === 'string' ? entry : entry[0]))
      if (hasTypes && !has(/^(?:typescript|flow)$/)) parser.plugins.push('typescript')
      if (allowsJsx(path) && !has(/^jsx$/)) parser.plugins.push('jsx')
      if (config?.option('experimentalDecorators') && !has(/^decorators/)) parser.plugins.push('decorators-legacy')
    },
  }
  // As a preset of its own that is listed first, it runs after all the others.
  return () => ({ plugins: [() => plugin] })
}
