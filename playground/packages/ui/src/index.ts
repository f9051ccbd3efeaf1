export { Card } from '@/Card'
export { file as labelsFile } from '@/labels'
