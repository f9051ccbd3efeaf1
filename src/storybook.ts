export { viteFinal, webpackFinal } from './frameworks/storybook/preset.ts'
