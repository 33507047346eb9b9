# In the style of springdoc: every response is */*, and every request body JSON, unless the controller says otherwise.
openapi: 3.0.1
info: { title: OpenAPI definition, version: v0 }
paths:
  /api/book/page:
    get:
      tags: [book-controller]
      operationId: page
      parameters:
        - { name: pageable, in: query, required: true, schema: { $ref: '#/components/schemas/Pageable' } }
      responses:
        200: { description: OK, content: { '*/*': { schema: { $ref: '#/components/schemas/PageBook' } } } }
  /api/book/update:
    post:
      tags: [book-controller]
      operationId: update
      requestBody:
        required: true
        content: { application/json: { schema: { $ref: '#/components/schemas/Book' } } }
      responses: { 200: { description: OK } }
  /api/book/cover:
    post:
      tags: [book-controller]
      operationId: uploadCover
      requestBody:
        content:
          application/json:
            schema: { type: object, required: [file], properties: { file: { type: string, format: binary } } }
      responses: { 200: { description: OK } }
  /api/report/export:
    get:
      tags: [report-controller]
      operationId: export
      responses:
        200: { description: OK, content: { '*/*': { schema: { type: string, format: byte } } } }
components:
  schemas:
    Pageable:
      type: object
      properties:
        page: { type: integer, format: int32, minimum: 0 }
        size: { type: integer, format: int32, minimum: 1 }
        sort: { type: array, items: { type: string } }
    Book:
      type: object
      properties: { id: { type: integer, format: int64 }, title: { type: string } }
    PageBook:
      type: object
      properties:
        content: { type: array, items: { $ref: '#/components/schemas/Book' } }
        totalElements: { type: integer, format: int64 }
