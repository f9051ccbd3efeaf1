import type { Ignore } from 'ignore'
import type { Files } from '../common/files.ts'
import type { Path } from '../common/paths.ts'
import ignore from 'ignore'
import { memo } from '../common/memo.ts'
import { ancestors, contains, dirname, join, withSlash } from '../common/paths.ts'

interface Layer {
  prefix: string
  rules: Ignore
}

/** The `.gitignore` files that apply to a folder: its own, those below it, and those above it in its repository. */
export class Gitignore {
  private readonly layers = new Map<string, Layer[]>()
  private top: Path

  constructor(
    private readonly disk: Files,
    root: Path,
  ) {
    const above = [...ancestors(root)]
    const holding = (name: string): Path | undefined =>
      above.find(folder => disk.isFolder(join(folder, name)) || disk.config(join(folder, name)) !== undefined)
    this.top = holding('.git') ?? holding('package.json') ?? root
    // A user who runs a command inside an ignored folder wants that folder to be read.
    if (this.covers(root, true)) {
      this.top = root
      this.layers.clear()
    }
  }

  /** Whether a path is ignored, assuming that its folder is not. */
  matches(path: Path, isFolder: boolean): boolean {
    for (const { prefix, rules } of this.layersOf(dirname(path))) {
      const { ignored, unignored } = rules.test(path.slice(prefix.length) + (isFolder ? '/' : ''))
      if (ignored || unignored) return ignored
    }
    return false
  }

  /** Whether a path is ignored, itself or through a folder above it. */
  covers(path: Path, isFolder: boolean): boolean {
    const belowTop = [...ancestors(path)].filter(step => step !== this.top && contains(this.top, step))
    return belowTop.some(step => this.matches(step, isFolder || step !== path))
  }

  /** The rules that apply in a folder, the nearest first. */
  private layersOf(folder: Path): Layer[] {
    return memo(this.layers, folder, () => {
      if (!contains(this.top, folder)) return []
      const inherited = folder === this.top ? [] : this.layersOf(dirname(folder))
      const names = folder === this.top ? ['.git/info/exclude', '.gitignore'] : ['.gitignore']
      const texts = names.flatMap(name => this.disk.config(join(folder, name)) ?? [])
      if (!texts.length) return inherited
      const rules = ignore({ ignorecase: this.disk.ignoresCase, allowRelativePaths: true }).add(texts.join('\n'))
      return [{ prefix: withSlash(folder), rules }, ...inherited]
    })
  }
}
