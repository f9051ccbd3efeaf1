import { expect, test } from 'vitest'
import { assertSupported, OLDEST } from '../../src/common/versions.ts'
import first from '../versions/first/package.json' with { type: 'json' }

const PACKAGES = { Rspack: '@rspack/core', Babel: '@babel/core' }

test.for(Object.entries(OLDEST))('test:versions installs the oldest release of %s that we accept', ([host, oldest]) => {
  expect(first.devDependencies[PACKAGES[host] ?? host.toLowerCase()]).toBe(`${oldest}.0`)
})

test('an older release is refused with the version that is needed', () => {
  expect(() => assertSupported('webpack', '5.48.0')).toThrow('needs webpack 5.49 or later, and this is webpack 5.48.0')
})
