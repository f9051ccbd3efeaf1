// The project around a linted file. An editor keeps the linter running, so it follows changes on disk.
import type { Start } from '../cli/migrate/plain-node.ts'
import type { Surroundings } from '../cli/migrate/surroundings.ts'
import type { Path } from '../common/paths.ts'
import { Judge } from '../cli/check/judge.ts'
import { surroundingsOf } from '../cli/migrate/surroundings.ts'
import { unlessBroken } from '../common/errors.ts'
import { memo } from '../common/memo.ts'
import { ancestors, childOf, contains, dirname, toNative } from '../common/paths.ts'
import { CONFIG_NAMES, Engine } from '../core/index.ts'
import { TimeBudget } from '../host/time-budget.ts'
import { Gitignore } from '../project/gitignore.ts'
import { ProjectIndex } from '../project/project-index.ts'
import { COMPONENT_EXTENSIONS, Workspace } from '../project/workspace.ts'

const { existsSync } = process.getBuiltinModule('node:fs')

/** After this pause, in milliseconds, someone may have edited the project. A run over many files never pauses. */
const PAUSE = 500

/** What is read from the whole project. That is slow, so it happens only when a rule is about to report. */
interface Survey {
  index: ProjectIndex
  judge: Judge
  surroundings: Surroundings
}

export class LintedProject implements Surroundings {
  workspace: Workspace
  private engines = new Set<Engine>()
  private survey: Survey | undefined
  private readonly budget = new TimeBudget(250, 0.002)

  constructor(private readonly root: Path) {
    this.workspace = this.createWorkspace()
  }

  get gitignore(): Gitignore {
    return this.fromSurvey(({ surroundings }) => surroundings.gitignore)
  }

  startOf(file: Path): Start | undefined {
    return this.fromSurvey(({ surroundings }) => surroundings.startOf(file))
  }

  engineFor(file: Path): Engine {
    this.engines.add(this.workspace.engine)
    const engine = this.workspace.engineFor(file)
    this.engines.add(engine)
    return engine
  }

  fromSurvey<Result>(read: (survey: Survey) => Result): Result {
    return this.budget.charge(() => {
      if (!this.survey) {
        const index = new ProjectIndex(this.workspace)
        this.survey = { index, judge: new Judge(index), surroundings: surroundingsOf(index) }
      }
      return read(this.survey)
    })
  }

  /** Checks the disk for changes: after a pause, and otherwise as often as the time budget allows. */
  catchUp(): void {
    const hasTime = this.budget.hasTime()
    const hasPaused = this.budget.endPause() > PAUSE
    if (!hasTime && !hasPaused) return
    const changes = this.budget.charge(() => [...this.engines].map(engine => engine.refresh()))
    const hasChanged = changes.some(change => change !== 'none')
    if (hasChanged) {
      this.workspace = this.createWorkspace()
      this.engines = new Set()
    }
    // The survey also depends on the text of sources, which no engine follows.
    if (hasChanged || hasTime) this.survey = undefined
  }

  private createWorkspace(): Workspace {
    return new Workspace({ root: toNative(this.root), fallbackExtensions: COMPONENT_EXTENSIONS })
  }
}

const roots = new Map<Path, Path>()
const projects = new Map<Path, LintedProject>()

export function projectOf(file: Path): LintedProject {
  const root = memo(roots, dirname(file), () => rootAbove(dirname(file)))
  return memo(projects, root, () => new LintedProject(root))
}

const holds = (folder: Path, name: string): boolean => existsSync(toNative(childOf(folder, name)))

/**
 * The folder in which a user would run `migrate`, wherever the linter runs: the topmost package of the repository.
 * Outside a repository it is the root of the workspace, or else the nearest package or config.
 */
function rootAbove(folder: Path): Path {
  const above = [...ancestors(folder)].filter(path => holds(path, '.'))
  const repository = above.find(path => holds(path, '.git'))
  const packages = above.filter(path => holds(path, 'package.json'))
  const { engine } = new Workspace({ root: toNative(above[0]) })
  const isRoot = (path: Path): boolean =>
    repository
      ? contains(repository, path)
      : holds(path, 'pnpm-workspace.yaml') ||
        Boolean(unlessBroken(() => engine.packages.manifest(path)?.data.workspaces))
  const withConfig = above.find(path => CONFIG_NAMES.some(name => holds(path, name)))
  return packages.findLast(isRoot) ?? packages[0] ?? withConfig ?? above[0]
}
