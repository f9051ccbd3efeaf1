/** `a.d.ts`, `a.d.mts`, `a.d.css.ts` */
const DECLARATION = /\.d\.(?:[cm]?ts|[^./]+\.ts)$/
/** `a.ts`, `a.tsx`, `a.mts` */
const TYPESCRIPT = /\.(?:[cm]?ts|tsx)$/
/** `a.js`, `a.jsx`, `a.cjs` */
const JAVASCRIPT = /\.(?:[cm]?js|jsx)$/
/** `a.js`, `a.mts`, `a.tsx` */
export const SCRIPT = /\.[cm]?[jt]sx?$/
/** `a.mjs`, `a.mts` */
export const ES_MODULE = /\.m[jt]s$/
/** `a.ts`, `a.mts`, where `<T>x` is a cast */
export const TYPESCRIPT_WITHOUT_JSX = /\.[cm]?ts$/
/** `a.js`, `a.mjs`, `a.cjs` */
export const JAVASCRIPT_WITHOUT_JSX = /\.[cm]?js$/
/** The `.d.ts` of `a.d.ts`. The `m` of `a.d.mts` is captured. */
export const DECLARATION_ENDING = /\.d\.([cm]?)ts$/

export const isDeclaration = (path: string): boolean => path.includes('.d.') && DECLARATION.test(path)

export const isTypeScript = (path: string): boolean => TYPESCRIPT.test(path)

export const isJavaScript = (path: string): boolean => JAVASCRIPT.test(path)

export const hasScriptExtension = (path: string): boolean => isTypeScript(path) || isJavaScript(path)

/** The lookup type for an importer. Hosts that bundle types load declaration files as modules. */
export const lookupTypeOf = (importer: string): 'declaration' | undefined =>
  isDeclaration(importer) ? 'declaration' : undefined
