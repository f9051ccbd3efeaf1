import { expect, test } from 'vitest'
import { npmPackage, tsconfig } from '../../support/project.js'
import { reportsFor } from './support.js'

test('an alias in sb.mock is an error, and the fix is the whole relative path', () => {
  const reports = reportsFor({
    'tsconfig.json': tsconfig({ paths: { '@/*': ['./src/*'] } }),
    'src/user.ts': '',
    ...npmPackage('uuid', 'node_modules/uuid'),
    '.storybook/preview.ts': [
      `import { sb } from 'storybook/test'`,
      `sb.mock(import('@/user'), { spy: true })`,
      `sb.mock('@/user.ts')`,
      `sb.mock(import('../src/user.ts'))`,
      `sb.mock(import('uuid'))`,
      `// sb.mock('@/user')`,
    ].join('\n'),
  })
  const found = reports.map(({ code, severity, line, fix }) => [code, severity, line, fix])
  expect(found).toEqual([2, 3].map(line => ['unsupported-alias', 'error', line, 'Write "../src/user.ts" instead.']))
})
