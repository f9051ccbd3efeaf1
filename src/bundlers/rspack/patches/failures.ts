import type { Compiler, RspackError } from '@rspack/core'
import { NAME } from '../../../common/errors.ts'

/** Rspack's error message (2.3, crates/rspack_core/src/resolver/mod.rs): `Can't resolve './a' in '/app/src'`. */
const NOT_FOUND = /Can't resolve '(.{0,4096})' in '(.{0,4096})'/

/**
 * Replaces Rspack's "not found" errors with ours. Rspack has no hook for a failed resolution, and throwing in another
 * hook would stop the watcher. If Rspack changes its message, the user sees that message instead.
 */
export class Failures {
  private readonly expected = new Map<string, () => Error>()

  constructor(compiler: Compiler) {
    compiler.hooks.afterCompile.tap(NAME, ({ errors, warnings }) => {
      if (this.expected.size) for (const problems of [errors, warnings]) this.reword(problems)
    })
  }

  expect(request: string, folder: string, failure: () => Error): void {
    this.expected.set(`${request}\0${folder}`, failure)
  }

  private reword(problems: RspackError[]): void {
    for (const [index, { message, module, loc }] of [...problems].entries()) {
      const failure = this.expected.get(NOT_FOUND.exec(message)?.slice(1).join('\0') ?? '')
      if (!failure) continue
      const error = new Error(`Module not found: ${failure().message}`)
      problems.splice(
        index,
        1,
        Object.assign(error, { name: 'ModuleNotFoundError', module, loc, hideStack: true, stack: '' }),
      )
    }
  }
}
