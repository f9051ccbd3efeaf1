import type { Warning } from '../../common/errors.ts'
import type { JsonPath } from '../../common/json.ts'
import type { Path } from '../../common/paths.ts'
import type { Rule } from '../types.ts'
import type { FileLists, IncludeTest } from './include.ts'
import type { Declared, Layers } from './layers.ts'
import { isObject } from '../../common/json.ts'
import { memo } from '../../common/memo.ts'
import {
  basename,
  dirname,
  join,
  resolveFrom,
  withForwardSlashes,
  withoutSlash,
  withSlash,
} from '../../common/paths.ts'
import { hasManyStars, PatternTable } from '../../common/patterns.ts'
import { hasScriptExtension, isJavaScript, isTypeScript } from '../../common/scripts.ts'
import { createIncludeTest } from './include.ts'

export interface PathsTarget {
  /** The folder that the pattern starts from. It is separate, because a folder's name may contain a `*`. */
  base: Path
  pattern: string
  namesExtension: boolean
  /** For the usual pattern `folder/*`, that folder with a trailing slash. */
  prefix: Path | undefined
}

export interface PathsEntry {
  rule: Rule
  targets: PathsTarget[]
}

const CONFIG_DIR = '${configDir}'

/** The character that bytes decode to if they are not UTF-8. */
const REPLACEMENT_CHARACTER = '\uFFFD'

/** A tsconfig or jsconfig with `extends` applied and its rules compiled. All paths are absolute. */
export class Config {
  readonly folder: Path
  readonly paths: PathsEntry[]
  readonly table = new PatternTable<PathsEntry>()
  readonly baseUrl: Path | undefined
  readonly rootDirs: Path[]
  readonly moduleSuffixes: string[] | undefined
  readonly customConditions: string[]
  readonly outDir: Path | undefined
  readonly declarationDir: Path | undefined
  readonly lists: FileLists
  /** Whether `files`, `include` and `exclude` select a file, whatever its extension. */
  readonly includes: (file: Path) => boolean
  readonly treatsAlike: IncludeTest['treatsAlike']
  private readonly rules = new Map<string, Rule>()

  constructor(
    readonly path: Path,
    readonly layers: Layers,
    ignoresCase: boolean,
    private readonly warn: (warning: Warning) => void,
  ) {
    this.folder = dirname(path)
    this.baseUrl = this.pathOption('baseUrl')
    this.outDir = this.pathOption('outDir')
    this.declarationDir = this.pathOption('declarationDir')
    this.rootDirs = this.pathList(layers.compilerOptions.get('rootDirs'), ['compilerOptions', 'rootDirs']) ?? []
    const suffixes = this.textOption('moduleSuffixes')
    this.moduleSuffixes = suffixes?.some(Boolean) ? suffixes : undefined
    this.customConditions = this.textOption('customConditions') ?? []
    this.paths = this.compilePaths()
    for (const entry of this.paths) this.table.add(entry.rule.key, entry)

    this.lists = this.fileLists()
    const test = createIncludeTest(this.lists, ignoresCase)
    this.includes = test.includes
    this.treatsAlike = test.treatsAlike
  }

  get declaresAliases(): boolean {
    return this.paths.length > 0 || this.baseUrl !== undefined || this.affectsRelativeImports
  }

  get affectsRelativeImports(): boolean {
    return this.rootDirs.length > 1 || this.moduleSuffixes !== undefined
  }

  /** Whether TypeScript itself reads this kind of file under this config. */
  counts(file: Path): boolean {
    return isTypeScript(file) || (isJavaScript(file) && this.allowsJs())
  }

  option(name: string): unknown {
    return this.layers.compilerOptions.get(name)?.value ?? undefined
  }

  pathOption(name: string): Path | undefined {
    const declared = this.layers.compilerOptions.get(name)
    if (declared?.value == null) return undefined
    if (typeof declared.value === 'string') return this.absolute(declared.value, declared.folder)
    return this.ignore(declared, ['compilerOptions', name], `"${name}" must be a path`)
  }

  /** The rule that a whole compiler option stands for. */
  ruleOf(name: 'baseUrl' | 'rootDirs' | 'moduleSuffixes'): Rule {
    return memo(this.rules, name, () => {
      const { value, json } = this.layers.compilerOptions.get(name)!
      const targets = [value].flat() as string[]
      return { source: name, key: '*', targets, locate: () => json.locate(['compilerOptions', name]) }
    })
  }

