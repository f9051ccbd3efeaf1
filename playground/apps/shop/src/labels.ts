export const file = 'apps/shop/src/labels.ts'

export const title = 'The tea shop'
