// What a host tells the stage about one file, and what it gets back.
import type { Path } from '../common/paths.ts'
import type { Syntax } from './syntax.ts'
import { holdsFlow, syntaxBeyond } from './syntax.ts'

export interface Output {
  code: string
  map?: object
  /** Whether no types are left in the code. */
  isJavaScript?: boolean
}

export interface Job {
  code: string
  file: Path
  inputMap?: object
  /** The syntax that the host can still parse after this step. */
  hostParses: Syntax
  /** Whether the user set up JSX in the host. The host then compiles it, whatever the Babel config says. */
  hostOwnsJsx?: boolean
  /** Whether the host runs a file without `import` and `export` as a script, and bundles a `require` in it. */
  hostRunsScripts?: boolean
  /** Whether a TypeScript file still has its types. With `unknown`, only a parse can tell. */
  types: 'written' | 'compiled' | 'unknown'
  /** Runs the host's own compiler, if that has not seen the file yet. */
  compileByHost?: (code: string, keepsJsx: boolean) => Promise<Output>
}

export function unparsedSyntax({ code, file, hostParses, types }: Job): Syntax {
  return syntaxBeyond({ ...hostParses, types: hostParses.types || types === 'compiled' }, code, file)
}

export function isUnparsable(job: Job): boolean {
  const { types, jsx } = unparsedSyntax(job)
  return types || jsx || holdsFlow(job.code, job.file)
}
