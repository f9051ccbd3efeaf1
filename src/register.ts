import { register } from './tools/node/register.ts'

register()
