import type { Place, Warning } from '../../common/errors.ts'
import type { Packages } from '../../common/files.ts'
import type { JsonFile, JsonObject } from '../../common/json.ts'
import type { Path } from '../../common/paths.ts'
import type { Disk } from '../disk/disk.ts'
import { AliasError } from '../../common/errors.ts'
import { isObject, parseJson } from '../../common/json.ts'
import { LIMITS } from '../../common/limits.ts'
import { memo } from '../../common/memo.ts'
import { dirname, toNative } from '../../common/paths.ts'
import { findExtended } from './extends.ts'

/** A value, with the file that declares it. Its relative paths start there. */
export interface Declared {
  value: unknown
  json: JsonFile
  folder: Path
}

/** One config file, merged over those that it extends. */
export interface Layers {
  json: JsonFile
  compilerOptions: Map<string, Declared>
  /** `files`, `include` and `exclude`. */
  lists: Map<string, Declared>
}

export class LayerReader {
  private readonly cache = new Map<string, Layers>()

  constructor(
    private readonly disk: Disk,
    private readonly packages: Packages,
    private readonly warn: (warning: Warning) => void,
  ) {}

  /** `chain` holds the files that led here through `extends`. */
  read(path: Path, chain: readonly Path[] = []): Layers {
    return memo(this.cache, path, () => this.parse(this.disk.config(path) ?? '', path, chain))
  }

  parse(text: string, path: Path, chain: readonly Path[] = []): Layers {
    const json = parseJson(text, path)
    const folder = dirname(path)
    const layers: Layers = { json, compilerOptions: new Map(), lists: new Map() }
    for (const base of this.bases(json, [...chain, path])) {
      for (const [name, declared] of base.compilerOptions) layers.compilerOptions.set(name, declared)
      for (const [name, declared] of base.lists) layers.lists.set(name, declared)
    }
    for (const [name, value] of Object.entries(this.ownOptions(json)))
      layers.compilerOptions.set(name, { value, json, folder })
    for (const name of ['files', 'include', 'exclude']) {
      if (json.data[name]) layers.lists.set(name, { value: json.data[name], json, folder })
    }
    return layers
  }

  private ownOptions(json: JsonFile): JsonObject {
    const options = json.data.compilerOptions ?? {}
    if (isObject(options)) return options
    this.warn({
      code: 'invalid-pattern',
      ...json.locate(['compilerOptions']),
      message: '"compilerOptions" must be an object, so it is ignored.',
    })
    return {}
  }

  /** `chain` ends with the file that holds `json`. */
  private bases(json: JsonFile, chain: readonly Path[]): Layers[] {
    const folder = dirname(chain.at(-1)!)
    return [json.data.extends ?? []].flat().flatMap((written: unknown, index) => {
      const place = (): Place => json.locate(['extends', index])
      const base = typeof written === 'string' ? findExtended(written, folder, this.disk, this.packages) : undefined
      if (base) {
        this.assertChainEnds(chain, base, place)
        return this.read(base, chain)
      }
      const message = `"extends" names ${JSON.stringify(written)}, which cannot be found. The rest of the config still counts.`
      this.warn({ code: 'missing-config', ...place(), message })
      return []
    })
  }

  private assertChainEnds(chain: readonly Path[], next: Path, place: () => Place): void {
    const { disk } = this
    const cycleStart = chain.findIndex(path => disk.real(path) === disk.real(next))
    if (cycleStart >= 0) {
      const cycle = [...chain.slice(cycleStart), next].map(path => toNative(path))
      throw new AliasError(`"extends" forms a cycle: ${cycle.join(' -> ')}`, place())
    }
    if (chain.length > LIMITS.chainDepth)
      throw new AliasError(`"extends" is nested deeper than the limit of ${LIMITS.chainDepth} files.`, place())
  }
}
