import type { Path } from '../../common/paths.ts'
import type { Engine } from '../../core/index.ts'
import { isAbsolute, withForwardSlashes } from '../../common/paths.ts'

/** `/app/node_modules/kit/index.js`. Hook filters see ids with forward slashes. */
export const INSTALLED_ID = /\/node_modules\//
/** `?raw`, `?worker&inline`, `?vue&type=style` */
const OTHER_THAN_SCRIPT = /[?&](?:raw|url|inline|worker|sharedworker|commonjs-[\w-]+|vue|svelte|astro)\b/

/**
 * The file behind a module id. Returns undefined if the id is virtual, or its query asks for something other than the
 * script.
 */
export function fileOf(id: string, engine: Engine): Path | undefined {
  if (!isAbsolute(withForwardSlashes(id))) return undefined
  const [file, query] = engine.splitId(id)
  return OTHER_THAN_SCRIPT.test(query) ? undefined : file
}
