export { viteFinal, webpackFinal } from './tools/storybook.ts'
