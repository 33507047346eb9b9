import { readFileSync } from 'node:fs'
import { globalConfig } from '@maxios/core'
import { load } from 'js-yaml'
import { expect, test } from 'vitest'
import { connect } from './support'
import { bodyOf, BYTES, bytesOf, download } from './wire'

const documentOf = (name: string) =>
  load(readFileSync(new URL(`frameworks/${name}.yaml`, import.meta.url), 'utf8')) as object

test('Spring', async () => {
  const { api, server, last } = await connect(documentOf('springdoc'))
  const page = () =>
    api.page({ params: { pageable: { page: 2, sort: ['title,asc', 'id,desc'] } } }, {}, { cache: true })
  expect(await page()).toEqual({ url: '/api/book/page?page=2&sort=title%2Casc&sort=id%2Cdesc' })
  await api.update({ data: { id: 7 } })
  await page()
  expect(server.to('/api/book/page')).toHaveLength(2)

  await api.uploadCover({ data: { file: new File(['pixels'], 'cover.png') } })
  expect(await bodyOf(last())).toEqual(['file=<pixels>'])

  server.reply = () => download('application/octet-stream')
  expect(await bytesOf(await api.export_())).toEqual(BYTES)
})

test('an int64 is rounded, unless transformResponse keeps it as text', async () => {
  const id = '9007199254740993'
  const { api, server } = await connect(documentOf('springdoc'), () => ({ raw: `{"totalElements":${id}}` }))
  expect(await api.page()).toEqual({ totalElements: 2 ** 53 })
  globalConfig({ baseURL: server.origin, transformResponse: (body) => JSON.parse(body.replace(/\d{16,}/g, '"$&"')) })
  expect(await api.page()).toEqual({ totalElements: id })
})

test('Django REST framework', async () => {
  const { api, server, last } = await connect(documentOf('drf-spectacular'))
  const listMembers = () => api.membersList({}, {}, { cache: true })
  await listMembers()

  const data = { photo: null, plan: null, branches: [], address: { city: 'Oslo' } }
  await api.membersPartialUpdate({ pathParams: { id: 7 }, data })
  expect([last().url, await bodyOf(last())]).toEqual(['/api/members/7/', data])
  await listMembers()
  expect(server.to('/api/members/')).toHaveLength(2)

  const photo = new File(['pixels'], 'me.png')
  await api.membersPartialUpdate({
    pathParams: { id: 7 },
    data: { photo, plan: api.PlanEnum.family, branches: [1, 2] },
  })
  expect(await bodyOf(last())).toEqual(['photo=<pixels>', 'plan=family', 'branches=1', 'branches=2'])
})

test('FastAPI', async () => {
  const { api, server } = await connect(documentOf('fastapi'), undefined, '--names', 'short')
  expect(await api.health()).toEqual({ url: '/health' })

  server.reply = () => download()
  expect(await bytesOf(await api.readReceipt({ pathParams: { loan_id: 7 } }))).toEqual(BYTES)
  expect(await bytesOf(await api.downloadBackup({}, { responseType: 'blob' }))).toEqual(BYTES)

  const body = { detail: [{ loc: ['path', 'loan_id'] }] }
  server.reply = () => ({ status: 422, body })
  await expect(api.readReceipt({ pathParams: { loan_id: 0 } })).rejects.toMatchObject({ response: { data: body } })
})
