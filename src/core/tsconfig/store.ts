import type { Warning } from '../../common/errors.ts'
import type { Packages } from '../../common/files.ts'
import type { Path } from '../../common/paths.ts'
import type { Disk } from '../disk/disk.ts'
import { AliasError } from '../../common/errors.ts'
import { isObject } from '../../common/json.ts'
import { LIMITS } from '../../common/limits.ts'
import { memo } from '../../common/memo.ts'
import { basename, childOf, dirname, join, resolveFrom, withoutSlash } from '../../common/paths.ts'
import { Config } from './config.ts'
import { findExtended } from './extends.ts'
import { LayerReader } from './layers.ts'

export const CONFIG_NAMES = ['tsconfig.json', 'jsconfig.json']

/** Configs by path, each read when first asked for. */
export class ConfigStore {
  private readonly reader: LayerReader
  private readonly configs = new Map<string, Config | undefined>()
  private readonly byFolder = new Map<string, Config[]>()
  private readonly descendants = new Map<Config, Config[]>()
  private readonly children = new Map<Config, Config[]>()

  constructor(
    private readonly disk: Disk,
    private readonly packages: Packages,
    private readonly warn: (warning: Warning) => void,
  ) {
    this.reader = new LayerReader(disk, packages, warn)
  }

  /** A separate store that does not warn. A config that turns out to matter still gets its warnings from this store. */
  withoutWarnings(): ConfigStore {
    return new ConfigStore(this.disk, this.packages, () => {})
  }

  get(path: Path): Config | undefined {
    return memo(this.configs, path, () => {
      if (this.disk.config(path) === undefined) return undefined
      return new Config(path, this.reader.read(path), this.disk.system.ignoresCase, this.warn)
    })
  }

  /** A config that is in no file. Its relative paths start as if it were at `path`. */
  fromText(path: Path, text: string): Config {
    const layers = this.reader.parse(text, childOf(this.disk.real(dirname(path)), basename(path)))
    return new Config(layers.json.file, layers, this.disk.system.ignoresCase, this.warn)
  }

  /** The config at a path, which is a file or a folder with a `tsconfig.json`. */
  named(written: string, from: Path): Config | undefined {
    const path = withoutSlash(resolveFrom(from, written))
    const file = path.endsWith('.json') ? path : join(path, 'tsconfig.json')
    return this.get(childOf(this.disk.real(dirname(file)), basename(file)))
  }

  in(folder: Path): Config[] {
    return memo(this.byFolder, folder, () => CONFIG_NAMES.flatMap(name => this.get(childOf(folder, name)) ?? []))
  }

  /** Every project that a config references, at any depth, in the order that an editor searches them. */
  referencesOf(config: Config): Config[] {
    return memo(this.descendants, config, () => {
      const seen = new Set([config])
      const visit = (parent: Config, depth: number): void => {
        if (depth > LIMITS.chainDepth)
          throw new AliasError(
            `"references" are nested deeper than the limit of ${LIMITS.chainDepth} files.`,
            parent.layers.json.locate(['references']),
          )
        const unseen = this.childrenOf(parent).filter(child => !seen.has(child))
        for (const child of unseen) seen.add(child)
        for (const child of unseen) visit(child, depth + 1)
      }
      visit(config, 0)
      return [...seen].slice(1)
    })
  }

  basesOf({ layers, folder }: Config): Config[] {
    const names = [layers.json.data.extends].flat().filter(name => typeof name === 'string')
    const paths = names.flatMap(name => findExtended(name, folder, this.disk, this.packages) ?? [])
    return paths.flatMap(path => this.get(path) ?? [])
  }

  private childrenOf(config: Config): Config[] {
    return memo(this.children, config, () => {
      const { json } = config.layers
      return [json.data.references ?? []].flat().flatMap((reference: unknown, index) => {
        const written = isObject(reference) ? reference.path : undefined
        const child = typeof written === 'string' ? this.named(written, config.folder) : undefined
        if (!child)
          this.warn({
            code: 'missing-config',
            ...json.locate(['references', index]),
            message: `The referenced project ${JSON.stringify(written ?? reference)} cannot be found. The rest of the config still counts.`,
          })
        return child ?? []
      })
    })
  }
}
