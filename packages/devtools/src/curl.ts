// A request as a command for a POSIX shell. Its parts are the app's data, which must not become code to the shell, to
// the terminal or to curl itself.
import type { Field, FormPart, RequestCopy } from '@maxios/core/internal'

const CONTROL = /\p{Cc}/u
const HEADER_NAME = /^[\w!#$%&'*+.^`|~-]+$/

const escapeBytes = (character: string): string =>
  [...new TextEncoder().encode(character)].map((byte) => `\\${byte.toString(8).padStart(3, '0')}`).join('')

/** A terminal would act on a pasted control character, so text with one is written in escapes. */
function quote(text: string): string {
  if (!CONTROL.test(text)) return `'${text.replaceAll("'", "'\\''")}'`
  return `$'${text.replace(/[\p{Cc}\\'!]/gu, escapeBytes)}'`
}

function headerArguments([name, value]: Field): string[] {
  // No client sends such a header, and to curl one that starts with `@` names a file to read.
  if (!HEADER_NAME.test(name)) return []
  const line = value.replace(/[\r\n]+/g, ' ')
  return [`--header ${quote(line ? `${name}: ${line}` : `${name};`)}`]
}

function formArgument(part: FormPart): string {
  // To curl, the name ends at the first equals sign.
  const name = part.name.replaceAll('=', '%3D')
  if ('text' in part) return `--form-string ${quote(`${name}=${part.text}`)}`
  // The file is looked for in the current folder, whatever its name says.
  return `--form ${quote(`${name}=@./${part.fileName.replace(/^\.|[^\p{L}\p{N}._-]/gu, '_')}`)}`
}

function bodyArguments(body: RequestCopy['body']): string[] {
  if (!body) return []
  if (body.kind === 'form') return body.parts.map(formArgument)
  return [body.kind === 'text' ? `--data-raw ${quote(body.text)}` : '--data-binary @body.bin']
}

function methodArguments({ method, body }: RequestCopy): string[] {
  if (method === 'HEAD') return ['--head']
  return method === 'GET' && !body ? [] : [`--request ${quote(method)}`]
}

/** `base` is what a relative URL is resolved against. */
export function toCurl(request: RequestCopy, base: string): string {
  const url = URL.canParse(request.url, base) ? new URL(request.url, base).href : request.url
  return [
    `curl --globoff --url ${quote(url)}`,
    ...methodArguments(request),
    ...request.headers.flatMap(headerArguments),
    ...bodyArguments(request.body),
  ].join(' \\\n  ')
}
