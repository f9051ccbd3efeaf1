// The real builds are in builds/.
import { viteFinal } from 'unplugin-aliases/storybook'
import aliases from 'unplugin-aliases/vite'
import { expect, test } from 'vitest'

test("adds no second plugin where the app's Vite config has one", async () => {
  const config = { plugins: [false, Promise.resolve([aliases()])] }
  expect(await viteFinal(config)).toBe(config)
})

test('a mistyped option of the addon is named', async () => {
  const presetsList = [{ preset: { viteFinal }, options: { aliases: {} } }]
  await expect(viteFinal({}, { presetsList })).rejects.toThrow('Unknown option "aliases"')
})
