# In the style of drf-spectacular with COMPONENT_SPLIT_REQUEST: each body is offered in the media type of every parser.
openapi: 3.0.3
info: { title: '', version: 0.0.0 }
paths:
  /api/members/:
    get:
      operationId: members_list
      tags: [members]
      responses:
        200:
          description: ''
          content: { application/json: { schema: { type: array, items: { $ref: '#/components/schemas/Member' } } } }
  /api/members/{id}/:
    patch:
      operationId: members_partial_update
      tags: [members]
      parameters:
        - { in: path, name: id, required: true, schema: { type: integer } }
      requestBody:
        content:
          application/json: { schema: { $ref: '#/components/schemas/PatchedMemberRequest' } }
          application/x-www-form-urlencoded: { schema: { $ref: '#/components/schemas/PatchedMemberRequest' } }
          multipart/form-data: { schema: { $ref: '#/components/schemas/PatchedMemberRequest' } }
      responses:
        200: { description: '', content: { application/json: { schema: { $ref: '#/components/schemas/Member' } } } }
components:
  schemas:
    PlanEnum: { type: string, enum: [basic, family] }
    BlankEnum: { enum: [''] }
    NullEnum: { enum: [null] }
    Member:
      type: object
      required: [id]
      properties:
        id: { type: integer, readOnly: true }
        photo: { type: string, format: uri, nullable: true }
    PatchedMemberRequest:
      type: object
      properties:
        photo: { type: string, format: binary, nullable: true }
        branches: { type: array, items: { type: integer } }
        address: { type: object, properties: { city: { type: string } } }
        plan:
          nullable: true
          oneOf:
            - $ref: '#/components/schemas/PlanEnum'
            - $ref: '#/components/schemas/BlankEnum'
            - $ref: '#/components/schemas/NullEnum'
