import { modulize } from '@maxios/core'

const request = modulize()

export default defineEventHandler(async () => {
  await request.get('/books/count', {}, { public: true })
  return await request.get('/visitor')
})
