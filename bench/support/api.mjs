// The one request that every contender makes, through the same axios and the same in-memory adapter.
import axios from 'axios'

export const recordsOf = (count) =>
  Array.from({ length: count }, (_, id) => ({ id, title: `Book ${id}`, shelf: id % 3 }))

export const server = { hits: 0, body: JSON.stringify({ code: 0, data: recordsOf(10) }) }

axios.defaults.adapter = async (config) => {
  server.hits++
  return { status: 200, statusText: 'OK', headers: { 'content-type': 'application/json' }, data: server.body, config }
}

export const HEADERS = { 'X-App': 'bench', 'X-Module': 'books' }

export function unwrap(response) {
  if (response.data.code !== 0) throw new Error('Refused')
  return response.data.data
}

/** What a team writes by hand for the libraries that take a fetcher. Constant config is passed flat: that is fastest. */
export const fetchBooks = async (shelf, signal) =>
  unwrap(await axios.request({ baseURL: 'http://127.0.0.1/books', headers: HEADERS, params: { shelf }, signal }))

export async function maxiosModel(options) {
  const { createClient } = await import('@maxios/core')
  const client = createClient(
    { baseURL: 'http://127.0.0.1', headers: { 'X-App': 'bench' } },
    { expect: (response) => response.data.code === 0, extractor: (response) => response.data.data },
  )
  const request = client.modulize({ baseURL: '/books', headers: { 'X-Module': 'books' } }, options)
  return { client, request, list: (shelf) => request({ params: { shelf } }) }
}

export async function alovaModel(cacheFor) {
  const [{ createAlova }, { axiosRequestAdapter }] = await Promise.all([
    import('alova'),
    import('@alova/adapter-axios'),
  ])
  const alova = createAlova({
    baseURL: 'http://127.0.0.1',
    // Left alone it would load a second, CommonJS axios, which has no in-memory adapter.
    requestAdapter: axiosRequestAdapter({ axios }),
    cacheFor,
    cacheLogger: false,
    responded: unwrap,
  })
  return (shelf) => alova.Get('/books', { headers: HEADERS, params: { shelf } })
}
