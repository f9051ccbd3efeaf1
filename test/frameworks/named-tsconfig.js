// tsup and tsdown pass the default tsconfig.json to their bundler. That must not count as naming it.
import { expect } from 'vitest'
import { succeed, workspace } from './support.js'

export async function expectOnlyNamedTsconfigCounts(tool, config) {
  const project = workspace({
    [`app/${tool}.config.js`]: config,
    'app/tsconfig.build.json': { compilerOptions: { paths: { '@/*': ['./release/*'] } } },
    'app/src/index.ts': `import { owner } from './admin/index'; console.log(owner)`,
    'app/src/admin/index.ts': `export { owner } from '@/owner'`,
    'app/src/admin/tsconfig.json': { compilerOptions: { paths: { '@/*': ['./*'] } } },
    'app/src/admin/owner.ts': `export const owner = 'owner-is-admin'`,
    'app/release/owner.ts': `export const owner = 'owner-is-release'`,
  })
  await succeed(project, tool)
  expect(await succeed(project, 'node dist/index.cjs')).toContain('owner-is-admin')
  await succeed(project, `${tool} --tsconfig tsconfig.build.json`)
  expect(await succeed(project, 'node dist/index.cjs')).toContain('owner-is-release')
}
