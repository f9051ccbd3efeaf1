import fs from 'node:fs'
import { promisify } from 'node:util'
import enhanced from 'enhanced-resolve'
import { expect, test } from 'vitest'
import { require } from '../support/bundlers.js'
import { createProject, markers, tsconfig } from '../support/project.js'

test.for([true, false])('enhanced-resolve completes the target of each package (synchronous: %s)', async isSync => {
  const project = createProject({
    'app/tsconfig.json': tsconfig({ paths: { '@/*': ['./src/*'] } }),
    'kit/tsconfig.json': tsconfig({ paths: { '@/*': ['./lib/*'] } }),
    ...markers('app/src/word.ts', 'app/src/word.js', 'kit/lib/word.vue'),
  })
  const resolver = enhanced.ResolverFactory.createResolver({
    fileSystem: fs,
    useSyncFileSystemCalls: isSync,
    extensions: ['.js', '.ts', '.vue'],
    plugins: [require('unplugin-aliases/enhanced-resolve')({ root: project.root })],
  })
  const resolve = async (folder, name) =>
    project.relative(
      isSync
        ? resolver.resolveSync({}, project.path(folder), name)
        : await promisify(resolver.resolve.bind(resolver))({}, project.path(folder), name, {}),
    )
  expect(await resolve('app/src', '@/word')).toBe('app/src/word.js')
  expect(await resolve('kit/lib', '@/word?raw')).toBe('kit/lib/word.vue?raw')
  await expect(resolve('app/src', '@/absent')).rejects.toThrow('Cannot resolve "@/absent"')
})
