import type { Engine } from '../../core/engine.ts'
import { isAbsolute, withForwardSlashes } from '../../core/paths.ts'

/** `?raw`, `?worker&inline`, `?vue&type=style` */
const OTHER_THAN_SCRIPT = /[?&](?:raw|url|inline|worker|sharedworker|commonjs-[\w-]+|vue|svelte|astro)\b/

/** The file behind an id, unless the id is virtual or its query asks for something other than the script. */
export function fileOf(id: string, { disk }: Engine): string | undefined {
  const [file, query] = disk.splitQuery(id)
  return isAbsolute(withForwardSlashes(file)) && !OTHER_THAN_SCRIPT.test(query) ? file : undefined
}
