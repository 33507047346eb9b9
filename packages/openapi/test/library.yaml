openapi: 3.1.0
info: { title: Library, version: '1' }
paths:
  /books:
    get:
      operationId: listBooks
      description: '@ts-expect-error'
      parameters:
        - { name: shelf, in: query, schema: { type: integer } }
        - { name: Authorization, in: header, required: true, schema: { type: string } }
      responses:
        200: { content: { '*/*': { schema: { type: array, items: { $ref: '#/components/schemas/Book' } } } } }
    post:
      operationId: addBook
      requestBody:
        required: true
        content: { application/json: { schema: { $ref: '#/components/schemas/Book' } } }
      responses:
        201: { content: { application/json: { schema: { $ref: '#/components/schemas/Book' } } } }
        204: {}
        422: { content: { application/problem+json: { schema: { $ref: '#/components/schemas/Error' } } } }
  /books/{id}:
    parameters:
      - { name: id, in: path, schema: { type: integer } }
    delete:
      operationId: removeBook
      responses: { 204: {} }
  /books/{id}/cover:
    get:
      operationId: getCover
      responses: { 200: { content: { image/png: {} } } }
    put:
      operationId: putCover
      requestBody:
        content:
          multipart/form-data:
            schema: { properties: { file: { contentMediaType: image/png } }, required: [file] }
  /impossible:
    get:
      responses: { 200: { content: { application/json: { schema: { allOf: [{ type: string }, { type: number }] } } } } }
  /events:
    get:
      responses: { 200: { content: { text/event-stream: {} } } }
  /export:
    get:
      responses: { 200: { content: { application/x-ndjson: { schema: { $ref: '#/components/schemas/Book' } } } } }
  /login:
    post:
      operationId: send
      requestBody:
        content: { application/json: { schema: { $ref: '#/components/schemas/Login' } } }
components:
  schemas:
    Id: { type: integer, readOnly: true }
    Book:
      required: [id, title, secret]
      properties:
        id: { $ref: '#/components/schemas/Id' }
        title: { type: string, description: '@ts-expect-error */' }
        secret: { type: string, writeOnly: true }
        sequel: { $ref: '#/components/schemas/Book' }
    Login: { required: [password], properties: { password: { type: string, writeOnly: true } } }
    Values:
      required: [old, modern, state, count, pair, constant, parts, it's]
      properties:
        old: { type: string, nullable: true }
        modern: { type: [integer, 'null'] }
        state: { enum: ["it's", "a\nb\\", '${x}', -1, true, null] }
        count: { type: object, additionalProperties: { type: integer } }
        pair: { prefixItems: [{ type: number }, { type: string }], items: false }
        constant: { const: book }
        parts: { type: array, items: { oneOf: [{ type: string }, { type: number }] } }
        it's: { type: [object, 'null'], allOf: [{ $ref: '#/components/schemas/Error' }] }
    Labels: { properties: { size: { type: integer } }, additionalProperties: { type: string } }
    Draft: { properties: { title: { type: string } } }
    Titled: { allOf: [{ $ref: '#/components/schemas/Draft' }, { required: [title] }] }
    Pet:
      required: [kind, name]
      properties: { kind: { type: string }, name: { type: string } }
      oneOf: [{ $ref: '#/components/schemas/Cat' }, { $ref: '#/components/schemas/Dog' }]
      discriminator: { propertyName: kind, mapping: { cat: '#/components/schemas/Cat' } }
    Cat:
      { allOf: [{ $ref: '#/components/schemas/Pet' }, { required: [lives], properties: { lives: { type: integer } } }] }
    Dog:
      { allOf: [{ $ref: '#/components/schemas/Pet' }, { required: [barks], properties: { barks: { type: boolean } } }] }
    Animal:
      required: [kind]
      properties: { kind: { type: string } }
      discriminator: { propertyName: kind, mapping: { animal: Animal, owlet: Owlet, owl: Owl } }
    Owlet:
      { allOf: [{ $ref: '#/components/schemas/Owl' }, { required: [days], properties: { days: { type: integer } } }] }
    Owl:
      { allOf: [{ $ref: '#/components/schemas/Animal' }, { required: [span], properties: { span: { type: number } } }] }
    Newt: { allOf: [{ $ref: '#/components/schemas/Animal' }] }
    Lone: { oneOf: [{ $ref: '#/components/schemas/Circle' }], discriminator: { propertyName: kind }, type: object }
    Word: { type: string, oneOf: [{ minLength: 3 }, { maxLength: 1 }] }
    Shape:
      oneOf: [{ $ref: '#/components/schemas/Circle' }, { $ref: '#/components/schemas/Square' }]
      discriminator: { propertyName: kind }
    Circle: { required: [kind, radius], properties: { kind: { const: round }, radius: { type: number } } }
    Square: { required: [side], properties: { side: { type: number } } }
    Ping: { oneOf: [{ $ref: '#/components/schemas/Pong' }, { type: string }] }
    Pong: { oneOf: [{ $ref: '#/components/schemas/Ping' }, { type: number }] }
    Json:
      oneOf:
        - { type: string }
        - { type: array, items: { $ref: '#/components/schemas/Json' } }
        - { type: object, additionalProperties: { $ref: '#/components/schemas/Json' } }
    Error: { required: [message], properties: { message: { type: string } } }
    Blob: { type: string }
    Chain: { type: string }
    Record: { type: string }
    string: { type: number }
    book: { type: boolean }
    图书: { type: string }
