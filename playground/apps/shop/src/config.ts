export const file = 'apps/shop/src/config.ts'

export const products = [
  { name: 'Sencha', cents: 850 },
  { name: 'Assam', cents: 620 },
  { name: 'Rooibos', cents: 490 },
]
