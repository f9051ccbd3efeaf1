// Nuxt's aliases that are not in the tsconfig that it generates.
import type { Path } from '../../common/paths.ts'
import type { Engine } from '../../core/index.ts'
import type { Reach } from '../../project/reach.ts'
import type { Request } from '../../project/requests.ts'
import { ancestors, contains, dirname, join } from '../../common/paths.ts'
import { fileAt, fileFor } from '../../project/reach.ts'

/** `~/` and `@/` name a layer's sources, and `~~/` and `@@/` its root. The sigils are captured, then the rest. */
const LAYER_ALIAS = /^([~@]{1,2})\/([^?]*)/
/** `srcDir: 'client'`, with the folder captured */
const SOURCE_FOLDER = /\bsrcDir:\s*["'`]([^"'`]+)/

/**
 * Whether the target is one of Nuxt's templates, such as `#build/nuxt.config.mjs`. Most of them exist only in memory.
 */
export const isNuxtTemplate = ({ targets }: Reach): boolean => targets.some(({ path }) => path.includes('/.nuxt/'))

/**
 * Whether the name reaches a file in the importer's own layer. Each folder with a `nuxt.config` is a layer, and has its
 * own `~/` (`LayerAliasingPlugin`, Nuxt 4.4).
 */
export function isInOwnLayer(engine: Engine, { name, type }: Request, importer: Path): boolean {
  const [, sigils, rest] = LAYER_ALIAS.exec(name) ?? []
  const config = sigils && nearestNuxtConfig(engine, importer)
  if (!config) return false
  const root = dirname(config)
  const folder = sigils.length === 2 ? root : sourceFolderOf(engine, config, importer)
  return fileFor(engine, join(folder, rest), type) !== undefined
}

function nearestNuxtConfig(engine: Engine, importer: Path): Path | undefined {
  for (const folder of ancestors(dirname(importer))) {
    const config = fileAt(engine, join(folder, 'nuxt.config'))
    if (config) return config
  }
}

/**
 * A layer's source folder. Nuxt 4 uses `app/` if it exists, and Nuxt 3 the root. The importer's path shows which
 * applies.
 */
function sourceFolderOf({ disk }: Engine, config: Path, importer: Path): Path {
  const root = dirname(config)
  const named = SOURCE_FOLDER.exec(disk.config(config) ?? '')?.[1]
  if (named) return join(root, named)
  const app = join(root, 'app')
  return contains(app, importer) ? app : root
}
