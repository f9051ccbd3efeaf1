import type { ResolvedConfig } from 'vite'
import type { HostConfig } from '../../core/index.ts'
import { tsconfigIn } from '../rolldown/tsconfig.ts'
import { namedTsconfig } from '../shared/named-tsconfig.ts'

/** The config that Vite's `tsconfig` option names. In a build, Rolldown's option counts too. */
export function tsconfigOf({ root, tsconfig, command, build }: Partial<ResolvedConfig>): HostConfig | undefined {
  const ofRolldown = command === 'build' ? tsconfigIn(build?.rolldownOptions) : undefined
  return namedTsconfig('tsconfig', tsconfig ?? ofRolldown, { folder: root, plugins: [] })
}
