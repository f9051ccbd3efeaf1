import { isAbsolute, withForwardSlashes } from '../../core/paths.ts'
import { splitAt } from '../../core/specifier.ts'

/** `?raw`, `?worker&inline`, `?vue&type=style` */
const OTHER_THAN_SCRIPT = /[?&](?:raw|url|inline|worker|sharedworker|commonjs-[\w-]+|vue|svelte|astro)\b/

/** The file behind an id, unless the id is virtual or its query asks for something other than the script. */
export function fileOf(id: string): string | undefined {
  const [file, query] = splitAt(id, '?')
  return isAbsolute(withForwardSlashes(file)) && !OTHER_THAN_SCRIPT.test(query) ? file : undefined
}
