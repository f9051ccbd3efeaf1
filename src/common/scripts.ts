/** `a.d.ts`, `a.d.mts`, `a.d.css.ts` */
const DECLARATION = /\.d\.(?:[cm]?ts|[^./]+\.ts)$/
/** `a.ts`, `a.tsx`, `a.mts` */
const TYPESCRIPT = /\.(?:[cm]?ts|tsx)$/
/** `a.js`, `a.jsx`, `a.cjs` */
const JAVASCRIPT = /\.(?:[cm]?js|jsx)$/

export const isDeclaration = (path: string): boolean => path.includes('.d.') && DECLARATION.test(path)

export const isTypeScript = (path: string): boolean => TYPESCRIPT.test(path)

export const isJavaScript = (path: string): boolean => JAVASCRIPT.test(path)

export const hasScriptExtension = (path: string): boolean => isTypeScript(path) || isJavaScript(path)

/** The lookup type for an importer. Hosts that bundle types load declaration files as modules. */
export const lookupTypeOf = (importer: string): 'declaration' | undefined =>
  isDeclaration(importer) ? 'declaration' : undefined
