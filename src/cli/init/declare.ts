// Where an alias is written down: `paths` of the configs that its importers have, or else our `alias` option.
import type { JsonPath } from '../../core/disk/json.ts'
import type { System } from '../../core/disk/system.ts'
import type { Engine } from '../../core/engine.ts'
import type { Config } from '../../core/tsconfig/config.ts'
import type { TextFile } from '../../edit/text-file.ts'
import type { Package } from './package.ts'
import type { Mapping, Survey } from './survey.ts'
import fs from 'node:fs'
import path from 'node:path'
import { NAME } from '../../core/diagnostics/errors.ts'
import { memo } from '../../core/memo.ts'
import { contains, dirname, join, relative } from '../../core/paths.ts'
import { ANY } from '../../core/sources/patterns.ts'
import { setJson } from '../../edit/json.ts'
import { readTextFile, toTextFile } from '../../edit/text-file.ts'
import { overlay } from '../project/overlay.ts'
import { Workspace } from '../project/workspace.ts'
import { declaredOutcome } from './outcome.ts'
import { specifierFor } from './survey.ts'

export interface Declaration {
  file: string
  at: JsonPath
  value: string | string[]
}

/** The declarations that a plan adds, and the project as it would be with them. */
export class Declarations {
  readonly all: Declaration[] = []
  /** By path, in the core's spelling. */
  readonly files = new Map<string, TextFile>()
  private readonly engines = new Map<Package, Engine>()

  engineOf(owner: Package): Engine {
    if (!this.files.size) return owner.engine
    return memo(this.engines, owner, () => new Workspace({ ...owner.workspace.options, system: this.system() }).engine)
  }

  /** Whether anything had to be added. */
  declare(survey: Survey, mapping: Mapping, asOption: boolean): boolean {
    const { owner } = survey
    const own = survey
      .usesOf(mapping)
      .map(use => use.importer)
      .filter(file => contains(owner.folder, file))
    const configOf = (file: string): unknown => owner.engine.importer(file).scope.owner?.config
    // A catch-all matches what any file imports, such as the packages of a config.
    const others = mapping.pattern === '*' ? [] : new Map(own.map(file => [configOf(file), file])).values()
    const count = this.all.length
    for (const importer of [owner.importer, ...others]) {
      const engine = this.engineOf(owner)
      if (isServed(engine, mapping, importer)) continue
      const home = asOption ? undefined : pathsHome(owner, engine, importer)
      if (home)
        this.add(owner, {
          file: home.file,
          at: ['compilerOptions', 'paths', mapping.pattern],
          value: written(mapping, home.base),
        })
      else this.addOption(owner, mapping)
    }
    return this.all.length > count
  }

  private addOption(owner: Package, mapping: Mapping): void {
    const { settings } = owner.engine.project
    // A list cannot be added to without a thought for its order.
    if (Array.isArray(settings.options.alias)) return
    const key = mapping.pattern.includes('*') ? mapping.pattern : `${mapping.pattern}$`
    const targets = written(mapping, settings.options.alias ? settings.baseOf('alias') : settings.root)
    this.add(owner, {
      file: owner.manifestPath,
      at: [NAME, 'alias', key],
      value: targets.length > 1 ? targets : targets[0],
    })
  }

  private add({ workspace }: Package, declaration: Declaration): void {
    const native = workspace.disk.native(declaration.file)
    const read = (): TextFile => (fs.existsSync(native) ? readTextFile(native) : emptyFile(native))
    this.all.push(declaration)
    this.files.set(declaration.file, withDeclaration(this.files.get(declaration.file) ?? read(), declaration))
    this.engines.clear()
  }

  private system(): System {
    const files = [...this.files.values()]
    const added = new Map(files.filter(file => !fs.existsSync(file.path)).map(file => [file.path, file.bytes]))
    const disk = overlay(files.filter(file => !added.has(file.path)))
    const kind = { isFile: () => true, isDirectory: () => false }
    const addedIn = (folder: string): string[] => [...added.keys()].filter(file => path.dirname(file) === folder)
    return {
      ...disk,
      list: folder => [...disk.list(folder), ...addedIn(folder).map(file => ({ ...kind, name: path.basename(file) }))],
      stat: file => (added.has(file) ? { ...kind, size: added.get(file)!.length } : disk.stat(file)),
      read: file => added.get(file) ?? disk.read(file),
      realpath: file => (added.has(file) ? file : disk.realpath(file)),
    }
  }
}

export const emptyFile = (native: string): TextFile => toTextFile(native, Buffer.alloc(0))

export const withDeclaration = (file: TextFile, { at, value }: Declaration): TextFile => setJson(file, at, value)

/** Whether the declarations lead there already. A key that leads elsewhere is never overwritten, so it counts too. */
function isServed(engine: Engine, { pattern, targets }: Mapping, importer: string): boolean {
  const text = specifierFor(pattern)
  const matches = engine.matches(text, importer)
  if (matches.some(({ rule }) => rule.key === pattern && rule.source !== 'baseUrl')) return true
  const paths = matches[0]?.targets.map(target => target.kind === 'path' && target.path)
  const file = declaredOutcome(engine, { text, importer })?.file
  const isSameFile = file !== undefined && file === engine.project.probe.find({ kind: 'path', path: targets[0] })
  return isSameFile || paths?.join('\n') === targets.join('\n')
}

/** The file whose `paths` serve an importer, and the folder that they start from. It must be the package's own. */
function pathsHome(owner: Package, engine: Engine, importer: string): { file: string; base: string } | undefined {
  const { owners, settings } = engine.project
  if (settings.options.tsconfig === false) return undefined
  const config = engine.importer(importer).scope.owner?.config ?? owners.nearestTo(dirname(importer))
  if (!config) return { file: join(owner.folder, 'jsconfig.json'), base: owner.folder }
  const file = declaringFile(engine, config)
  const isOwn = owner.files.includes(file) || !fs.existsSync(engine.disk.native(file))
  // `.nuxt/tsconfig.json` and the like are generated, and would lose the key.
  const isGenerated = owner.nameOf(file).startsWith('.')
  return isOwn && !isGenerated ? { file, base: config.baseUrl ?? dirname(file) } : undefined
}

/** `paths` of its own would hide those that a config inherits. */
function declaringFile({ disk }: Engine, config: Config): string {
  const declared = config.layers.compilerOptions.get('paths')
  return declared?.value ? disk.inner(declared.json.file) : config.path
}

const written = ({ targets }: Mapping, base: string): string[] =>
  targets.map(target => relative(base, target).replace(ANY, '*'))
