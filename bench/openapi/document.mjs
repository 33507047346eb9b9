// A made-up API of any size. Each resource has six operations and three schemas, and refers to another resource.
const ref = (name) => ({ $ref: `#/components/schemas/${name}` })
const json = (schema, description = 'The result.') => ({ description, content: { 'application/json': { schema } } })
const text = (description) => ({ type: 'string', description })
const query = (name, schema) => ({ name, in: 'query', description: `Filters by ${name}.`, schema })

function schemasOf(index) {
  const name = `Item${index}`
  return {
    [name]: {
      type: 'object',
      description: `A record of kind ${index}.`,
      required: ['id', 'title'],
      properties: {
        id: { type: 'integer', readOnly: true },
        title: text('What people call it.'),
        note: { ...text('Free text.'), nullable: true },
        state: { type: 'string', enum: ['draft', 'open', 'closed'] },
        labels: { type: 'array', items: text('A label.') },
        size: { type: 'object', properties: { width: { type: 'number' }, height: { type: 'number' } } },
        parent: ref(`Item${index >> 3}`),
      },
    },
    [`${name}Page`]: {
      type: 'object',
      required: ['items'],
      properties: { items: { type: 'array', items: ref(name) }, next: text('The cursor of the next page.') },
    },
    [`${name}Event`]: { allOf: [ref('Event'), { type: 'object', properties: { subject: ref(name) } }] },
  }
}

function pathsOf(index) {
  const name = `Item${index}`
  const operation = (verb, responses, more) => ({
    operationId: `${verb}${name}`,
    summary: `Does "${verb}" for records of kind ${index}.`,
    responses: { ...responses, 400: json(ref('Problem'), 'The request was refused.') },
    ...more,
  })
  const parameters = [{ name: 'id', in: 'path', required: true, schema: { type: 'integer' } }]
  const requestBody = { required: true, ...json(ref(name), 'The new content.') }
  const filters = [query('cursor', { type: 'string' }), query('labels', { type: 'array', items: { type: 'string' } })]
  return {
    [`/kind-${index}-items`]: {
      get: operation('list', { 200: json(ref(`${name}Page`)) }, { parameters: filters }),
      post: operation('add', { 201: json(ref(name)) }, { requestBody }),
    },
    [`/kind-${index}-items/{id}`]: {
      parameters,
      get: operation('get', { 200: json(ref(name)) }),
      put: operation('update', { 200: json(ref(name)) }, { requestBody }),
      delete: operation('remove', { 204: { description: 'It is gone.' } }),
    },
    [`/kind-${index}-items/{id}/events`]: {
      parameters,
      get: operation('trace', { 200: json({ type: 'array', items: ref(`${name}Event`) }) }),
    },
  }
}

export function makeDocument(operations) {
  const indexes = Array.from({ length: operations / 6 }, (_, index) => index)
  const shared = {
    Problem: { type: 'object', properties: { message: text('What went wrong.') } },
    Event: { type: 'object', properties: { at: text('When it happened.') } },
  }
  return {
    openapi: '3.0.3',
    info: { title: 'Records', version: '1' },
    paths: Object.assign({}, ...indexes.map(pathsOf)),
    components: { schemas: Object.assign(shared, ...indexes.map(schemasOf)) },
  }
}
