import type { Compiler, ResolveOptions } from '@rspack/core'
import type { HostAlias } from '../shared/host-alias.ts'
import type { SubpathFields } from '../shared/subpaths.ts'
import type { ExtensionSettings } from '../webpack/requests.ts'
import type { Resource } from '../webpack/rules.ts'
import { isObject } from '../../common/json.ts'
import { memo } from '../../common/memo.ts'
import { Engine } from '../../core/index.ts'
import { hostAliasesOf, swapsPaths } from '../shared/host-alias.ts'
import { extensionsListedIn } from '../webpack/requests.ts'
import { matchingRules } from '../webpack/rules.ts'

export type DependencyType = 'esm' | 'commonjs'

/** Rspack's resolver as it is set up for one importer. */
export interface HostResolver extends SubpathFields {
  aliases: HostAlias[]
  conditions: string[]
  userExtensions: string[]
  /** The fields of package.json that map files. */
  aliasFields: string[]
  /** A key that is equal for two resolvers that complete a path in the same way. */
  completesLike: string
  /** Whether one of Rspack's aliases could match a relative import. */
  swapsPaths: boolean
  /** Returns the file, `false` if a setting turns it off, or undefined if there is none. */
  resolve: (folder: string, request: string) => string | false | undefined
}

export class HostResolvers {
  private readonly bySettings = new Map<string, Record<DependencyType, HostResolver>>()
  private readonly settingIds = new Map<ResolveOptions, number>()
  private readonly variesByImporter: boolean

  /** `userSettings` is the `resolve` option before Rspack added its defaults. */
  constructor(
    private readonly compiler: Compiler,
    private readonly engine: Engine,
    private readonly userSettings: ExtensionSettings,
  ) {
    this.variesByImporter = setsResolve(compiler.options.module.rules)
  }

  /** The resolvers for an importer. For an entry, `importer` is empty. */
  of(importer: string, query: string): Record<DependencyType, HostResolver> {
    const ofRules =
      this.variesByImporter && importer
        ? resolveSettingsFor(this.compiler.options.module.rules, {
            engine: this.engine,
            path: importer,
            query,
            issuer: '',
          })
        : []
    const ids = ofRules.map(settings => memo(this.settingIds, settings, () => this.settingIds.size))
    return memo(this.bySettings, ids.join(), () => ({
      esm: this.create(ofRules, 'esm'),
      commonjs: this.create(ofRules, 'commonjs'),
    }))
  }

  private create(ofRules: ResolveOptions[], dependencyType: DependencyType): HostResolver {
    const { options, resolverFactory, webpack } = this.compiler
    const { cleverMerge } = webpack.util
    const forType = ({ byDependency, ...settings }: ResolveOptions): ResolveOptions =>
      cleverMerge(settings, byDependency?.[dependencyType] ?? byDependency?.default ?? {}) as ResolveOptions
    const merge = (first: ResolveOptions, second: ResolveOptions): ResolveOptions =>
      cleverMerge(first, second) as ResolveOptions
    const settings = [options.resolve, ...ofRules].map(forType).reduce(merge)
    // As with Rspack's own aliases, a target needs no extension even in a strict ES module.
    const overrides = { ...ofRules.reduce(merge, {}), fullySpecified: false }
    // Early releases of Rspack 1 say "category".
    const request = { ...overrides, dependencyType, dependencyCategory: dependencyType }
    let resolver: ReturnType<typeof resolverFactory.get> | undefined
    const aliases = hostAliasesOf(settings.alias)
    return {
      aliases,
      conditions: settings.conditionNames ?? [],
      importsFields: settings.importsFields,
      exportsFields: settings.exportsFields,
      userExtensions: extensionsListedIn([this.userSettings, ...ofRules], dependencyType),
      aliasFields: (settings.aliasFields ?? []).map(field => [field].flat()[0]),
      completesLike: JSON.stringify([
        settings.extensions,
        settings.mainFiles,
        settings.mainFields,
        settings.aliasFields,
      ]),
      swapsPaths: swapsPaths(aliases),
      resolve(folder, specifier) {
        resolver ??= resolverFactory.get('normal', request)
        try {
          return resolver.resolveSync({}, folder, specifier)
        } catch {
          // Rspack throws when it finds nothing.
          return undefined
        }
      },
    }
  }
}

function setsResolve(rules: unknown): boolean {
  return (
    Array.isArray(rules) &&
    rules.filter(isObject).some(rule => rule.resolve || setsResolve(rule.rules) || setsResolve(rule.oneOf))
  )
}

/** The `resolve` settings of the rules that match an importer, which Rspack does not tell a plugin. Later ones win. */
function resolveSettingsFor(rules: readonly unknown[], importer: Resource): ResolveOptions[] {
  return matchingRules(rules, importer).flatMap(([rule]) => (rule.resolve as ResolveOptions | undefined) ?? [])
}
