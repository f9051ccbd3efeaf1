// Installed packages and declaration files, which the core leaves to the host. ESLint has no resolver of its own.
import type * as Oxc from 'oxc-resolver'
import { lazy } from '../../core/lazy.ts'
import { memo } from '../../core/memo.ts'
import { DEFAULT_EXTENSIONS } from '../../core/probe.ts'
import { packageNameOf } from '../../core/specifier.ts'

const oxc = lazy<typeof Oxc>('oxc-resolver')

const CODE: Oxc.NapiResolveOptions = {
  extensions: ['.js', ...DEFAULT_EXTENSIONS, '.node'],
  extensionAlias: {
    '.js': ['.js', '.ts', '.tsx'],
    '.jsx': ['.jsx', '.tsx'],
    '.mjs': ['.mjs', '.mts'],
    '.cjs': ['.cjs', '.cts'],
  },
  mainFields: ['module', 'main', 'browser'],
}

const TYPES: Oxc.NapiResolveOptions = {
  extensions: ['.d.ts', '.d.mts', '.d.cts'],
  // As in TypeScript's `tryAddingExtensions`. A name that ends in `.d.ts` has the extension `.ts` too.
  extensionAlias: {
    '.js': ['.d.ts'],
    '.jsx': ['.d.ts'],
    '.ts': ['.d.ts', '.ts'],
    '.tsx': ['.d.ts'],
    '.mjs': ['.d.mts'],
    '.mts': ['.d.mts', '.mts'],
    '.cjs': ['.d.cts'],
    '.cts': ['.d.cts', '.cts'],
  },
  mainFields: ['types', 'typings', 'main'],
}

/** The `@acme/` of `@acme/sdk`, whose types are in `@types/acme__sdk`. */
const SCOPE = /^@([^/]+)\//

let base: Oxc.ResolverFactory | undefined
const resolvers = new Map<string, Oxc.ResolverFactory>()

function resolveWith(
  options: Oxc.NapiResolveOptions,
  conditionNames: string[],
  request: string,
  folder: string,
): string | undefined {
  const resolver = memo(resolvers, `${options === TYPES} ${conditionNames.join()}`, () => {
    // Clones share one cache.
    base ??= new (oxc().ResolverFactory)()
    return base.cloneWithOptions({ ...options, conditionNames })
  })
  return resolver.sync(folder, request).path
}

export function forgetPackages(): void {
  base?.clearCache()
}

/** A linter cannot know where the code will run, so what any usual environment can load counts as found. */
export function findCode(request: string, folder: string, conditions: readonly string[]): string | undefined {
  return (
    resolveWith(CODE, [...conditions], request, folder) ??
    resolveWith(CODE, [...conditions, 'import', 'require', 'module', 'browser'], request, folder)
  )
}

export function findTypes(request: string, folder: string, conditions: readonly string[]): string | undefined {
  const requests = packageNameOf(request) ? [request, `@types/${request.replace(SCOPE, '$1__')}`] : [request]
  return requests.map(name => resolveWith(TYPES, ['types', ...conditions], name, folder)).find(Boolean)
}
