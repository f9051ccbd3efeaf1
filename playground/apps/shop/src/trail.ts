import { labelsFile } from '@playground/ui'
import { file as money } from '@shared/money'
import { file as colors } from '@theme/colors'
import { file as config } from '#config'
import { file as labels } from '@/labels'

// Each module exports its own path, so these rows show where the bundler went.
export const trail = [
  { from: 'apps/shop', alias: '@/labels', file: labels },
  { from: 'packages/ui', alias: '@/labels', file: labelsFile },
  { from: 'apps/shop', alias: '@shared/money', file: money },
  { from: 'apps/shop', alias: '@theme/colors', file: colors },
  { from: 'apps/shop', alias: '#config', file: config },
]
