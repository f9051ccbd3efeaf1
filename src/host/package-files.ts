// Resolves files inside installed packages. The core leaves that to the host, but ESLint, PostCSS and the command line
// have no resolver.
import type * as Oxc from 'oxc-resolver'
import type { Path } from '../common/paths.ts'
import { lazy } from '../common/lazy.ts'
import { memo } from '../common/memo.ts'
import { toNative, toPath } from '../common/paths.ts'
import { packageNameOf } from '../common/specifier.ts'
import { DEFAULT_EXTENSIONS } from '../core/index.ts'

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

const IN_STYLESHEETS = {
  css: { extensions: ['.css'], mainFields: ['style'], conditionNames: ['style'] },
  sass: { extensions: ['.scss', '.sass'], mainFields: ['sass'], conditionNames: ['sass', 'style'] },
  script: { conditionNames: ['node', 'import'] },
} satisfies Record<string, Oxc.NapiResolveOptions>

/** The `@acme/` of `@acme/sdk`, whose types are in `@types/acme__sdk`. */
const SCOPE = /^@([^/]+)\//

let base: Oxc.ResolverFactory | undefined
const resolvers = new Map<string, Oxc.ResolverFactory>()

function resolveWith(
  options: Oxc.NapiResolveOptions,
  conditionNames: string[],
  request: string,
  folder: Path,
): Path | undefined {
  const resolver = memo(resolvers, `${options === TYPES} ${conditionNames.join()}`, () => {
    // Clones share one cache.
    base ??= new (oxc().ResolverFactory)()
    return base.cloneWithOptions({ ...options, conditionNames })
  })
  return fileFoundBy(resolver, request, folder)
}

function fileFoundBy(resolver: Oxc.ResolverFactory, request: string, folder: Path): Path | undefined {
  const { path } = resolver.sync(toNative(folder), request)
  return path === undefined ? undefined : toPath(path)
}

export function forgetPackages(): void {
  base?.clearCache()
}

/**
 * The code that a request for a package loads. A linter cannot know where the code will run, so any usual environment
 * counts.
 */
export function findPackageCode(request: string, folder: Path, conditions: readonly string[]): Path | undefined {
  return (
    resolveWith(CODE, [...conditions], request, folder) ??
    resolveWith(CODE, [...conditions, 'import', 'require', 'module', 'browser'], request, folder)
  )
}

export function findPackageTypes(request: string, folder: Path, conditions: readonly string[]): Path | undefined {
  const requests = packageNameOf(request) ? [request, `@types/${request.replace(SCOPE, '$1__')}`] : [request]
  return requests.map(name => resolveWith(TYPES, ['types', ...conditions], name, folder)).find(Boolean)
}

/**
 * The real path of a package's file that a stylesheet names. This is rare, so there is no cache that could get stale.
 */
export function findPackageStyle(request: string, folder: Path, as: keyof typeof IN_STYLESHEETS): Path | undefined {
  return fileFoundBy(new (oxc().ResolverFactory)(IN_STYLESHEETS[as]), request, folder)
}
