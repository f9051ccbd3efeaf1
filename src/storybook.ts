export { viteFinal, webpackFinal } from './frameworks/storybook.ts'