  private allowsJs(): boolean {
    const byDefault = basename(this.path) === 'jsconfig.json' || this.option('checkJs')
    return Boolean(this.option('allowJs') ?? byDefault)
  }

  /** The file lists, with TypeScript's defaults: everything in the config's folder, except its output. */
  private fileLists(): FileLists {
    const list = (name: string): Path[] | undefined => this.pathList(this.layers.lists.get(name), [name])
    const files = list('files')
    return {
      files: files ?? [],
      include: list('include') ?? (files ? [] : [join(this.folder, '**/*')]),
      exclude: list('exclude') ?? [this.outDir, this.declarationDir].filter(folder => folder !== undefined),
    }
  }

  /**
   * Finds where a path starts. A relative path starts at `from`, and `${configDir}` at this config's folder, even in a
   * base config.
   */
  private anchor(written: string, from: Path): { base: Path; rest: string } {
    if (!written.startsWith(CONFIG_DIR)) return { base: from, rest: written }
    return { base: this.folder, rest: `./${written.slice(CONFIG_DIR.length)}` }
  }

  private absolute(written: string, from: Path): Path {
    const { base, rest } = this.anchor(written, from)
    return withoutSlash(resolveFrom(base, rest))
  }

  private textOption(name: string): string[] | undefined {
    return this.textList(this.layers.compilerOptions.get(name), ['compilerOptions', name])
  }

  private pathList(declared: Declared | undefined, at: JsonPath): Path[] | undefined {
    return this.textList(declared, at)?.map(written => this.absolute(written, declared!.folder))
  }

  private textList(declared: Declared | undefined, at: JsonPath): string[] | undefined {
    if (declared?.value == null) return undefined
    if (!Array.isArray(declared.value)) return this.ignore(declared, at, `"${at.at(-1)}" must be a list of strings`)
    const texts: string[] = []
    declared.value.forEach((item: unknown, index) => {
      if (typeof item === 'string') texts.push(item)
      else this.ignore(declared, [...at, index], `An item of "${at.at(-1)}" is not a string`)
    })
    return texts
  }

  private compilePaths(): PathsEntry[] {
    const declared = this.layers.compilerOptions.get('paths')
    if (declared?.value == null) return []
    if (isObject(declared.value))
      return Object.entries(declared.value).flatMap(([key, value]) => this.compileEntry(declared, key, value) ?? [])
    this.ignore(declared, ['compilerOptions', 'paths'], '"paths" must be an object')
    return []
  }

  private compileEntry(declared: Declared, key: string, value: unknown): PathsEntry | undefined {
    const at = ['compilerOptions', 'paths', key]
    if (key.includes(REPLACEMENT_CHARACTER))
      this.ignore(declared, at, `The file is not saved as UTF-8, which garbles the key ${JSON.stringify(key)}`)
    if (hasManyStars(key)) return this.ignore(declared, at, `The key ${JSON.stringify(key)} has more than one "*"`)
    if (!Array.isArray(value) || !value.length)
      this.ignore(declared, at, `${JSON.stringify(key)} must map to a list of one or more paths, such as ["./src/*"]`)
    // A key with an empty list still matches, and so hides the less specific ones.
    if (!Array.isArray(value)) return undefined

    const written: string[] = []
    value.forEach((target: unknown, index) => {
      if (typeof target === 'string' && !hasManyStars(target)) written.push(target)
      else {
        const cause = `The target ${JSON.stringify(target)} of ${JSON.stringify(key)} is not a path with at most one "*"`
        this.ignore(declared, [...at, index], cause)
      }
    })
    return {
      rule: { source: 'paths', key, targets: written, locate: () => declared.json.locate(at) },
      targets: written.map(target => this.compileTarget(target, this.baseUrl ?? declared.folder)),
    }
  }

  private compileTarget(written: string, from: Path): PathsTarget {
    const { base, rest } = this.anchor(written, from)
    const pattern = withForwardSlashes(rest)
    const isWholeFolder = pattern === '*' || pattern.endsWith('/*')
    const prefix = isWholeFolder ? withSlash(resolveFrom(base, pattern.slice(0, -1))) : undefined
    return { base, pattern, prefix, namesExtension: !isWholeFolder && hasScriptExtension(pattern) }
  }

  private ignore({ json }: Declared, at: JsonPath, cause: string): undefined {
    this.warn({ code: 'invalid-pattern', ...json.locate(at), message: `${cause}, so it is ignored.` })
  }
}
