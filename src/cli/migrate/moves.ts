// Plans which entry of package.json `imports` a key of `paths` becomes.
import type { JsonObject } from '../../common/json.ts'
import type { Path } from '../../common/paths.ts'
import type { Config, Engine } from '../../core/index.ts'
import type { Alias, Use } from '../../project/aliases.ts'
import type { Reach } from '../../project/reach.ts'
import type { Reason } from './plan.ts'
import { isObject } from '../../common/json.ts'
import { memo } from '../../common/memo.ts'
import { contains, join } from '../../common/paths.ts'
import { hasScriptExtension, isDeclaration } from '../../common/scripts.ts'
import { hasTrait } from '../../common/versions.ts'
import { moduleResolutionOf, writesJavaScript } from '../../emit/specifiers/file-names.ts'
import { commandsOf, loadsOurHook, readsPaths } from '../../project/scripts.ts'
import { asSubpathTarget, outputForNode, subpathKey, wholeTarget } from '../../project/subpath-entries.ts'
import { absentPart } from '../../project/targets.ts'

export interface Move {
  manifest: Path
  key: string
  value: string | string[]
  /** Whether package.json already has this entry. */
  exists: boolean
  /** The entry's target among the sources, with `ANY` for its `*`. */
  target: Path
  /** Set when the entry names this config's output. */
  builder?: Config
}

/** The imports of one package that use one alias. */
interface Request {
  alias: Alias
  use: Use
  /** The package's folder. */
  folder: Path | undefined
  reached: readonly Reach[]
}

type Output = NonNullable<ReturnType<typeof outputForNode>>

const OLD_RESOLUTIONS = ['node', 'node10', 'classic']

export class Moves {
  private readonly entries = new Map<string, Map<string, unknown>>()

  /** `configs` holds all of the project's configs, including those that only a build uses. */
  constructor(
    private readonly editable: ReadonlySet<Path>,
    private readonly configs: readonly Config[],
  ) {}

  plan({ alias, use, folder, reached }: Request): Move | Reason {
    const { engine, config, targets } = use
    if (!this.editable.has(alias.place.file)) return { cause: 'not-editable' }
    if (alias.rule.key[0] === '*') return { cause: 'catch-all' }
    if (!folder || !this.editable.has(join(folder, 'package.json'))) return { cause: 'no-package' }
    const withKey = this.configsWithKey(engine, alias, config!, folder)
    const outdated = withKey.find(other => !readsImports(engine, other))
    if (outdated) return { cause: 'old-resolution', see: outdated === config ? undefined : { file: outdated.path } }
    // A fallback target that is absent today may be generated later.
    const [path, ...fallbacks] = targets.flatMap(target => target.paths)
    if (fallbacks.length) return { cause: 'fallbacks' }
    const sample = reached.map(({ code, declaration }) => code ?? declaration).find(Boolean)
    const target = path && wholeTarget(engine, path, config, sample)
    if (path && (!contains(folder, path) || engine.isInstalled(path))) return { cause: 'outside-package' }
    if (!target || absentPart(engine, path)) return { cause: 'no-target' }
    if (!contains(folder, target)) return { cause: 'outside-package' }

    const builders = withKey.filter(writesJavaScript)
    const output = builders.length ? outputForNode(engine, target, folder) : undefined
    if (builders.length && !(output && this.servesEveryBuild(engine, output, builders, reached)))
      return { cause: 'output', see: { file: builders.at(-1)!.path } }
    const script = output && scriptThatRunsSources(engine, folder)
    if (script) return { cause: 'runs-sources', see: script }

    // The compiler copies no declaration file to the output, so those need a second target.
    const hasOnlyTypes = reached.some(({ code, declaration }) => declaration && !code)
    const places = output ? [output.path, ...(hasOnlyTypes ? [target] : [])] : [target]
    const written = places.map(place => asSubpathTarget(place, folder))
    const value = written.length > 1 ? written : written[0]
    return { ...this.addEntry(engine, folder, alias.rule.key, target, value), target, builder: output?.config }
  }

  /** The package's configs that declare or inherit the key, and so will lose it. */
  private configsWithKey(engine: Engine, alias: Alias, config: Config, folder: Path): Config[] {
    const hasKey = (other: Config): boolean =>
      other.layers.compilerOptions.get('paths')?.json.file === config.layers.compilerOptions.get('paths')!.json.file
    // A base that is only extended compiles nothing.
    const isBase = (other: Config): boolean => other.path === alias.place.file && other.path !== config.path
    const others = this.configs.filter(
      other => other.path !== config.path && engine.packages.scopeOf(other.folder) === folder,
    )
    return [config, ...others.filter(other => hasKey(other) && !isBase(other))]
  }

  /** Whether one entry names the right file in the output of every build. The compiler copies no assets there. */
  private servesEveryBuild(engine: Engine, { config }: Output, builders: Config[], reached: readonly Reach[]): boolean {
    const hasAssets = reached.some(({ code }) => code && !hasScriptExtension(code) && !code.endsWith('.json'))
    const declared = config.pathOption('rootDir')
    const agree = builders.every(other => other.outDir === config.outDir && other.pathOption('rootDir') === declared)
    if (hasAssets || !agree) return false
    if (declared || config.option('composite')) return true
    // `rootDir` will be set, so it must equal the one that each build has inferred.
    const rootDir = impliedRootDir(engine, config)
    const isCompiled = (file: Path): boolean => config.counts(file) && config.includes(file) && !isDeclaration(file)
    const holdsSources = [...this.editable].every(file => contains(rootDir, file) || !isCompiled(file))
    return holdsSources && builders.every(other => impliedRootDir(engine, other) === rootDir)
  }

  private addEntry(
    engine: Engine,
    folder: Path,
    pathsKey: string,
    target: Path,
    value: Move['value'],
  ): Pick<Move, 'manifest' | 'key' | 'value' | 'exists'> {
    const entries = memo(this.entries, folder, () => {
      const imports = engine.packages.manifest(folder)?.data.imports
      return new Map(Object.entries<JsonObject[string]>(isObject(imports) ? imports : {}))
    })
    const isTaken = (key: string): boolean =>
      entries.has(key) && JSON.stringify(entries.get(key)) !== JSON.stringify(value)
    const key = subpathKey(pathsKey, target, folder, isTaken)
    const exists = entries.has(key)
    entries.set(key, value)
    return { manifest: join(folder, 'package.json'), key, value, exists }
  }
}

export const impliedRootDir = (engine: Engine, config: Config): Path =>
  engine.outputs.sources(config.outDir!, config)[0]

/**
 * Whether TypeScript reads `imports` under this config. The default resolution is `node10` or `classic` in version 5,
 * and `bundler` in 6.
 */
function readsImports(engine: Engine, config: Config): boolean {
  if (config.option('resolvePackageJsonImports') === false) return false
  const resolution = moduleResolutionOf(config)
  if (resolution) return !OLD_RESOLUTIONS.includes(resolution)
  const installed = engine.packages.find('typescript', config.folder)
  // With no compiler installed, only the editor reads a jsconfig.
  if (!installed) return config.path.endsWith('/jsconfig.json')
  return hasTrait('typescriptDefaultsToBundler', String(engine.packages.manifest(installed)?.data.version))
}

/** Finds a script that runs the sources. Once `imports` names the output, it would load the last build instead. */
function scriptThatRunsSources(engine: Engine, folder: Path): Reason['see'] {
  const commands = commandsOf(engine.packages.manifest(folder)!)
  return commands.find(command => readsPaths(command) && !loadsOurHook(command))?.place
}
