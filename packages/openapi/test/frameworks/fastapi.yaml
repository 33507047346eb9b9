# In the style of FastAPI: an operationId ends in its path and method, and a response with no model is empty JSON.
openapi: 3.1.0
info: { title: FastAPI, version: 0.1.0 }
paths:
  /loans/{loan_id}/receipt:
    get:
      operationId: read_receipt_loans__loan_id__receipt_get
      parameters:
        - { name: loan_id, in: path, required: true, schema: { type: integer, title: Loan Id } }
      responses:
        200: { description: Successful Response, content: { application/json: { schema: {} }, application/pdf: {} } }
        422:
          description: Validation Error
          content: { application/json: { schema: { $ref: '#/components/schemas/HTTPValidationError' } } }
  /backup:
    get:
      operationId: download_backup_backup_get
      responses: { 200: { description: Successful Response } }
  /health:
    get:
      operationId: health_health_get
      responses: { 200: { description: Successful Response, content: { application/json: { schema: {} } } } }
components:
  schemas:
    HTTPValidationError:
      type: object
      title: HTTPValidationError
      properties: { detail: { type: array, title: Detail, items: { type: object } } }
